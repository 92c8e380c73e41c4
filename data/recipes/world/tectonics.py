"""Past earthquakes' fault planes, and a grid of regimes: ``python data/recipes/world/tectonics.py PACKAGES``."""

import sqlite3
from contextlib import closing
from typing import Any

import numpy as np
import pandas as pd
import shapely
from packages import OUTPUT, document, files
from shapely.geometry import shape

from quakebrief.core import Flags, Floats, nearest_points

STEP_DEGREES = 0.25
# The Himalaya, the Hindu Kush, the Pamir and Vrancea (which has a number) have no ocean plate to slip on.
CONTINENTAL_SLABS = ("him", "hin", "pam", 0)
# Assumed, and generous: they decide only when a setting is questioned.
NEAR_A_ZONE_KM = 100
DEEP_KM = 50
NEAR_A_DEEP_ONE_KM = 200


def catalogue() -> pd.DataFrame:
    with closing(sqlite3.connect(files("usgs_strec", "moment_tensors.db")[0])) as database:
        return pd.read_sql("SELECT * FROM earthquake ORDER BY time", database)


def nodal_planes(events: pd.DataFrame) -> Floats:
    """Strike, dip and rake, by event and plane, with the gentler plane first.

    The tensor is turned from (up, south, east) to (north, east, down). A plane's normal and its slip are the sum and
    the difference of the tension and pressure axes.
    """
    e = events
    tensors = np.array([[e.mtt, -e.mtp, e.mrt], [-e.mtp, e.mpp, -e.mrp], [e.mrt, -e.mrp, e.mrr]])
    axes = np.linalg.eigh(tensors.transpose(2, 0, 1)).eigenvectors
    first, second = (axes[..., 2] + axes[..., 0]) / np.sqrt(2), (axes[..., 2] - axes[..., 0]) / np.sqrt(2)
    planes = np.stack([angles(first, second), angles(second, first)], axis=1)
    return np.take_along_axis(planes, np.argsort(planes[..., 1])[..., None], axis=1)


def angles(normal: Floats, slip: Floats) -> Floats:
    upward = np.where(normal[:, 2:] > 0, -1, 1)
    normal, slip = normal * upward, slip * upward
    strike = np.arctan2(-normal[:, 0], normal[:, 1])
    along = np.column_stack([np.cos(strike), np.sin(strike), np.zeros(len(strike))])
    rake = np.arctan2((slip * np.cross(normal, along)).sum(axis=1), (slip * along).sum(axis=1))
    dip = np.arccos(np.clip(-normal[:, 2], 0, 1))
    return np.column_stack([np.degrees(strike) % 360, np.degrees(dip), np.degrees(rake)])


def regimes(events: pd.DataFrame) -> dict[str, Any]:
    """Flags by row from the south, and by column from 180° west."""
    lon, lat = np.meshgrid(*(np.arange(-end, end, STEP_DEGREES) + STEP_DEGREES / 2 for end in (180, 90)))

    def inside(name: str) -> Flags:
        features = document("usgs_strec", f"{name}.geojson")["features"]
        kept = [
            shape(each["geometry"])
            for each in features
            if name != "subduction"
            or (each["properties"]["ID"] or each["properties"]["id_2"]) not in CONTINENTAL_SLABS
        ]
        return np.asarray(shapely.contains_xy(shapely.union_all(shapely.make_valid(kept)), lon, lat))

    def near(to_lon: Any, to_lat: Any, km: float) -> Flags:
        return nearest_points(lon.ravel(), lat.ravel(), to_lon, to_lat)[1].reshape(lon.shape) <= km

    zones = inside("subduction")
    near_zones = near(lon[zones], lat[zones], NEAR_A_ZONE_KM)
    deep = events[events.depth >= DEEP_KM]
    return {
        "subduction": zones,
        "stable": inside("stable") & ~zones,
        "volcanic": inside("volcanic"),
        "allows_interface": near_zones,
        "allows_intraslab": near_zones | near(deep.lon, deep.lat, NEAR_A_DEEP_ONE_KM),
    }


if __name__ == "__main__":
    past = catalogue()
    np.savez_compressed(
        OUTPUT / "earthquakes",
        day=past.time.str[:10].to_numpy("datetime64[D]"),
        lon=np.rint(100 * past.lon).astype(np.int16),
        lat=np.rint(100 * past.lat).astype(np.int16),
        depth_km=np.rint(past.depth).astype(np.int16),
        magnitude=np.rint(10 * past.mag).astype(np.int8),
        planes=np.rint(nodal_planes(past)).astype(np.int16),
    )
    bits: dict[str, Any] = {name: np.packbits(flags, axis=1) for name, flags in regimes(past).items()}
    np.savez_compressed(OUTPUT / "regimes", **bits)
