"""Where the buildings are, for someone on foot."""

from collections.abc import Sequence

import numpy as np

from quakebrief.core import distance_km, wrap_longitude
from quakebrief.presenting.numbers import number
from quakebrief.study import BuildingList, ListedBuilding, Study

_LEAST_KM = 1.0


def distance_words(km: float) -> str:
    """
    >>> distance_words(0.0432), distance_words(12.34)
    ('43 m', '12 km')
    """
    return f"{number(1000 * km)} m" if km < 1 else f"{number(km, places=1)} km"


def first_view(study: Study, added: Sequence[ListedBuilding]) -> tuple[float, float, float]:
    """A map's longitude, latitude and width in km: around most of the buildings, or else of the people."""
    own = study.tagging.buildings
    if own.buildings:
        sites = own.sites
    elif study.exposure:
        sites = study.exposure.sites
    elif added:
        sites = BuildingList(tuple(added)).sites
    else:
        earthquake = study.require_earthquake()
        return earthquake.lon, earthquake.lat, 100.0
    lon = float(np.median(wrap_longitude(sites.lon, around=float(sites.lon[0]))))
    lat = float(np.median(sites.lat))
    return (
        lon,
        lat,
        max(2.4 * float(np.quantile(distance_km(lon, lat, sites.lon, sites.lat), 0.95)), _LEAST_KM),
    )
