"""What tags, damage states and the rapid form's items are called."""

from quakebrief.tagging import BuildingTag

LEFT_OUT = (
    "weakening that builds up from one earthquake to the next, repairs, neighbouring buildings, fire, and "
    "ground failure unless an inspector reports it"
)
PLACARDS = {"green": "INSPECTED", "yellow": "RESTRICTED USE", "red": "UNSAFE"}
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
