"""What the items of the rapid form mean for the tag, whatever the computed risk."""

from collections.abc import Mapping

from quakebrief.study import TAGS

# The mildest tag that a severe finding allows. This is our policy.
SEVERE_TAGS = {
    "partial_collapse": "red",
    "lean": "red",
    "racking": "red",
    "falling_hazard": "yellow",
    "ground_failure": "red",
    "other_hazard": "yellow",
}


def restriction_by(findings: Mapping[str, str]) -> int:
    """The mildest tag, as a place in ``TAGS``, that the severe findings allow.

    >>> TAGS[restriction_by({"falling_hazard": "severe", "lean": "none"})]
    'yellow'
    """
    severe = [item for item, rating in findings.items() if rating == "severe"]
    return max((TAGS.index(SEVERE_TAGS[item]) for item in severe), default=0)
