"""Hazus's casualty rates, for curves that came with none."""

from dataclasses import replace

import numpy as np

from quakebrief.core import standing_states
from quakebrief.study.hazus import HAZUS_STATES, library
from quakebrief.study.importing.taxonomy import suggest_class
from quakebrief.study.typologies import Typology

_UNKNOWN_CLASS = "URML-pre"  # The deadliest, since nothing says otherwise.
_COMPLETE = np.log(1e3)


def with_library_rates(typology: Typology) -> Typology:
    """States go by their names, or else by their place, with the last that stands as complete damage.

    With no collapse state, complete damage takes in Hazus's share of collapses.

    >>> from quakebrief.core import PGA, LognormalFragility
    >>> curves = LognormalFragility(PGA, ("ds1", "ds2"), (0.2, 0.5), (0.5, 0.5), (1, 1))
    >>> with_library_rates(Typology("MUR+ADO/H:1", curves)).rate_matrix()[:, -1].round(5).tolist()
    [0.0, 1e-05, 0.01517]
    """
    like = library()[(typology.hazus_class or suggest_class(typology.name) or _UNKNOWN_CLASS).casefold()]
    known = dict(zip((*HAZUS_STATES, "collapse"), like.rate_matrix()[1:], strict=True))
    states = typology.fragility.states
    has_collapse = "collapse" in states
    standing = standing_states(typology.fragility)[1:] if has_collapse else states
    if not has_collapse:
        share = float(like.fragility.exceedance(_COMPLETE)[-1])
        known["complete"] = (1 - share) * known["complete"] + share * known["collapse"]
    by_name = set(standing) <= set(HAZUS_STATES)
    rates = dict.fromkeys(states, known["collapse"])
    for place, state in enumerate(standing, 1):
        rates[state] = known[
            state if by_name else HAZUS_STATES[-(-len(HAZUS_STATES) * place // len(standing)) - 1]
        ]
    given = dict(typology.casualty_rates)
    return replace(
        typology,
        casualty_rates=tuple((state, given.get(state, tuple(rates[state].tolist()))) for state in states),
    )
