"""What tags, damage states and the rapid form's items are called."""

from quakebrief.tagging import BuildingTag

LEFT_OUT = (
    "weakening that builds up from one earthquake to the next, repairs, neighbouring buildings, fire, and "
    "ground failure unless an inspector reports it"
)
PLACARDS = {"green": "INSPECTED", "yellow": "RESTRICTED USE", "red": "UNSAFE"}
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
RAPID_NAMES = {
    "partial_collapse": "collapse",
    "lean": "leaning",
    "racking": "walls out of square",
    "falling_hazard": "falling hazard",
    "ground_failure": "ground failure",
    "other_hazard": "other danger",
}
RULES = {
    "damage_and_risk": "By the damage found. A high risk can make a tag one step stricter, and adds an advisory.",
    "risk": "By the risk of collapse, or the damage if that is stricter. Weak buildings can be red though undamaged.",
}


def tag_words(tag: str) -> str:
    return f"{tag.capitalize()}: {MEANINGS[tag]}"


def status(tag: BuildingTag) -> str:
    if tag.another_look:
        return "needs another look"
    if tag.due_for_review:
        return "due for review"
    if tag.provisional:
        return "damage not judged" if tag.posted or tag.restricted else "not inspected"
    if tag.posted and tag.posted != tag.in_force:
        return f"posted {tag.posted}, below the advice"
    return "posted" if tag.posted else "inspected"


def waiting_words(tag: BuildingTag) -> str:
    """What stands in place of a tag, for a building that has none."""
    return f"{'Needs another look' if tag.another_look else 'Not yet inspected'}: {tag.priority} priority"
