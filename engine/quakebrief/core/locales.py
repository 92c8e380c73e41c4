"""Numbers, dates and lists as the language being spoken writes them."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache
from typing import TYPE_CHECKING

from quakebrief.core.languages import ENGLISH, current_language

if TYPE_CHECKING:
    from babel import Locale


@cache
def _locale(language: str) -> "Locale":
    from babel import Locale, UnknownLocaleError

    try:
        return Locale.parse(language)
    except (ValueError, UnknownLocaleError):
        return Locale(ENGLISH)


def language_name(language: str) -> str:
    """In itself.

    >>> language_name("es")
    'Español'
    """
    return "English" if language == ENGLISH else str(_locale(language).display_name).capitalize()


def separators() -> tuple[str, str]:
    """The decimal sign, and the one between thousands."""
    return _separators(current_language())


@cache
def _separators(language: str) -> tuple[str, str]:
    if language == ENGLISH:
        return ".", ","
    symbols = _locale(language).number_symbols["latn"]
    return symbols["decimal"], symbols["group"]


def local_number(english: str) -> str:
    """Only the signs between digits change.

    >>> from quakebrief.core.languages import speaking
    >>> with speaking("es"):
    ...     local_number("22,000.5")
    '22.000,5'
    """
    decimal, group = separators()
    return re.sub(r"(?<=\d)[.,](?=\d)", lambda sign: decimal if sign[0] == "." else group, english)


def date_order() -> str:
    """For a box in which a date is typed. English has no one order, so it keeps that which is never misread.

    >>> from quakebrief.core.languages import speaking
    >>> with speaking("es"):
    ...     date_order()
    'DD/MM/YYYY'
    """
    language = current_language()
    is_day_first = language != ENGLISH and _locale(language).date_formats["short"].pattern.startswith("d")
    return "DD/MM/YYYY" if is_day_first else "YYYY/MM/DD"


def local_date(day: date) -> str:
    """
    >>> local_date(date(2030, 3, 9))
    '9 Mar 2030'
    """
    if current_language() == ENGLISH:
        return f"{day.day} {day:%b %Y}"
    from babel.dates import format_date

    return format_date(day, "medium", _locale(current_language()))


def local_list(items: Iterable[str], either: bool = False) -> str:
    """
    >>> local_list("abc"), local_list("ab", either=True)
    ('a, b and c', 'a or b')
    """
    parts = list(items)
    if current_language() == ENGLISH:
        return (" or " if either else " and ").join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))
    from babel.lists import format_list

    return format_list(parts, "or" if either else "standard", _locale(current_language()))


def local_country(code: str, english: str) -> str:
    if current_language() == ENGLISH:
        return english
    return str(_locale(current_language()).territories.get(code.upper(), english))


def local_country_named(english: str) -> str:
    """Any other text is left as it is.

    >>> from quakebrief.core.languages import speaking
    >>> with speaking("es"):
    ...     local_country_named("New Zealand"), local_country_named("Wellington")
    ('Nueva Zelanda', 'Wellington')
    """
    return local_country(_country_codes().get(english, ""), english)


def local_countries() -> dict[str, str]:
    """Their names by their codes. There are none in English, where we have our own."""
    names = {} if current_language() == ENGLISH else _locale(current_language()).territories
    return {code: name for code, name in names.items() if code.isalpha()}


@cache
def _country_codes() -> dict[str, str]:
    return {name: code for code, name in _locale(ENGLISH).territories.items() if code.isalpha()}
