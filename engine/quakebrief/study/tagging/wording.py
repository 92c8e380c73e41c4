"""What an inspector is asked, in the same words on the page and in the offline form."""

from quakebrief.formats import bundled_table

MEANINGS = {"green": "may be entered", "yellow": "restricted use", "red": "do not enter"}
STATE_DESCRIPTIONS = {
    "none": "No damage: nothing new to see in walls, columns or beams.",
    "slight": "Slight: hairline cracks in plaster, or at the corners of doors and windows.",
    "moderate": "Moderate: open cracks in many walls or columns; some plaster or concrete has fallen.",
    "extensive": "Extensive: wide cracks right through; steel bars exposed; parts have shifted.",
    "complete": "Near collapse: crushed or broken supports; still standing, but barely.",
}
RAPID_WORDS = {
    "partial_collapse": "Collapse, in part or whole, or off its foundation",
    "lean": "The building or a storey leans",
    "racking": "Walls out of square, or other structural damage",
    "falling_hazard": "Something may fall: a chimney, a parapet",
    "ground_failure": "Cracked or sliding ground",
    "other_hazard": "Another danger, such as gas or live wires",
}
_PLAIN_TYPES = "hazus/plain_types.csv", "name", "label", "typology"


def tag_words(tag: str) -> str:
    return f"{tag.capitalize()}: {MEANINGS[tag]}"


def state_words(state: str) -> str:
    return STATE_DESCRIPTIONS.get(state, state.capitalize())


def plain_types() -> dict[str, str]:
    """Structures that can be told from the street, by their names."""
    table = bundled_table(*_PLAIN_TYPES)
    return dict(zip(table.texts["name"], table.texts["label"], strict=True))


def typology_of_plain(name: str, storeys: int) -> str:
    """The library's class that stands for it. The match is assumed.

    >>> typology_of_plain("confined", 2), typology_of_plain("frame", 9)
    ('RM2L-low', 'C3H-low')
    """
    table = bundled_table(*_PLAIN_TYPES)
    rows = zip(table.texts["name"], table.numbers["from_storeys"], table.texts["typology"], strict=True)
    return [typology for each, least, typology in rows if each == name and least <= max(storeys, 1)][-1]
