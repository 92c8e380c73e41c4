"""Simulated fields of shaking: ln IM = ln median + tau × between + phi × within."""

from collections.abc import Iterable

import numpy as np

from quakebrief.core import (
    BLOCK_FIELDS,
    Floats,
    InputError,
    IntensityMeasure,
    Warned,
    block_count,
    block_fields,
    parse_measure,
    suggest,
)
from quakebrief.shaking.medians import shaking_at
from quakebrief.shaking.residuals import Places, Residuals
from quakebrief.study import Sites, Study

FIELD_LIMITS = (2, 200_000)
LARGEST_SEED = 2**32 - 1
_MOST_SITES = 100_000


class Fields(Warned):
    """A study's fields at the exposure's sites, or the very same fields at ``extra_sites``.

    A block is made again from the seed when it is needed, so no more than a cache's worth is held.
    """

    def __init__(
        self,
        study: Study,
        measures: Iterable[IntensityMeasure],
        count: int,
        seed: int,
        extra_sites: Sites | None = None,
    ) -> None:
        exposure = study.require_exposure()
        self.count = whole_number("fields", count, *FIELD_LIMITS)
        self.seed = whole_number("seed", seed, 0, LARGEST_SEED)
        self.sites = exposure.sites if extra_sites is None else extra_sites
        if len(self.sites) > _MOST_SITES:
            what = f"has {len(self.sites):,} sites, and the limit is {_MOST_SITES:,}"
            raise InputError(what, "Merge nearby rows onto a grid.", file=exposure.file)
        self.medians = {measure: shaking_at(study, self.sites, measure) for measure in sorted(set(measures))}
        places = Places(exposure.sites, extra_sites)
        self._place = places.of_site
        self._residuals = Residuals(
            places, study.measures, study.settings.shaking.spatial_correlation, self.seed
        )

    def ln_block(self, measure: IntensityMeasure, block: int) -> Floats:
        """ln(intensity in g) in one block, by site and field."""
        shaking = self.medians[measure]
        residuals = self._residuals.block(block)
        row = self._residuals.measures.index(measure)
        fields = block_fields(block, self.count)
        size = fields.stop - fields.start
        ln_median = np.log(shaking.median).astype(np.float32)[:, None]
        tau = shaking.tau.astype(np.float32)[:, None]
        phi = shaking.phi.astype(np.float32)[:, None]
        values = residuals.within[row, self._place, :size]
        values *= phi
        values += ln_median + tau * residuals.between[row, :size]
        return values

    def ln_field(self, measure: IntensityMeasure, field: int) -> Floats:
        block, within = divmod(whole_number("field", field, 0, self.count - 1), BLOCK_FIELDS)
        return self.ln_block(measure, block)[:, within]

    def intensity(self, im: str) -> Floats:
        """Every field's intensity in g, by field and site."""
        measure = parse_measure(im)
        if measure not in self.medians:
            raise InputError("was not simulated", suggest(im, map(str, self.medians)), value=im)
        return np.exp(
            np.hstack([self.ln_block(measure, block) for block in range(block_count(self.count))]).T
        )


def whole_number(name: str, value: object, low: int, high: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or not low <= value <= high:
        raise InputError(
            f"cannot be used for {name}", f"Give a whole number from {low:,} to {high:,}.", value=str(value)
        )
    return int(value)
