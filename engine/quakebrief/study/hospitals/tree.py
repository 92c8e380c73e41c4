"""A fault tree, in terms of survival: a gate works when enough of its inputs do."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from graphlib import CycleError, TopologicalSorter

from quakebrief.core import InputError, Lognormal, Problem, refuse_if_any, suggest
from quakebrief.study.hospitals.members import Member

SURVIVAL = "survival"
GROUND = "pga_g"


@dataclass(frozen=True)
class LibraryItem:
    """The capacity of an entry in the element library."""

    name: str


@dataclass(frozen=True)
class StoreyLimit:
    """The drift at which the building's Hazus class reaches a damage state, times a ``factor``."""

    state: str
    factor: float = 1.0


@dataclass(frozen=True)
class Element:
    """Fails when its demand exceeds its capacity. Elements with one ``label`` are fixed together."""

    label: str
    demand: str
    capacity: Lognormal | LibraryItem | StoreyLimit | Member


@dataclass(frozen=True)
class Gate:
    label: str
    inputs: tuple[str, ...]
    needed: int


@dataclass(frozen=True, eq=False)
class Tree:
    """The hospital works if ``survival`` does, and each of ``theatres`` names a gate or an element."""

    elements: Mapping[str, Element]
    gates: Mapping[str, Gate]
    theatres: tuple[str, ...]

    @cached_property
    def gate_order(self) -> list[str]:
        """Every gate after its inputs."""
        order = TopologicalSorter({name: gate.inputs for name, gate in self.gates.items()}).static_order()
        return [name for name in order if name in self.gates]

    def label(self, name: str) -> str:
        return (self.gates[name] if name in self.gates else self.elements[name]).label

    def beneath(self, *tops: str) -> set[str]:
        """These names, and all that they depend on."""
        reached = set(tops)
        for name in reversed(self.gate_order):
            if name in reached:
                reached.update(self.gates[name].inputs)
        return reached


def check_tree(tree: Tree, file: str) -> None:
    """Refuse, by name, anything unknown, defined twice, repeated or circular."""
    known = [*tree.elements, *tree.gates]
    problems = [
        Problem("is both an element and a gate", "Rename one.", file, value=name)
        for name in tree.elements
        if name in tree.gates
    ]
    if SURVIVAL not in known:
        problems.append(Problem(f'there is no gate named "{SURVIVAL}"', "Add it under [gates].", file))
    users = {f'the gate "{name}"': gate.inputs for name, gate in tree.gates.items()} | {
        "theatres": tree.theatres
    }
    for user, inputs in users.items():
        for place, name in enumerate(inputs):
            if name not in known:
                problems.append(
                    Problem(
                        f"in {user} is neither an element nor a gate", suggest(name, known), file, value=name
                    )
                )
            elif name in inputs[:place] and user != "theatres":
                problems.append(Problem(f"is listed twice in {user}", "List it once.", file, value=name))
    refuse_if_any(problems)
    try:
        tree.beneath(SURVIVAL)
    except CycleError as error:
        cycle = " needs ".join(reversed(error.args[1]))
        raise InputError(
            f"the gates form a cycle: {cycle}", "Remove one of these links.", file=file
        ) from None
