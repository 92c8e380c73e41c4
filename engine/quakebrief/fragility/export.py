"""Fitted curves as tables and as OpenQuake's NRML."""

import re
from collections.abc import Mapping
from xml.etree import ElementTree

import numpy as np
import pandas as pd

from quakebrief.core.arrays import Floats
from quakebrief.core.errors import InputError
from quakebrief.fragility.fit import AVERAGE, ClassFit
from quakebrief.fragility.using import MACROSEISMIC, UNITS, guess_measure, guess_unit
from quakebrief.study.surveys.survey import Survey


def state_name(survey: Survey, state: int) -> str:
    label = survey.labels[state]
    return f"ds{label}" if label.isdigit() else re.sub(r"\W+", "_", label.casefold())


def shown_levels(fit: ClassFit, count: int = 100) -> Floats:
    return np.geomspace(fit.counts.im.min() / 2, 2 * fit.counts.im.max(), count)


def fragility_table(survey: Survey, fits: Mapping[str, ClassFit], link: str = AVERAGE) -> pd.DataFrame:
    """A study's ``fragility`` table: a lognormal through each curve's median. A curve with none is left blank."""
    rows = [
        {
            "typology": name,
            "im": _measure(survey),
            "damage_state": state_name(survey, state),
            "median": summary["median"] and summary["median"] / _per_g(survey),
            "beta": summary["beta"],
        }
        for name, fit in fits.items()
        if fit.fitted
        for summary, state in zip(
            map(fit.curves(link).summary, range(len(fit.levels))), fit.levels, strict=True
        )
    ]
    return pd.DataFrame(rows, columns=["typology", "im", "damage_state", "median", "beta"])


def curves_table(survey: Survey, fits: Mapping[str, ClassFit], link: str = AVERAGE) -> pd.DataFrame:
    """A study's ``curves`` table, with the band's deviation beside each point."""
    parts = []
    for name, fit in fits.items():
        for index, state in enumerate(fit.levels if fit.fitted else ()):
            curves, about = (
                fit.curves(link),
                {"typology": name, "im": _measure(survey), "damage_state": state_name(survey, state)},
            )
            levels = shown_levels(fit)
            deviation = np.interp(np.log(levels), curves.ln_im, curves.sd[index])
            parts.append(
                pd.DataFrame(
                    {
                        **about,
                        "level": levels / _per_g(survey),
                        "probability": curves.at(levels)[index],
                        "sd": deviation,
                    }
                )
            )
    return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()


def nrml(survey: Survey, fits: Mapping[str, ClassFit], link: str = AVERAGE) -> bytes:
    """Discrete functions. NRML wants the same states for all, so one that a class lacks takes its next worse curve."""
    fitted = {name: fit for name, fit in fits.items() if fit.fitted}
    if not fitted:
        raise InputError("no class could be fitted, so there is nothing to write", file=survey.file)
    states = sorted({state for fit in fitted.values() for state in fit.levels})
    root = ElementTree.Element("nrml", xmlns="http://openquake.org/xmlns/nrml/0.5")
    model = ElementTree.SubElement(
        root, "fragilityModel", id="fitted", assetCategory="buildings", lossCategory="structural"
    )
    ElementTree.SubElement(model, "description").text = "Fitted to a damage survey by quakebrief"
    ElementTree.SubElement(model, "limitStates").text = " ".join(
        state_name(survey, state) for state in states
    )
    for name, fit in fitted.items():
        levels = shown_levels(fit, 50)
        curves = np.vstack([np.ones(len(levels)), fit.curves(link).at(levels), np.zeros(len(levels))])
        function = ElementTree.SubElement(
            model, "fragilityFunction", id=re.sub(r"[^\w/:+.-]", "_", name), format="discrete"
        )
        ElementTree.SubElement(
            function, "imls", imt=_measure(survey), noDamageLimit=f"{levels[0] / _per_g(survey):.6g}"
        ).text = _joined(levels / _per_g(survey))
        for state in states:
            ElementTree.SubElement(function, "poes", ls=state_name(survey, state)).text = _joined(
                curves[np.searchsorted(fit.counts.states, state)]
            )
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _measure(survey: Survey) -> str:
    return guess_measure(survey.measure_name) or survey.measure_name


def _per_g(survey: Survey) -> float:
    """Both formats give accelerations in g."""
    is_acceleration = guess_measure(survey.measure_name) not in (None, MACROSEISMIC)
    return UNITS[guess_unit(survey.measure_name)] if is_acceleration else 1.0


def _joined(values: Floats) -> str:
    return " ".join(f"{value:.6g}" for value in values)
