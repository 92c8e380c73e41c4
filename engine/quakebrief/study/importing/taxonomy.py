"""Suggested library classes for GEM taxonomy strings and PAGER's building types. Every match is our assumption."""

import re

from quakebrief.study.hazus import height_letter, library

# The first pattern that fits gives the Hazus type, without its height.
_GEM = (
    (r"^(CR|SRC|C)\b.*(\bPC\b|\+PC)", "PC2"),
    (r"^(CR|SRC|C)\b.*(LFINF|LFLSINF)", "C3"),
    (r"^(CR|SRC|C)\b.*(LWAL|LDUAL)", "C2"),
    (r"^(CR|SRC|CU|C)\b", "C1"),
    (r"^(MR|MCF)\b", "RM2"),
    (r"^(MUR|M99|M|E99|EU|ER|E|MATO|UNK|MIX\S*)\b", "URM"),
    (r"^S\b.*LFBR", "S2"),
    (r"^S\b.*(LWAL|LDUAL)", "S4"),
    (r"^S\b.*LFINF", "S5"),
    (r"^(ME|S\+SL)\b", "S3"),
    (r"^S\b", "S1"),
    (r"^W\b", "W1"),
)
_PAGER = (
    (r"C[1-3]|S[1-5]|PC[12]|RM[12]|MH", ""),
    (r"C\d?|C\d[LMH]", "C3"),
    (r"PC\d?|TU", "PC2"),
    (r"RM\d?", "RM2"),
    (r"S", "S1"),
    (r"W\d?", "W1"),
    (r"A\d?|M\d?|RE|RS\d?|DS\d?|MS|UFB\d?|UCB|INF|UNK", "URM"),
)
_LEVELS = ((r"CDH|DUH", "high"), (r"CDM|DUM|DUC\b", "moderate"), (r"CDL|DUL", "low"), (r"CDN|DNO", "pre"))


def suggest_class(name: str) -> str | None:
    """
    >>> [suggest_class(name) for name in ("CR/LFINF+DNO/HBET:4-6/RES", "MCF/LWAL+DUM/H:2", "UFB3", "C2M", "yurt")]
    ['C3M-pre', 'RM2L-moderate', 'URML-pre', 'C2M-low', None]
    """
    text = name.strip().upper()
    if name.casefold() in library():
        return library()[name.casefold()].name
    pager = re.fullmatch(r"(\w+?)([LMH]?)(?<!RM)(?<!MH)|(RM|MH|URM)", text)
    stem, height = (pager[1] or pager[3], pager[2] or "") if pager else ("", "")
    kind = next(
        (kind or stem for pattern, kind in (*_PAGER, ("URM", "")) if re.fullmatch(pattern, stem)), None
    )
    if kind is None and re.search(r"[/+]|^(CR|MUR|MCF|MR)$", text):
        kind = next((kind for pattern, kind in _GEM if re.search(pattern, text)), None)
        height = _height(text)
    level = next(
        (level for pattern, level in _LEVELS if re.search(pattern, text)), "pre" if kind == "URM" else "low"
    )
    # Hazus lacks some heights, and the higher design levels of its weakest types.
    candidates = (
        f"{kind}{size}-{design}".casefold() for size in (height or "L", "M", "") for design in (level, "low")
    )
    return next((library()[each].name for each in candidates if each in library()), None)


def _height(text: str) -> str:
    storeys = re.search(r"\bH(?:EX|BET|APP)?:(\d+)(?:[-,](\d+))?", text)
    most = max(int(each) for each in storeys.groups() if each) if storeys else 1
    return height_letter(most)
