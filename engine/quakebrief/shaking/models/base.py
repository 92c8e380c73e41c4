"""What every ground-motion model takes, gives and declares."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from quakebrief.core import Floats, InputError, IntensityMeasure, Notice, english, english_count
from quakebrief.formats import bundled_table
from quakebrief.shaking.period_correlation import baker_jayaram, period_matrix
from quakebrief.study import PathRegion, Setting

Coefficients = Mapping[str, float]


@dataclass(frozen=True, eq=False)
class Context:
    """One rupture as its sites see it. Arrays run over sites; distances and depths are in km."""

    setting: Setting
    magnitude: float
    rake: float | None
    dip: float
    top_km: float
    width_km: float
    depth_km: float
    rrup: Floats
    rjb: Floats
    rx: Floats
    rhypo: Floats
    vs30: Floats
    backarc: Floats
    z1pt0_m: Floats
    z2pt5_km: Floats
    path_region: PathRegion = "global"
    japan_sites: bool = False
    vs30_measured: bool = False
    bssa14_basin: bool = True

    def rake_within(self, low: float, high: float) -> bool:
        return self.rake is not None and low < self.rake < high

    def rake_from(self, low: float, high: float) -> bool:
        """With the ends included."""
        return self.rake is not None and low <= self.rake <= high

    @property
    def slip(self) -> str:
        """The mechanism, as Boore and his co-authors name it."""
        if self.rake is None:
            return "unspec"
        return "rev" if self.rake_within(30, 150) else "normal" if self.rake_within(-150, -30) else "ss"


class Motion(NamedTuple):
    """The mean of ln(intensity in g) at each site, and its between-event and within-event deviations."""

    ln_median: Floats
    tau: Floats
    phi: Floats


class Range(NamedTuple):
    """Where a model holds, for one attribute of the context."""

    attribute: str
    low: float
    high: float


def _range_words(attribute: str, low: float, high: float) -> str:
    ends = {"low": low, "high": high}
    distances = english("distances of {low:g} to {high:g} km", **ends)
    return {
        "magnitude": english("magnitudes of {low:g} to {high:g}", **ends),
        "rrup": distances,
        "rjb": distances,
        "rhypo": distances,
        "vs30": english("ground stiffness of {low:g} to {high:g} m/s", **ends),
        "depth_km": english("depths of {low:g} to {high:g} km", **ends),
        "top_km": english("rupture tops at depths of {low:g} to {high:g} km", **ends),
        "dip": english("dips of {low:g} to {high:g}°", **ends),
        "z2pt5_km": english("basin depths of {low:g} to {high:g} km", **ends),
    }[attribute]


def _excess_words(span: str, values: Floats, outside: int) -> str:
    """A single value is the earthquake's, and an array is the sites'."""
    if not values.ndim:
        return english(
            "the model is made for {range_words}, and not for {value:.3g}",
            range_words=span,
            value=float(values),
        )
    return english_count(
        "the model is made for {range_words}, and {count:,} of {sites:,} sites lies outside that",
        "the model is made for {range_words}, and {count:,} of {sites:,} sites lie outside that",
        outside,
        range_words=span,
        sites=values.size,
    )


@dataclass(frozen=True)
class Model:
    """A published model, the settings it is made for, and the ranges in which it holds."""

    title: str
    settings: tuple[Setting, ...]
    at_one_period: Callable[[Context, IntensityMeasure], Motion]
    ranges: Callable[[Context], tuple[Range, ...]]
    assumptions: tuple[Notice, ...] = ()

    def motion(self, context: Context, measure: IntensityMeasure) -> Motion:
        if measure.average:
            return averaged(measure, lambda each: self.at_one_period(context, each))
        return self.at_one_period(context, measure)

    def notices(self, context: Context) -> tuple[Notice, ...]:
        """Its assumptions, and a caution for every range that the context leaves."""
        texts = (
            english(
                "The real shaking may be stronger or weaker than shown, because it is extrapolated: "
                "{excess_words}.",
                excess_words=excess,
            )
            for excess in self.excesses(context)
        )
        return (*(self.caution(text) for text in texts), *self.assumptions)

    def caution(self, text: str) -> Notice:
        """The model's name is a message of its own, so that the rest is still translated where a page leaves it out."""
        named = english("The model is {model_words}.", model_words=self.title)
        return Notice("caution", f"{text} {named}")

    def excesses(self, context: Context) -> list[str]:
        """A clause for every range that the context leaves."""
        texts = []
        for attribute, low, high in self.ranges(context):
            values = np.asarray(getattr(context, attribute))
            if outside := int(((values < low) | (values > high)).sum()):
                texts.append(_excess_words(_range_words(attribute, low, high), values, outside))
        return texts


def averaged(measure: IntensityMeasure, motion_at: Callable[[IntensityMeasure], Motion]) -> Motion:
    """The mean of ln SA over a measure's periods, which are correlated as in Baker and Jayaram (2008)."""
    if not measure.periods:
        cure = english(
            "Write them in the curves' im, as AvgSA(0.2 0.5 1.0); or AvgSA(T), for ten from 0.2 T to 1.5 T."
        )
        raise InputError(english("does not say which periods it averages"), cure, value=str(measure))
    ln_median, tau, phi = np.swapaxes([motion_at(IntensityMeasure(each)) for each in measure.periods], 0, 1)
    weights = period_matrix(baker_jayaram, measure.periods) / len(measure.periods) ** 2
    between, within = (np.sqrt((each * (weights @ each)).sum(axis=0)) for each in (tau, phi))
    return Motion(ln_median.mean(axis=0), between, within)


@lru_cache(maxsize=256)
def coefficients(table_name: str, measure: IntensityMeasure) -> Coefficients:
    """A model's coefficients for a measure, each linear in ln(period) between the table's rows."""
    columns = dict(bundled_table(f"ground_motion/{table_name}.csv", "imt").numbers)
    periods = columns.pop("period_s")
    spectral = ~np.isnan(periods)
    if not measure.period:
        return {name: float(values[~spectral][0]) for name, values in columns.items()}
    shortest, longest = periods[spectral][[0, -1]]
    if not shortest <= measure.period <= longest:
        cure = english(
            "Use PGA, or a period from {shortest:g} to {longest:g} s.", shortest=shortest, longest=longest
        )
        raise InputError(
            english("is beyond the periods of this ground-motion model"), cure, value=str(measure)
        )
    ln_period = np.log(measure.period)
    ln_periods = np.log(periods[spectral])
    return {
        name: float(np.interp(ln_period, ln_periods, values[spectral])) for name, values in columns.items()
    }


def soil_nonlinearity(rock_pga: Floats, stiffness_ratio: Floats) -> Floats:
    """ln(A + c v^n) − ln(A + c) with c = 1.88 and n = 1.18, as in Campbell-Bozorgnia and BC Hydro."""
    return np.asarray(np.log((rock_pga + 1.88 * stiffness_ratio**1.18) / (rock_pga + 1.88)))


def ramp(value: float, start: float) -> float:
    """0 up to ``start``, rising to 1 a unit later."""
    return min(max(value - start, 0.0), 1.0)
