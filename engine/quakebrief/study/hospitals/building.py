"""A hospital that nobody has analysed: the report's generic tree (its Figure 24), from plain attributes."""

from dataclasses import dataclass, replace

from quakebrief.core.errors import InputError, suggest
from quakebrief.formats.bundled import bundled_table
from quakebrief.study.hospitals.library import library_element
from quakebrief.study.hospitals.tree import GROUND, SURVIVAL, Element, Gate, Tree
from quakebrief.study.library import library

DEFAULT_STOREYS = 3
DEFAULT_DESIGN_LEVEL = "low"

# All assumed.
_STATES = ("slight", "moderate", "extensive", "complete")
_OPERATIONAL, _LIFE_SAFE = _STATES.index("moderate"), _STATES.index("extensive")
_STRUCTURE_BETA = 0.3
_STOREYS_NEEDING_LIFTS = 3
_LIFTS = 3


@dataclass(frozen=True)
class Building:
    """A Hazus class, with the median PGA and the drift at which each of its damage states begins."""

    typology: str
    design_level: str
    storeys: int
    anchored: bool
    state_pga_g: tuple[float, ...]
    state_drifts: tuple[float, ...]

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
    kind, _, level = (typology or "C1" + ("L" if storeys <= 3 else "M" if storeys <= 7 else "H")).partition(
        "-"
    )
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
    curves = bundled_table("hazus/fragility.csv", "type", "code_level")
    drifts = bundled_table("hazus/drift_thresholds.csv", "type", "design_level")
    rows = (
        (table, list(zip(*table.texts.values(), strict=True)).index((kind, level)))
        for table in (curves, drifts)
    )
    pga, drift = (tuple(float(table.numbers[state][row]) for state in _STATES) for table, row in rows)
    return Building(kind, level, storeys, anchored, pga, drift)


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
        element = library_element(kind or name, self.building.anchored)
        demand = {"drift": f"drift_{storey}", "accel": f"accel_{storey - 1 + hung}", GROUND: GROUND}[
            element.demand
        ]
        self.elements[name] = replace(element, demand=demand, label=label or element.label)
        return name

    def gate(self, name: str, label: str, inputs: list[str], needed: int | None = None) -> str:
        self.gates[name] = Gate(label, tuple(inputs), needed or len(inputs))
        return name

    def structure(self, essential_storeys: int) -> str:
        storeys = range(1, self.building.storeys + 1)
        for storey in storeys:
            essential = storey <= essential_storeys
            capacity = self.building.state_drifts[_OPERATIONAL if essential else _LIFE_SAFE]
            label = "Structure, essential storeys" if essential else "Structure, upper storeys"
            self.elements[f"storey_{storey}"] = Element(label, f"drift_{storey}", capacity, _STRUCTURE_BETA)
        return self.gate("structure", "Structure", [f"storey_{storey}" for storey in storeys])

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
