"""Damage states as surveys write them, put in order."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

from quakebrief.core import InputError, english, suggest, without_accents
from quakebrief.formats import ROMAN

_NUMBERED = re.compile(
    r"(?:n[_ ]|ds|d|g|grade|state|level|damage|grado|nivel|estado|dano|de)*(?:[ _]*|(?<=[a-z])-)(\d+(?:\.0+)?|[ivx]+)"
)
# The words of one rank are about as bad as each other. Spanish ones are without their accents, and masculine.
_RANKED_WORDS = (
    (
        "none",
        "no",
        "undamaged",
        "intact",
        "false",
        "ninguno",
        "ningun",
        "sin",
        "nulo",
        "intacto",
        "no danado",
    ),
    ("negligible", "insignificant", "very slight", "very light", "insignificante", "muy leve"),
    ("slight", "light", "minor", "leve", "ligero", "menor"),
    ("moderate", "medium", "moderado", "medio"),
    ("extensive", "substantial", "heavy", "major", "severe", "extenso", "fuerte", "mayor", "grave", "severo"),
    (
        "very heavy",
        "very severe",
        "partial collapse",
        "near collapse",
        "muy grave",
        "muy severo",
        "colapso parcial",
    ),
    ("complete", "destroyed", "destruction", "yes", "true", "completo", "destruido", "destruccion", "si"),
    ("collapse", "collapsed", "total collapse", "colapso", "colapsado", "colapso total", "derrumbe"),
    ("washed away",),
)
_RANKS = {word: rank for rank, words in enumerate(_RANKED_WORDS) for word in words}
_NOT_SEEN = re.compile(
    r"[-−–]\d+([.,]0*)?|9{2,}|n/?a|n/?d|nan|null|[-?.]+|unknown|missing|uninspected|not \w+|no (data|access)|"
    r"desconocido|sin (datos?|\w+ar)|no \w+ado"
)
_LEAST_CODE = 7
_CODE_GAP = 3


def state_number(label: str) -> int | None:
    """
    >>> [state_number(label) for label in ("3", "DS-3", "Grado III", "sin daños", "moderate", "-1")]
    [3, 3, 3, 0, None, None]
    """
    match = _NUMBERED.fullmatch(re.sub(r"(?<=[a-z]) (?=[a-z]+ )", "", _plain(label).replace(",", ".")))
    if not match:
        return 0 if word_rank(label) == 0 else None
    if match[1][0].isdigit():
        return int(match[1].partition(".")[0])
    return ROMAN.index(match[1]) + 1 if match[1] in ROMAN else None


def word_rank(label: str) -> int | None:
    return _RANKS.get(_word(label))


def is_state(label: str) -> bool:
    return state_number(label) is not None or word_rank(label) is not None


def unknown_codes(labels: Iterable[str]) -> list[str]:
    """Those that seem to mark a building whose state is not known: by their words, or by standing far above the rest.

    >>> unknown_codes(["0", "1", "2", "9", "-1", "Not inspected"])
    ['9', '-1', 'Not inspected']
    """
    numbers = {label: state_number(label) or 0 for label in labels}
    rising = sorted({0, *numbers.values()})
    gaps = [high for low, high in pairwise(rising) if high >= max(_LEAST_CODE, low + _CODE_GAP)]
    return [
        label
        for label, number in numbers.items()
        if (gaps and number >= gaps[0]) or (word_rank(label) is None and _NOT_SEEN.fullmatch(_plain(label)))
    ]


def number_states(
    labels: Iterable[str],
    order: Sequence[str] = (),
    file: str | None = None,
    seen_at: Mapping[str, float] | None = None,
) -> dict[str, int]:
    """A number for each label, 0 being undamaged. ``order`` lists them mildest first, where they do not say.

    Two words of one rank stay two states. The one ``seen_at`` the weaker shaking comes first.

    >>> number_states(["Severe", "none", "minor", "light"], seen_at={"minor": 0.1, "light": 0.2})
    {'Severe': 3, 'none': 0, 'minor': 1, 'light': 2}
    """
    found = list(dict.fromkeys(labels))
    if order:
        places = {label.casefold(): place for place, label in enumerate(order)}
        if unknown := [label for label in found if label.casefold() not in places]:
            cures = suggest(unknown[0], order), english("If it is no state, leave it out (--leave-out).")
            raise InputError(
                english("is not in the order of states"), " ".join(cures), file=file, value=unknown[0]
            )
        start = int(is_state(order[0]) and state_number(order[0]) != 0)
        return {label: start + places[label.casefold()] for label in found}
    numbers = {label: number for label in found if (number := state_number(label)) is not None}
    # Among digits, an "x" marks an unknown state; it is not ten.
    mixed = any(label.isdigit() for label in found) and any(label.casefold() in ROMAN for label in found)
    if len(numbers) == len(found) and not mixed:
        return numbers
    if any(word_rank(label) is None for label in found):
        what = english(
            "the order of these damage states is not known: {states}", states=", ".join(found[:12])
        )
        cure = english(
            "List them from mildest to worst (--order), and leave out any that is no state (--leave-out)."
        )
        raise InputError(what, cure, file=file)
    shaking = {_word(label): (seen_at or {}).get(label, 0) for label in found}
    words = [word for word in _RANKS if word in shaking and _RANKS[word]]
    words.sort(key=lambda word: (_RANKS[word], shaking[word]))
    return {label: words.index(_word(label)) + 1 if word_rank(label) else 0 for label in found}


def of_one_rank(labels: Iterable[str]) -> list[str]:
    """
    >>> of_one_rank(["none", "slight", "Slight", "minor", "heavy"])
    ['slight', 'minor']
    """
    words = list(dict.fromkeys(_word(label) for label in labels if word_rank(label)))
    ranks = [_RANKS[word] for word in words]
    return [word for word in words if ranks.count(_RANKS[word]) > 1]


def _word(label: str) -> str:
    """
    >>> [_word(label) for label in ("Daños severos", "Destruida", "n_heavy_damage")]
    ['severo', 'destruido', 'heavy']
    """
    word = " ".join(re.sub(r"\b(damage|danos?)\b|^n ", "", _plain(label).replace("_", " ")).split())
    forms = word, word.removesuffix("s"), word.removesuffix("es"), re.sub("as?$", "o", word)
    return next((form for form in forms if form in _RANKS), word)


def _plain(label: str) -> str:
    return without_accents(label.casefold())
