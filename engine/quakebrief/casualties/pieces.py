"""Hospital catchments cut across areas, so casualties are drawn for each overlap and summed both ways."""

from dataclasses import dataclass

import numpy as np

from quakebrief.casualties.portfolio import Portfolio
from quakebrief.core import Integers, nearest_points
from quakebrief.study import Study


@dataclass(frozen=True, eq=False)
class Pieces:
    of_row: Integers
    area: Integers  # By piece.
    catchment: Integers  # By piece.
    site_catchment: Integers


def cut_pieces(study: Study, portfolio: Portfolio) -> Pieces:
    """Each site goes to its nearest hospital that has a theatre (SYNER-G, 5.2). With none, a piece is an area."""
    sites = study.require_exposure().sites
    hospitals = study.hospitals
    nearest = np.zeros(len(sites), dtype=int)
    if hospitals is not None:
        rows = hospitals.surgical
        nearest = rows[nearest_points(sites.lon, sites.lat, hospitals.lon[rows], hospitals.lat[rows])[0]]
    catchments = int(nearest.max()) + 1
    keys, of_row = np.unique(portfolio.area * catchments + nearest[portfolio.site], return_inverse=True)
    return Pieces(of_row=of_row, area=keys // catchments, catchment=keys % catchments, site_catchment=nearest)
