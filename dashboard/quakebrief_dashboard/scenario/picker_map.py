"""A map for choosing a position. Streamlit reports clicks only on objects, so a clear grid covers it."""

import numpy as np
import pydeck as pdk

from quakebrief.presenting.study import position
from quakebrief.shaking import study_rupture
from quakebrief.study import Study
from quakebrief_dashboard.common.maps import (
    PIXELS,
    Deck,
    Extent,
    extent_with_rupture,
    offline_deck,
    rupture_layers,
)

PICKER_LAYER = "grid"
_CELLS_ACROSS = 60
_STEPS = (0.02, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0)
_MOST_DOTS = 2000


def picker_deck(study: Study) -> Deck:
    sites = study.require_exposure().sites
    rupture = study_rupture(study)
    extent = extent_with_rupture(sites.lon, sites.lat, rupture)
    every = len(sites) // _MOST_DOTS + 1
    dots = pdk.Layer(
        "ScatterplotLayer",
        [{"at": at} for at in extent.positions(sites.lon[::every], sites.lat[::every])],
        id="sites",
        get_position="at",
        get_radius=2,
        radius_units=PIXELS,
        get_fill_color=[150, 40, 20],
    )
    grid = pdk.Layer(
        "PolygonLayer",
        _cells(extent),
        id=PICKER_LAYER,
        get_polygon="outline",
        get_fill_color=[0, 0, 0, 8],
        stroked=False,
        pickable=True,
        auto_highlight=True,
    )
    return offline_deck([*rupture_layers(rupture, extent), dots, grid], extent, height=400)


def _cells(extent: Extent) -> list[dict[str, object]]:
    span = 1.4 * max(extent.east - extent.west, extent.north - extent.south, 1.0)
    step = next((step for step in _STEPS if step * _CELLS_ACROSS >= span), _STEPS[-1])
    offsets = np.arange(_CELLS_ACROSS + 1) - _CELLS_ACROSS // 2
    lons, lats = ((round(middle / step) + offsets) * step for middle in extent.centre)
    square = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * step / 2
    return [
        {
            "centre": [lon, lat],
            "outline": (square + np.array([lon, lat])).round(3).tolist(),
            "tip": position(lon, lat),
        }
        for lon in lons.round(2).tolist()
        for lat in lats[np.abs(lats) < 85].round(2).tolist()
    ]
