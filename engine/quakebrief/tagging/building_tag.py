"""One building's tag, as programs and the JSON get it."""

from dataclasses import dataclass

PRIORITIES = ("low", "medium", "high")  # For a visit, where the advice is green, yellow and red.


@dataclass(frozen=True)
class RiskTag:
    """The answer of Luco et al. (2011) alone: the risk of collapse against the tolerated, with no floor."""

    tag: str
    yellow_day: int | None
    green_day: int | None


@dataclass(frozen=True)
class BuildingTag:
    """One building on one day. Rates are for a building that stands; ``damage`` includes collapse.

    ``tag`` is our advice, and is never milder than the floor, ``least_tag``. ``posted`` is the inspector's
    placard, and ``in_force`` the stricter of the two. A day is None beyond ten years.

    A ``provisional`` tag is no leave to enter, even if green: the damage has not been judged, or was judged
    before a later strong earthquake and needs ``another_look``. Such a building has a ``priority`` for a
    visit, and ``tag_chances`` for what the visit would find.

    There is an ``advisory`` while the ``risk`` alone is stricter than the advice, until ``advisory_end_day``.
    """

    damage: dict[str, float]
    pre_earthquake_rate: float | None
    daily_rate: float
    equivalent_rate: float
    times_tolerated: float
    tag: str
    yellow_day: int | None
    green_day: int | None
    provisional: bool
    restricted: bool  # By an item of the rapid form.
    posted: str | None
    least_tag: str
    in_force: str
    due_for_review: bool
    occupants_at_risk: float
    chance_visit_changes_tag: float
    risk: RiskTag
    tag_chances: dict[str, float]
    priority: str | None
    another_look: bool
    advisory: bool
    advisory_end_day: int | None

    @property
    def advised(self) -> str:
        """What would be in force with no placard, which is ``tag``."""
        return self.tag
