"""One simulated earthquake in full: whole numbers of collapses and casualties in every row."""

from dataclasses import dataclass

import numpy as np

from quakebrief.casualties.calibrated.draws import draw_one_field
from quakebrief.casualties.direct import draw_damage, draw_injuries
from quakebrief.casualties.results import Casualties
from quakebrief.casualties.toll import percentile
from quakebrief.core import Integers, collapse_index, random_stream
from quakebrief.study import FATALITY, SEVERITIES


@dataclass(frozen=True, eq=False)
class Event:
    """By row of the result's portfolio."""

    field: int
    collapses: Integers
    casualties: Integers  # And by severity.


def field_at_percentile(result: Casualties, percent: float) -> int:
    """The field whose shaking puts the expected deaths at a percentile."""
    result.study.require_casualties()
    deaths = result.workings.draws.expected[:, FATALITY]
    return int(np.flatnonzero(deaths == percentile(deaths, percent))[0])


def draw_event(result: Casualties, field: int) -> Event:
    """Draw one of the result's fields building by building, with Algorithm 1."""
    portfolio = result.workings.portfolio
    fields = result.workings.fields
    random = random_stream(fields.seed, "one earthquake", field)
    if model := result.workings.calibrated:
        return Event(field, *draw_one_field(model, fields, field, random))
    shaking = {measure: fields.ln_field(measure, field) for measure in fields.medians}
    collapses = np.zeros(len(portfolio), dtype=np.int64)
    casualties = np.zeros((len(portfolio), len(SEVERITIES)), dtype=np.int64)
    for index, typology in enumerate(portfolio.typologies):
        rows = portfolio.rows_of(index)
        chunk = portfolio.select(rows)
        reached, people = draw_damage(
            chunk, typology, shaking[typology.fragility.measure][chunk.site, None], random
        )
        collapses[rows] = np.minimum(reached[collapse_index(typology.fragility), :, 0], chunk.whole_buildings)
        casualties[rows] = draw_injuries(people[..., 0], typology.rate_matrix(), random)
    return Event(field, collapses, casualties)
