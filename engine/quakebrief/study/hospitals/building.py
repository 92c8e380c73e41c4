"""A hospital that nobody has analysed: the report's generic tree (its Figure 24), from plain attributes."""

from dataclasses import dataclass

from quakebrief.core import InputError, suggest
from quakebrief.study.hazus import height_letter, library
from quakebrief.study.hospitals.library import element_library
from quakebrief.study.hospitals.tree import GROUND, SURVIVAL, Element, Gate, LibraryItem, StoreyLimit, Tree

DEFAULT_STOREYS = 3
DEFAULT_DESIGN_LEVEL = "low"

# All assumed.
_OPERATIONAL = StoreyLimit("moderate")
_LIFE_SAFE = StoreyLimit("extensive")

_STOREYS_NEEDING_LIFTS = 3
_LIFTS = 3


@dataclass(frozen=True)
class Building:
    """A hospital's building. ``typology`` is a Hazus type, such as ``C1M``."""

    typology: str
    design_level: str
    storeys: int
    anchored: bool

    @property
    def hazus_class(self) -> str:
        return f"{self.typology}-{self.design_level}"

    @property
    def demand_names(self) -> list[str]:
        """Drifts count storeys from 1; accelerations count floors from 0, the ground."""
        floors = range(self.storeys + 1)
        return [*(f"drift_{storey}" for storey in floors[1:]), *(f"accel_{floor}" for floor in floors)]


def describe_building(
    storeys: int | None, typology: str | None, design_level: str | None, anchored: bool
) -> Building:
    """``typology`` is a Hazus type, perhaps with its design level. Left out, it is a concrete frame."""
    storeys = storeys or DEFAULT_STOREYS
    kind, _, level = (typology or f"C1{height_letter(storeys)}").partition("-")
    if level and design_level and level.casefold() != design_level:
        raise InputError(
            f"disagrees with the design level {design_level}", "Give the level once.", value=typology
        )
    name = f"{kind}-{level or design_level or DEFAULT_DESIGN_LEVEL}"
    if name.casefold() not in library():
        raise InputError(
            "is not a Hazus class", suggest(name, (each.name for each in library().values())), value=name
        )
    kind, _, level = library()[name.casefold()].name.partition("-")
    return Building(typology=kind, design_level=level, storeys=storeys, anchored=anchored)


def generic_tree(building: Building, theatres: int) -> Tree:
    """Essential services must stay operational, and the storeys above them life-safe.

    They take the ground storey, and in a taller building the next too, where the theatres then are.
    """
    storey = 2 if building.storeys >= _STOREYS_NEEDING_LIFTS else 1
    parts = _Parts(building)
    essential = [parts.structure(storey), parts.architecture(), parts.contents(), *parts.supplies(storey)]
    if storey > 1:
        lifts = [parts.element(f"lift_{number}", "lift", label="Lifts") for number in range(1, _LIFTS + 1)]
        essential.append(parts.gate("lifts", "Lift service", lifts, needed=(_LIFTS + 1) // 2))
    parts.gate(SURVIVAL, "Whole hospital", essential)
    names = tuple(parts.theatre(number, storey) for number in range(1, theatres + 1))
    return Tree(parts.elements, parts.gates, names)


class _Parts:
    """Collects elements and gates. Each method returns the name of what it added."""

    def __init__(self, building: Building) -> None:
        self.building = building
        self.elements: dict[str, Element] = {}
        self.gates: dict[str, Gate] = {}
        self.equipment = f"equipment_{building.design_level}_slight"

    def element(
        self, name: str, kind: str | None = None, storey: int = 1, label: str = "", hung: bool = False
    ) -> str:
        """An element in a storey feels that storey's floor, or the one above if it hangs from it."""
        item = LibraryItem(kind or name)
        entry = element_library()[item.name]
        floor = storey if hung else storey - 1
        demands = {"drift": f"drift_{storey}", "accel": f"accel_{floor}", GROUND: GROUND}
        self.elements[name] = Element(label or entry.label, demands[entry.demand], item)
        return name

    def gate(self, name: str, label: str, inputs: list[str], needed: int | None = None) -> str:
        self.gates[name] = Gate(label, tuple(inputs), needed or len(inputs))
        return name

    def structure(self, essential_storeys: int) -> str:
        names = []
        for storey in range(1, self.building.storeys + 1):
            if storey <= essential_storeys:
                element = Element("Structure, essential storeys", f"drift_{storey}", _OPERATIONAL)
            else:
                element = Element("Structure, upper storeys", f"drift_{storey}", _LIFE_SAFE)
            names.append(f"storey_{storey}")
            self.elements[names[-1]] = element
        return self.gate("structure", "Structure", names)

    def architecture(self) -> str:
        inputs = [self.element("walls"), self.element("glazing"), self.element("ceilings", hung=True)]
        return self.gate("architecture", "Rooms of essential services", inputs)

    def contents(self) -> str:
        return self.element("contents", self.equipment, label="Essential equipment")

    def supplies(self, storey: int) -> list[str]:
        """The grid is taken as lost, so power needs the batteries or the generator. Pumps need power."""
        backup = self.gate(
            "backup", "Emergency supply", [self.element("batteries"), self.element("diesel_conduits")], 1
        )
        power = self.gate(
            "power",
            "Power",
            [backup, self.element("switchboard"), self.element("floor_panel", storey=storey)],
        )
        water = self.gate("water", "Water", [self.element("water_pipes"), power])
        return [
            power,
            water,
            self.gate("gas", "Medical gas", [self.element("gas_cylinders"), self.element("gas_pipes")]),
        ]

    def theatre(self, number: int, storey: int) -> str:
        inputs = [
            self.element(f"theatre_{number}_ceiling", "ceilings", storey, "Theatre ceilings", hung=True),
            self.element(f"theatre_{number}_equipment", self.equipment, storey, "Theatre equipment"),
            self.element(f"theatre_{number}_fittings", "fittings_slight", storey, "Theatre fittings"),
        ]
        return self.gate(f"theatre_{number}", f"Theatre {number}", inputs)
