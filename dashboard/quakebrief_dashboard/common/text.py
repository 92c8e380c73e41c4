"""Users' text stays text: it is escaped for whichever language will draw it."""

import html
import re

from quakebrief.core import without_accents

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
_LINK_MAKERS = re.compile(r"(?<=www)(?=\.)|(?<=:)(?=\S)|(?=@)", re.IGNORECASE)
_JOINER = "\u2060"


def markdown(text: str) -> str:
    r"""Text that Markdown shows as it is. An invisible joiner stops addresses becoming links.

    >>> print(markdown("*a*"))
    \*a\*
    """
    return _PUNCTUATION.sub(r"\\\1", _LINK_MAKERS.sub(_JOINER, " ".join(text.split())))


def without_flags(text: str) -> str:
    """On a page, each question has its control.

    >>> without_flags("Choose the damage (--state, or --columns) and the order (--order).")
    'Choose the damage and the order.'
    """
    return re.sub(r" \(--[\w-]+[\w ,-]*\)", "", text)


def without_model(kept: str) -> str:
    """The side panel and the foot of the page name the shaking model, for those who know it.

    >>> without_model("The shaking is extrapolated. The model is BC Hydro (Abrahamson et al. 2016).")
    'The shaking is extrapolated.'
    """
    return kept.partition(" The model is ")[0] if "extrapolated" in kept else kept


def findable(name: str) -> str:
    """A drop-down list's search minds accents, which few type on a phone.

    >>> findable("Rímac"), findable("Comas")
    ('Rímac (Rimac)', 'Comas')
    """
    plain = without_accents(name)
    return f"{name} ({plain})" if plain != name and plain.isascii() else name


def chart_label(text: str) -> str:
    """Text that Plotly shows as it is: it reads some HTML, and ``%{...}`` in hover templates."""
    return html.escape(text, quote=False).replace("%{", f"%{_JOINER}{{")


def map_label(text: str) -> str:
    """Text that deck.gl shows as it is: it runs a string that starts with ``@@``."""
    return _JOINER + text if text.startswith("@@") else text


def dot_label(text: str) -> str:
    """Text that stays inside a quoted Graphviz label."""
    return " ".join(text.split()).replace("\\", "\\\\").replace('"', '\\"')
