"""What a survey's headings say that their columns are, in English and in Spanish."""

import re


def _saying(words: str = "", parts: str = "") -> re.Pattern[str]:
    """A heading that has one of some whole ``words``, or else one of some ``parts`` anywhere."""
    whole = [rf"(?<![a-z])({'|'.join(words.split())})(?![a-z])"] if words else []
    return re.compile("|".join([*whole, *parts.split()]), re.IGNORECASE)


MEASURE = _saying(
    "im pga pgv pgd p?sa avgsa mmi imm ems mcs msk jma cav",
    "intens depth accel acelera veloc speed height shaking mercalli profundidad",
)
ABOUT_A_MEASURE = _saying(parts="uncert error sigma std building storey story edificio")
# Where a building is, what it is called, or what it is like.
DESCRIPTION = _saying(
    "lon long lng lat id no nr n row code zip age area este norte",
    "longitud latitud coord easting northing utm dist folio serial ficha id$ index c[óo]digo num count "
    "year date año fecha storey stories floor pisos",
)
STATE = _saying("ds", "damag state grade da[ñn]o coll?aps estado grado")
GRADED = _saying(parts="state grade level estado grado nivel ^(damage|daños?|ds)$")
OUTCOME = _saying(parts=r"share coll?aps exceed fail fraction p[eo]rcent damag daño >= ≥ or\sworse")
NEGATED = _saying(parts="^(no|non|not|sin)[^a-z]+(?!of)")
CLASS = _saying(parts="class clase t[yi]polog type tipo taxonom material")
TOTAL = _saying(
    "(n|num)?(buildings|bldgs|houses|edificios|viviendas)",
    r"^(n|nb|no\.?\sof|num|number|n[úu]mero|n[°º]|count|total|trials|analyses|records)(?![a-z]) "
    "^(cantidad|conteo|weight|freq(uency)?|frecuencia)(?![a-z]) [^a-z]count$",
)
MAYBE_AN_ID = _saying(parts="^(n|num|number|n[úu]mero|n[°º])$")
OF_OTHER_THINGS = _saying("id", "stor(ey|ies|y) floor piso people occupant person room famil")
UNITS = _saying(parts="^(units?|unidad(es)?)$")
LOGARITHM = _saying(parts="^(ln|log)")
IN_G = _saying(parts=r"^(pga|p?sa[\d().s_\s]*)[\s_]*([(\[]?g[)\]]?)?$")
EDGES = tuple(
    _saying(words, " ".join(f"{word}$" for word in words.split()))
    for words in ("min minimum (?<!f)low lower from start", "max maximum high upper to end")
)


def names_a_measure(heading: str) -> bool:
    """
    >>> [names_a_measure(name) for name in ("PSA03", "Intensidad", "PGA sigma", "longitude")]
    [True, True, False, False]
    """
    return bool(MEASURE.search(heading)) and not ABOUT_A_MEASURE.search(heading)


def says_any(heading: str, *kinds: re.Pattern[str]) -> bool:
    return any(kind.search(heading) for kind in kinds)
