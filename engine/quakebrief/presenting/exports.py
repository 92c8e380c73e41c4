"""Casualties by area, as a table and as GeoJSON."""

import json

import numpy as np

from quakebrief.casualties.results import Casualties
from quakebrief.presenting.casualties import HEALTH
from quakebrief.presenting.numbers import RANGE_PERCENTILES
from quakebrief.presenting.records import Record


def area_rows(result: Casualties) -> list[Record]:
    rows = []
    for name, area in result.areas.items():
        statistics = {"mean": area.mean, "std": area.std}
        statistics |= {
            f"p{percent}": dict(area.percentile(percent)) for percent in sorted((50, *RANGE_PERCENTILES))
        }
        numbers = {
            f"{health}_{kind}": values[health] for health in HEALTH for kind, values in statistics.items()
        }
        rows.append(
            {
                "area": name,
                "people": area.people,
                **numbers,
                "algorithm": area.algorithm,
                "crowded_buildings": area.crowded_buildings,
            }
        )
    return rows


def areas_geojson(result: Casualties) -> bytes:
    """Each area as its outline, or as its sites where it has none."""
    exposure, outlines, features = result.study.require_exposure(), result.study.outlines, []
    for index, row in enumerate(area_rows(result)):
        sites = np.unique(exposure.site[exposure.area == index])
        geometry = {
            "type": "MultiPoint",
            "coordinates": np.column_stack([exposure.sites.lon[sites], exposure.sites.lat[sites]]).tolist(),
        }
        if row["area"] in outlines:
            geometry = {"type": "MultiPolygon", "coordinates": outlines[row["area"]]}
        features.append({"type": "Feature", "properties": row, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()
