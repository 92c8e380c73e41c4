"""One hospital in full, from a facility file or from a row's plain attributes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from quakebrief.core.arrays import Floats, Integers, freeze_arrays
from quakebrief.core.errors import InputError, Problem, refuse_if_any, suggest
from quakebrief.core.intensity import PGA
from quakebrief.core.notices import Notice
from quakebrief.formats.columns import NumberColumn
from quakebrief.formats.folders import DiskFolder
from quakebrief.formats.tables import Table
from quakebrief.formats.toml_files import checked, parse_toml
from quakebrief.study.hazard import HazardCurve, hazard_columns, read_hazard
from quakebrief.study.hospitals.building import Building, describe_building, generic_tree
from quakebrief.study.hospitals.keys import (
    FACILITY_FORMAT,
    BuildingKeys,
    Catchment,
    ElementKeys,
    FacilityKeys,
    GateKeys,
)
from quakebrief.study.hospitals.library import element_library, library_element, plan_factor, staffing_factors
from quakebrief.study.hospitals.tree import (
    GROUND,
    SURVIVAL,
    Element,
    Gate,
    Tree,
    check_tree,
    lognormal_from_moments,
)
from quakebrief.study.reader import Reader, beside
from quakebrief.study.settings import TIMES_OF_DAY, TimeOfDay

DEFAULT_SURGERY_HOURS = 2.0
DEFAULT_RATING = "fair"
_LARGEST_DRIFT = 0.5

Part = TypeVar("Part")


@dataclass(frozen=True, eq=False)
class DemandTable:
    """Peak demands from time-history analyses. The records of level i are rows ``starts[i]`` to ``starts[i + 1]``."""

    levels: Floats
    starts: Integers
    demands: Mapping[str, Floats]

    def __post_init__(self) -> None:
        freeze_arrays(self)


@dataclass(frozen=True, eq=False, repr=False)
class Facility:
    """A hospital. Its demands come from ``demands``, else from the model of ``building``, else are PGA alone."""

    name: str
    tree: Tree
    alpha: float
    beta: Mapping[TimeOfDay, float]
    surgery_hours: float
    window_hours: float
    building: Building | None
    demands: DemandTable | None = None
    hazard: HazardCurve | None = None
    catchment: Catchment | None = None
    warnings: tuple[Notice, ...] = ()

    def theatre_rate(self, time: TimeOfDay) -> float:
        """Patients an hour in one working theatre: α β / t_m in Eq. 1.1."""
        return self.alpha * self.beta[time] / self.surgery_hours


def load_facility(path: str | Path) -> Facility:
    """Read and check a facility file, and the tables that it names."""
    reader = Reader(DiskFolder(Path(path).parent))
    facility = read_facility(reader, Path(path).name)
    return replace(facility, warnings=(*facility.warnings, *reader.notices))


def read_facility(reader: Reader, file: str) -> Facility:
    keys = checked(FacilityKeys, parse_toml(reader.read(file), file, FACILITY_FORMAT), file)
    facility = build_facility(keys, file)
    hazard = reader.table(keys.hazard and beside(file, keys.hazard), "hazard", hazard_columns())
    curves = read_hazard(hazard) if hazard else {}
    if hazard and PGA not in curves:
        raise InputError("has no curve for PGA", "Add rows whose im is PGA.", file=hazard.file)
    needed = dict.fromkeys(
        element.demand for element in facility.tree.elements.values() if element.demand != GROUND
    )
    demands = reader.table(
        keys.demands and beside(file, keys.demands), "demands", _demand_columns(list(needed))
    )
    return replace(facility, hazard=curves.get(PGA), demands=_demand_table(demands) if demands else None)


def build_facility(keys: FacilityKeys, file: str) -> Facility:
    """A number of theatres asks for the generic tree; listed elements and gates then replace or add to its own."""
    given = keys.building or (BuildingKeys() if isinstance(keys.theatres, int) else None)
    building = describe_building(**given.model_dump()) if given else None
    if isinstance(keys.theatres, tuple):
        base = Tree({}, {}, keys.theatres)
    elif building:
        base = generic_tree(building, keys.theatres)
    anchored = bool(building and building.anchored)
    elements = {name: _element(name, each, anchored, file) for name, each in keys.elements.items()}
    gates = {name: _gate(name, each) for name, each in keys.gates.items()}
    tree = Tree(
        {name: each for name, each in base.elements.items() if name not in gates} | elements,
        {name: each for name, each in base.gates.items() if name not in elements} | gates,
        base.theatres,
    )
    check_tree(tree, file)
    used = tree.beneath(SURVIVAL, *tree.theatres)
    tree = Tree(_only(tree.elements, used), _only(tree.gates, used), tree.theatres)
    if not keys.demands:
        _check_demands(tree, building, file)
    unused = ", ".join(name for name in (*elements, *gates) if name not in used)
    caution = Notice("caution", f"{file}: nothing depends on {unused}, so their failure counts for nothing.")
    return Facility(
        name=keys.name,
        tree=tree,
        alpha=plan_factor(keys.emergency_plan or DEFAULT_RATING) if keys.alpha is None else keys.alpha,
        beta=staffing_factors(keys.staffing or DEFAULT_RATING)
        if keys.beta is None
        else dict.fromkeys(TIMES_OF_DAY, keys.beta),
        surgery_hours=keys.surgery_hours or DEFAULT_SURGERY_HOURS,
        window_hours=keys.window_hours,
        building=building,
        catchment=keys.catchment,
        warnings=(caution,) * bool(unused) + _assumptions(keys, given),
    )


def _only(parts: Mapping[str, Part], used: set[str]) -> dict[str, Part]:
    return {name: part for name, part in parts.items() if name in used}


def _element(name: str, keys: ElementKeys, anchored: bool, file: str) -> Element:
    label = keys.label or name.replace("_", " ").capitalize()
    if keys.library is not None:
        if keys.library not in element_library():
            raise InputError(
                "is not in the element library",
                suggest(keys.library, element_library()),
                file=file,
                value=keys.library,
            )
        element = library_element(keys.library, anchored)
        if ("drift" in keys.demand) != (element.demand == "drift"):
            cure = f'Give it a demand of the kind "{element.demand}".'
            raise InputError(f'is the wrong kind of demand for "{name}"', cure, file=file, value=keys.demand)
        return replace(element, label=label, demand=keys.demand)
    if member := keys.shear or keys.joint or keys.rotation or keys.soft_storey:
        is_drift = keys.demand.startswith("drift")
        if is_drift == bool(keys.shear or keys.joint) or keys.demand.startswith((GROUND, "accel")):
            cure = "Shear needs a column in MN, a joint one in MPa, and the others one whose name starts with drift."
            raise InputError(f'is the wrong kind of demand for "{name}"', cure, file=file, value=keys.demand)
        return Element(label, keys.demand, *member.capacity(), anchorable=False)
    capacity = (
        (keys.median, keys.beta or 0.0)
        if keys.median
        else lognormal_from_moments(keys.mean or 0, keys.cov or 0)
    )
    return Element(label, keys.demand, *capacity, anchorable=keys.demand.startswith("accel") and not anchored)


def _gate(name: str, keys: GateKeys) -> Gate:
    inputs = keys.all or keys.any or keys.of or ()
    label = keys.label or ("Whole hospital" if name == SURVIVAL else name.replace("_", " ").capitalize())
    return Gate(label, inputs, keys.at_least or (1 if keys.any else len(inputs)))


def _check_demands(tree: Tree, building: Building | None, file: str) -> None:
    known = [GROUND, *(building.demand_names if building else ())]
    cure = "Otherwise name a table of demands, or describe the [building]."
    refuse_if_any(
        [
            Problem(
                f'is a missing demand of "{name}"',
                f"{suggest(element.demand, known)} {cure}",
                file,
                value=element.demand,
            )
            for name, element in tree.elements.items()
            if element.demand not in known
        ]
    )


def _demand_columns(names: list[str]) -> list[NumberColumn]:
    # A drift typed in percent without its sign would be a hundred times too large, so drifts have a ceiling.
    demands = [
        NumberColumn(name, low=0, high=_LARGEST_DRIFT, share=True)
        if name.startswith("drift")
        else NumberColumn(name, low=0, high=1e9)
        for name in names
    ]
    return [NumberColumn(GROUND, low=0, above_low=True, high=10), *demands]


def _demand_table(table: Table) -> DemandTable:
    order = np.lexsort(tuple(table.numbers.values())[::-1])
    levels, starts = np.unique(table.numbers[GROUND][order], return_index=True)
    return DemandTable(
        levels, np.append(starts, len(order)), {name: values[order] for name, values in table.numbers.items()}
    )


def _assumptions(keys: FacilityKeys, building: BuildingKeys | None) -> tuple[Notice, ...]:
    """Worded for any hospital, so that a region lists each once."""
    no_plan, no_staffing = (
        keys.alpha is None and not keys.emergency_plan,
        keys.beta is None and not keys.staffing,
    )
    texts = []
    if no_plan or no_staffing:
        texts.append(f"An emergency plan or staffing that is not rated is taken as {DEFAULT_RATING}.")
    if keys.alpha is None or keys.beta is None:
        texts.append(
            "The factors for ratings of plans and staffing are our own, within the SYNER-G report's "
            "range. Staffing is lowest at night."
        )
    if not keys.surgery_hours:
        texts.append(f"An operation takes {DEFAULT_SURGERY_HOURS:g} hours unless a hospital says otherwise.")
    if building and not (
        building.storeys and building.typology and (building.design_level or "-" in building.typology)
    ):
        texts.append(
            "Unless described otherwise, a hospital has 3 storeys, a concrete frame of low seismic "
            "design, and nothing anchored."
        )
    if building and not keys.demands:
        texts.append(
            "Floor drifts and accelerations come from a simple model of the Hazus class, not from an "
            "analysis of the building."
        )
    return tuple(Notice("assumption", text) for text in texts)
