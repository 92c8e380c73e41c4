"""The offline form's questions. The form is written from them, and its exports are read by them."""

from typing import NamedTuple
from urllib.parse import quote

from quakebrief.core import english
from quakebrief.study import RAPID_WORDS, ListedBuilding

NOT_LISTED = "not.listed"
NOT_SEEN = "not.seen"
NO_PLACARD = "no.placard"
GROUPS = {
    "where": english("The building"),
    "added": english("A building that is not listed"),
    "seen": english("What you saw"),
    "post": english("Your placard"),
}
FIXED_CHOICES = {
    NOT_LISTED: english("NOT LISTED: add it"),
    NOT_SEEN: english("Not looked at"),
    NO_PLACARD: english("None for now"),
}


class Question(NamedTuple):
    group: str
    kind: str
    label: str


# The first is asked only by a form that was made before its event.
QUESTIONS = {
    "event_kind": Question("where", "select_one kind", english("Is this a real earthquake or a drill?")),
    "building": Question("where", "select_one building", english("Which building?")),
    "position": Question("where", "geopoint", english("Where are you standing?")),
    "new_name": Question("added", "text", english("Its name")),
    "new_address": Question("added", "text", english("Its address")),
    "structure": Question("added", "select_one structure", english("What is it built of?")),
    "storeys": Question("added", "integer", english("How many storeys?")),
    "occupants": Question("added", "integer", english("How many occupants?")),
    "damage": Question("seen", "select_one damage", english("Damage to the structure")),
    **{item: Question("seen", "select_one rating", words) for item, words in RAPID_WORDS.items()},
    "lean_percent": Question("seen", "decimal", english("Measured lean, in percent")),
    "photo": Question("seen", "image", english("A photo")),
    "placard": Question("post", "select_one placard", english("Which placard do you post?")),
    "inspector": Question("post", "text", english("Your name")),
    "remarks": Question("post", "text", english("Notes for the placard")),
}


def choice_name(text: str) -> str:
    """A choice's name may hold no spaces. ``unquote`` gives the text back.

    >>> choice_name("N 1/Ñ")
    'N%201%2F%C3%91'
    """
    return quote(text, safe="")


def choice_label(text: str) -> str:
    """A form would take ``${name}`` for the answer to another question."""
    return " ".join(text.replace("${", "$ {").split())


def building_label(building: ListedBuilding) -> str:
    return choice_label(building.shown_with_address)
