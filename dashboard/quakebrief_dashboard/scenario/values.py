"""The controls' values: their defaults, what they may be, and the choices that they add up to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, get_args

from quakebrief.casualties import parse_algorithm
from quakebrief.core import DEFAULT_FIELDS, DEFAULT_SEED, wrap_longitude
from quakebrief.hospitals import MOST_FIELD_THEATRES, Measures
from quakebrief.scenario import (
    EARTHQUAKE_KEYS,
    Retrofit,
    Scenario,
    deadliest_first,
    preset_earthquake,
    stronger_typologies,
)
from quakebrief.shaking import LARGEST_SEED, models_for
from quakebrief.study import DEEPEST_KM, MAGNITUDES, TIMES_OF_DAY, CorrelationName, Setting, Study
from quakebrief_dashboard.session import Choices

_SMALLEST_OFFERED = 4.0

Values = Mapping[str, Any]

MEASURE_KEYS = ("anchor", "improve_plans", "field_theatres", "transfers")
# A control may depend only on those before it.
KEYS = (
    "preset",
    *EARTHQUAKE_KEYS,
    "time_of_day",
    "retrofit_from",
    "retrofit_to",
    "retrofit_percent",
    *MEASURE_KEYS,
    "model",
    "correlation",
    "fields",
    "seed",
    "algorithm",
)


@dataclass(frozen=True)
class Control:
    """One of ``options``, or else a number within ``limits``."""

    default: Any
    options: Sequence[Any] = ()
    limits: tuple[Any, Any] | None = None

    def allows(self, value: Any) -> bool:
        return self.limits[0] <= value <= self.limits[1] if self.limits else value in self.options


def control(key: str, study: Study, values: Values) -> Control | None:
    """A control, given the values before it. None if this study has no use for it."""
    if key in ("preset", "model", *EARTHQUAKE_KEYS):
        return _earthquake_control(key, study, values) if earthquake_can_change(study) else None
    if key in MEASURE_KEYS:
        return (
            Control(0, limits=(0, MOST_FIELD_THEATRES))
            if key == "field_theatres"
            else Control(False, (False, True))
        )
    if key.startswith("retrofit"):
        return _retrofit_control(key, study, values) if study.exposure else None
    return {
        "time_of_day": Control(study.settings.time_of_day, _times(study)),
        "correlation": Control(study.settings.shaking.spatial_correlation, get_args(CorrelationName)),
        "fields": Control(DEFAULT_FIELDS, (250, 500, 1000, 2000, 5000, 10_000)),
        "seed": Control(DEFAULT_SEED, limits=(0, LARGEST_SEED)),
        "algorithm": Control("auto", ("auto", "1", "2")),
    }[key]


def earthquake_can_change(study: Study) -> bool:
    return study.settings.earthquake is not None and not study.shaking_file


def choices_from(study: Study, values: Values, changed: Values) -> Choices:
    """``changed`` holds the values that differ from their defaults."""
    retrofit = None
    if values.get("retrofit_percent"):
        retrofit = Retrofit(values["retrofit_from"], values["retrofit_to"], values["retrofit_percent"] / 100)
    scenario = Scenario(
        preset=values.get("preset"),
        spatial_correlation=changed.get("correlation"),
        retrofit=retrofit,
        **{key: changed.get(key) for key in (*EARTHQUAKE_KEYS, "time_of_day", "model")},
    )
    measures = Measures(**{key: values[key] for key in MEASURE_KEYS})
    return Choices(
        study, scenario, measures, values["fields"], values["seed"], parse_algorithm(values["algorithm"])
    )


def _times(study: Study) -> list[str]:
    given = study.exposure.times if study.exposure else TIMES_OF_DAY
    return [time for time in TIMES_OF_DAY if time in given or time == study.settings.time_of_day]


def _earthquake_control(key: str, study: Study, values: Values) -> Control | None:
    presets = study.settings.presets
    if key == "preset":
        own = next((name for name, preset in presets.items() if preset.earthquake is None), None)
        return Control(own, list(presets) if own else [None, *presets]) if presets else None
    if key == "model":
        fitting = models_for(values["setting"])
        named = study.settings.shaking.model
        return Control(named if named in fitting else fitting[0], fitting)
    value = getattr(preset_earthquake(study, values.get("preset")), key)
    if key == "setting":
        return Control(value, get_args(Setting))
    limits = {
        "magnitude": (min(_SMALLEST_OFFERED, value), MAGNITUDES[1]),
        "lon": (-180.0, 180.0),
        "lat": (-90.0, 90.0),
        "depth_km": (0.0, DEEPEST_KM),
    }
    return Control(float(wrap_longitude(value)) if key == "lon" else value, limits=limits[key])


def _retrofit_control(key: str, study: Study, values: Values) -> Control | None:
    if key == "retrofit_from":
        names = deadliest_first(study)
        return Control(names[0], names)
    targets = [typology.name for typology in stronger_typologies(study, values["retrofit_from"])]
    if not targets:
        return None
    return Control(targets[0], targets) if key == "retrofit_to" else Control(0, limits=(0, 100))
