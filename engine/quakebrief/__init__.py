"""Earthquake decision support. The names in ``__all__`` are the public API; submodules may change.

>>> import quakebrief
>>> study = quakebrief.Scenario(preset="1940").apply(quakebrief.load_study("lima"))
>>> result = quakebrief.simulate_casualties(study, fields=100)
>>> sorted(result.total.percentile(95))
['fatality', 'noninjured', 'severity_1', 'severity_2', 'severity_3']
"""

from importlib import import_module
from typing import TYPE_CHECKING

from quakebrief.version import __version__

if TYPE_CHECKING:
    from quakebrief.aftershocks.forecast import forecast_aftershocks
    from quakebrief.atlas.first_model import new_study
    from quakebrief.briefing.brief import briefing_pdf
    from quakebrief.briefing.drill_pack import drill_files
    from quakebrief.casualties.comparison import casualty_change
    from quakebrief.casualties.simulation import simulate_casualties
    from quakebrief.core.errors import InputError
    from quakebrief.drill.drill import make_drill
    from quakebrief.fragility.ems98 import ems98_ranges
    from quakebrief.fragility.experts import weigh_judgement
    from quakebrief.fragility.fit import fit_survey
    from quakebrief.hospitals.curves import assess_facility
    from quakebrief.hospitals.region import Measures, simulate_hospitals
    from quakebrief.scenario.retrofit import Retrofit
    from quakebrief.scenario.scenario import Scenario
    from quakebrief.scenario.sweep import run_sweep
    from quakebrief.shaking.medians import median_shaking
    from quakebrief.structures.ida import analyse_structure
    from quakebrief.study.hospitals.facility import load_facility
    from quakebrief.study.loading import load_study
    from quakebrief.study.saving import save_study
    from quakebrief.study.study import Study
    from quakebrief.study.surveys.survey import load_survey
    from quakebrief.study.tagging.inspections import Inspection
    from quakebrief.tagging.risk import assess_buildings
    from quakebrief.tagging.tags import tag_buildings

__all__ = [
    "InputError",
    "Inspection",
    "Measures",
    "Retrofit",
    "Scenario",
    "Study",
    "__version__",
    "analyse_structure",
    "assess_buildings",
    "assess_facility",
    "briefing_pdf",
    "casualty_change",
    "drill_files",
    "ems98_ranges",
    "fit_survey",
    "forecast_aftershocks",
    "load_facility",
    "load_study",
    "load_survey",
    "make_drill",
    "median_shaking",
    "new_study",
    "run_sweep",
    "save_study",
    "simulate_casualties",
    "simulate_hospitals",
    "tag_buildings",
    "weigh_judgement",
]

# Each name is imported on first use, so that `quakebrief --help` need not wait for SciPy.
_HOMES = {
    "InputError": "core.errors",
    "Inspection": "study.tagging.inspections",
    "Measures": "hospitals.region",
    "Retrofit": "scenario.retrofit",
    "Scenario": "scenario.scenario",
    "Study": "study.study",
    "analyse_structure": "structures.ida",
    "assess_buildings": "tagging.risk",
    "assess_facility": "hospitals.curves",
    "briefing_pdf": "briefing.brief",
    "casualty_change": "casualties.comparison",
    "drill_files": "briefing.drill_pack",
    "ems98_ranges": "fragility.ems98",
    "fit_survey": "fragility.fit",
    "forecast_aftershocks": "aftershocks.forecast",
    "load_facility": "study.hospitals.facility",
    "load_study": "study.loading",
    "load_survey": "study.surveys.survey",
    "make_drill": "drill.drill",
    "median_shaking": "shaking.medians",
    "new_study": "atlas.first_model",
    "run_sweep": "scenario.sweep",
    "save_study": "study.saving",
    "simulate_casualties": "casualties.simulation",
    "simulate_hospitals": "hospitals.region",
    "tag_buildings": "tagging.tags",
    "weigh_judgement": "fragility.experts",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'quakebrief' has no attribute {name!r}")
    return getattr(import_module(f"quakebrief.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
