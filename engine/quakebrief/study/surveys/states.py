"""Damage states as surveys write them, put in order."""

import re
from collections.abc import Iterable, Sequence

from quakebrief.core import InputError, suggest

ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_NUMBERED = re.compile(r"(?:n[_ ]|ds|d|g|grade|state|level|damage)*[ _-]*(\d+(?:[.,]0+)?|[ivx]+)")
# Words of one rank mean the same.
_RANKED_WORDS = (
    ("none", "no", "undamaged", "intact", "ninguno", "sin daño", "false"),
    ("negligible", "insignificant"),
    ("slight", "light", "minor", "leve"),
    ("moderate", "medium", "moderado"),
    ("extensive", "heavy", "severe", "major", "substantial", "severo", "grave"),
    ("very heavy", "partial collapse"),
    ("complete", "destroyed", "destruction", "completo", "yes", "true"),
    ("collapse", "collapsed", "colapso"),
    ("washed away",),
)


def state_number(label: str) -> int | None:
    """
    >>> [state_number(label) for label in ("3", "DS3", "Grade III", "no damage", "moderate")]
    [3, 3, 3, 0, None]
    """
    match = _NUMBERED.fullmatch(label.casefold())
    if not match:
        return 0 if word_rank(label) == 0 else None
    if match[1][0].isdigit():
        return int(re.split("[.,]", match[1])[0])
    return ROMAN.index(match[1]) + 1 if match[1] in ROMAN else None


def word_rank(label: str) -> int | None:
    word = label.casefold().replace("_", " ").removesuffix(" damage").removeprefix("n ")
    return next((rank for rank, words in enumerate(_RANKED_WORDS) if word in words), None)


def is_state(label: str) -> bool:
    return state_number(label) is not None or word_rank(label) is not None


def number_states(
    labels: Iterable[str], order: Sequence[str] = (), file: str | None = None
) -> dict[str, int]:
    """A number for each label, 0 being undamaged. ``order`` lists them mildest first, where they do not say.

    >>> number_states(["Severe", "none", "light"])
    {'Severe': 2, 'none': 0, 'light': 1}
    """
    found = list(dict.fromkeys(labels))
    if order:
        places = {label.casefold(): place for place, label in enumerate(order)}
        if unknown := [label for label in found if label.casefold() not in places]:
            raise InputError(
                "is not in the order of states", suggest(unknown[0], order), file=file, value=unknown[0]
            )
        start = int(is_state(order[0]) and state_number(order[0]) != 0)
        return {label: start + places[label.casefold()] for label in found}
    numbers = {label: number for label in found if (number := state_number(label)) is not None}
    # Among digits, an "x" marks an unknown state; it is not ten.
    mixed = any(label.isdigit() for label in found) and any(label.casefold() in ROMAN for label in found)
    if len(numbers) == len(found) and not mixed:
        return numbers
    ranks = {label: rank for label in found if (rank := word_rank(label)) is not None}
    if len(ranks) < len(found):
        what = f"the order of these damage states is not known: {', '.join(found[:12])}"
        raise InputError(what, "List them from mildest to worst (--order).", file=file)
    present = sorted({0, *ranks.values()})
    return {label: present.index(rank) for label, rank in ranks.items()}
