"""Results as plain data for ``--json``. The keys are public, and NaN becomes null."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from quakebrief.casualties.results import AreaToll, Casualties
from quakebrief.casualties.toll import HEALTH_STATES, Toll
from quakebrief.core.notices import Notice
from quakebrief.shaking.medians import MedianShaking
from quakebrief.version import __version__

Record = dict[str, Any]

PERCENTILES = (5, 16, 50, 84, 95)
_THRESHOLDS = (0, 10, 100, 1000, 10_000, 100_000)
_MOST_CORRELATED_AREAS = 300


def shaking_record(shaking: MedianShaking) -> Record:
    columns = {
        name: getattr(shaking, name).tolist() for name in ("lon", "lat", "rrup_km", "median", "tau", "phi")
    }
    return {
        "im": shaking.im,
        "sites": rows_of(columns),
        "warnings": texts(shaking.warnings),
        "provenance": {"shaking": shaking.source, "version": __version__},
    }


def casualty_record(result: Casualties) -> Record:
    warnings, correlations = texts(result.warnings), None
    if len(result.areas) <= _MOST_CORRELATED_AREAS:
        correlations = {health: _area_correlation(result, health) for health in HEALTH_STATES}
    else:
        warnings.append(
            f"area_correlation is left out above {_MOST_CORRELATED_AREAS} areas; the Python API gives it."
        )
    return {
        "total": _toll(result.total),
        "areas": {name: _area(area) for name, area in result.areas.items()},
        "area_correlation": correlations,
        "damage": result.damage,
        "typologies": {row.pop("typology"): row for row in rows_of(result.workings.by_typology())},
        "sites": rows_of(result.workings.by_site(result.study)),
        "warnings": warnings,
        "provenance": asdict(result.provenance),
    }


def rows_of(columns: Mapping[str, Sequence[Any]]) -> list[Record]:
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def texts(notices: Iterable[Notice]) -> list[str]:
    return [notice.text for notice in notices]


def without_nan(value: Any) -> Any:
    """
    >>> without_nan({"a": [1.0, math.nan, math.inf]})
    {'a': [1.0, None, None]}
    """
    if isinstance(value, dict):
        return {key: without_nan(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [without_nan(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _toll(toll: Toll) -> Record:
    thresholds = list(map(str, _THRESHOLDS))
    return {
        "people": toll.people,
        "mean": toll.mean,
        "std": toll.std,
        "standard_error": toll.standard_error,
        "percentiles": {str(percent): toll.percentile(percent) for percent in PERCENTILES},
        "exceedance": {
            health: dict(zip(thresholds, toll.exceedance(health, _THRESHOLDS).tolist(), strict=True))
            for health in HEALTH_STATES[1:]
        },
        "correlation": toll.correlation,
    }


def _area(area: AreaToll) -> Record:
    return {
        **_toll(area),
        "algorithm": area.algorithm,
        "crowded_buildings": area.crowded_buildings,
        "reason": area.reason,
    }


def _area_correlation(result: Casualties, health: str) -> Record:
    rows = result.area_correlation(health).tolist()
    return {
        name: dict(zip(result.areas, row, strict=True)) for name, row in zip(result.areas, rows, strict=True)
    }
