"""Hospital catchments cut across areas, so casualties are drawn for each overlap and summed both ways."""

from dataclasses import dataclass

import numpy as np

from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core.arrays import Integers
from quakebrief.core.geodesy import nearest_points
from quakebrief.study.study import Study


@dataclass(frozen=True, eq=False)
class Pieces:
    of_row: Integers
    area: Integers  # By piece.
    catchment: Integers  # By piece.
    site_catchment: Integers


def cut_pieces(study: Study, portfolio: Portfolio) -> Pieces:
    """Each site goes to its nearest hospital. With no hospitals, a piece is an area."""
    sites, hospitals = study.require_exposure().sites, study.hospitals
    nearest = np.zeros(len(sites), dtype=int)
    if hospitals is not None:
        places = hospitals.sites.lon[hospitals.site], hospitals.sites.lat[hospitals.site]
        nearest = nearest_points(sites.lon, sites.lat, *places)[0]
    catchments = int(nearest.max()) + 1
    keys, of_row = np.unique(portfolio.area * catchments + nearest[portfolio.site], return_inverse=True)
    return Pieces(of_row, keys // catchments, keys % catchments, nearest)
