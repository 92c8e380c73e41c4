"""How much of its collapse capacity a damaged building keeps, and the drift at which each state begins."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from quakebrief.core.errors import InputError, Problem, refuse_if_any, suggest
from quakebrief.core.fragility import UNDAMAGED, standing_states
from quakebrief.formats.bundled import bundled_table
from quakebrief.formats.columns import Column, NumberColumn
from quakebrief.formats.tables import Table
from quakebrief.study.hospitals.building import describe_building
from quakebrief.study.typologies import Typology, unknown_typology

CAPACITY_COLUMNS = (
    Column("typology"),
    Column("damage_state"),
    NumberColumn("ratio", low=0, above_low=True, high=1, share=True),
    NumberColumn("drift", optional=True, blanks=True, low=0, above_low=True, high=0.3, share=True),
    NumberColumn("residual_share", optional=True, blanks=True, low=0, high=1, share=True),
    NumberColumn("residual_beta", optional=True, blanks=True, low=0, high=3),
)
_HAZUS_STATES = ("slight", "moderate", "extensive", "complete")
_MOST_CAUTIOUS = "unreinforced masonry"
_FAMILIES = {
    "URM": _MOST_CAUTIOUS,
    "RM": "reinforced masonry",
    **dict.fromkeys(("C3", "S5", "PC"), "infilled or precast"),
    "C": "concrete",
    "S": "steel",
    **dict.fromkeys(("W", "MH"), "timber"),
}


@dataclass(frozen=True)
class ResidualCapacity:
    """``ratios`` has one value for each standing state, ``none`` first. ``basis`` is empty for the user's own."""

    ratios: tuple[float, ...]
    drifts: tuple[float, ...] | None = None  # At the onset of each damaged standing state.
    basis: str = ""
    residuals: tuple[
        tuple[float, float], ...
    ] = ()  # Residual over peak drift, and its beta, in each damaged state.


def structural_family(typology: Typology) -> str:
    name = typology.hazus_class
    return next((family for start, family in _FAMILIES.items() if name.startswith(start)), _MOST_CAUTIOUS)


def default_capacity(typology: Typology) -> ResidualCapacity:
    """Its structural family's ratios; or, for a typology outside the library, the most cautious family's."""
    name, family = typology.hazus_class, structural_family(typology)
    table = bundled_table("aftershocks/capacity_ratios.csv", "family", "basis")
    row, states = table.texts["family"].index(family), standing_states(typology.fragility)[1:]
    by_name = set(states) <= set(_HAZUS_STATES)
    places = (
        [_HAZUS_STATES.index(state) + 1 for state in states]
        if by_name
        else np.linspace(0, 4, len(states) + 1)[1:]
    )
    ratios = np.interp(places, range(5), [1, *(table.numbers[state][row] for state in _HAZUS_STATES)])
    drifts = None
    if name and by_name:
        onsets = describe_building(1, name, None, anchored=False).state_drifts
        drifts = tuple(onsets[_HAZUS_STATES.index(state)] for state in states)
    listed = ", ".join(f"{ratio:.2g}" for ratio in ratios)
    kind = f"{family} buildings" if name else f"{typology.name}, taken as {family}"
    return ResidualCapacity(
        (1.0, *ratios.tolist()),
        drifts,
        f"Capacity left after each damage state in {kind}: {listed} ({table.texts['basis'][row]}).",
    )


def read_residual_capacity(table: Table, known: Mapping[str, Typology]) -> dict[str, ResidualCapacity]:
    rows: dict[str, dict[str, int]] = defaultdict(dict)
    problems = []
    for row, (name, state) in enumerate(
        zip(table.texts["typology"], table.texts["damage_state"], strict=True)
    ):
        if name.casefold() not in known:
            problems.append(unknown_typology(table, row, known))
        elif state.casefold() not in (states := standing_states(known[name.casefold()].fragility)):
            problems.append(
                table.problem(
                    row, "damage_state", f"is not a standing state of {name}", suggest(state, states)
                )
            )
        elif rows[name.casefold()].setdefault(state.casefold(), row) != row:
            problems.append(
                table.problem(row, "damage_state", "is given twice for this typology", "Keep one row.")
            )
    refuse_if_any(problems)
    return {key: _capacity(table, known[key], by_state) for key, by_state in rows.items()}


def _capacity(table: Table, typology: Typology, by_state: Mapping[str, int]) -> ResidualCapacity:
    states = standing_states(typology.fragility)[1:]
    if missing := [state for state in states if state not in by_state]:
        raise InputError(
            f"{typology.name} has no ratio for {', '.join(missing)}", "Add a row for each.", file=table.file
        )
    rows = [by_state[state] for state in states]
    ratios, drifts = table.numbers["ratio"][rows], table.filled("drift", np.nan)[rows]
    problems: list[Problem] = []
    if UNDAMAGED in by_state and table.numbers["ratio"][by_state[UNDAMAGED]] != 1:
        problems.append(
            table.problem(
                by_state[UNDAMAGED], "ratio", "is not 1 for an undamaged building", "Remove the row."
            )
        )
    for column, wrong, cure in (
        ("ratio", np.diff(ratios) > 0, "more capacity"),
        ("drift", np.diff(drifts) <= 0, "no more drift"),
    ):
        problems += [
            table.problem(rows[place + 1], column, f"gives a worse state {cure}", "Check the order.")
            for place in np.flatnonzero(wrong).tolist()
        ]
    refuse_if_any(problems)
    onsets = default_capacity(typology).drifts if np.isnan(drifts).any() else tuple(drifts.tolist())
    shares, betas = (table.filled(name, np.nan)[rows] for name in ("residual_share", "residual_beta"))
    given = np.isfinite([shares, betas])
    if given.any() and not given.all():
        raise InputError(
            f"{typology.name} has only some of its residual_share and residual_beta",
            "Give all or none.",
            file=table.file,
        )
    residuals = tuple(zip(shares.tolist(), betas.tolist(), strict=True)) if given.any() else ()
    return ResidualCapacity((1.0, *ratios.tolist()), onsets, residuals=residuals)
