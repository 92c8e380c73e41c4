"""When each theatre can be used again. Every rate here is assumed."""

import math

import numpy as np

from quakebrief.core import Floats, random_stream
from quakebrief.formats import bundled_table
from quakebrief.hospitals.capacity import Outcome
from quakebrief.study import SURVIVAL, Element, LibraryItem


def return_hours(outcome: Outcome, name: str, seed: int) -> tuple[Floats, Floats]:
    """When a hospital works, by simulation; and when each theatre can be used, by theatre and simulation.

    It is 0 for what never stopped, and infinite for what is not mended. A gate is back once enough of its inputs are.
    """
    tree = outcome.tree
    random = random_stream(seed, f"repairs {name}")
    hours = {}
    for part, element in sorted(tree.elements.items()):
        works = outcome.works[part]
        halvings = random.standard_exponential(len(works)) / math.log(2)
        hours[part] = np.where(works, 0, 24 * half_back_days(element) * halvings)
    for part in tree.gate_order:
        gate = tree.gates[part]
        hours[part] = np.sort([hours[each] for each in gate.inputs], axis=0)[gate.needed - 1]
    theatres = np.reshape([hours[each] for each in tree.theatres], (-1, len(hours[SURVIVAL])))
    return hours[SURVIVAL], np.maximum(theatres, hours[SURVIVAL])


def half_back_days(element: Element) -> float:
    """How long half of such failures last. What may be structure is never mended.

    >>> half_back_days(Element("Lifts", "pga_g", LibraryItem("lift")))
    7.0
    """
    kind = "equipment" if element.demand.startswith("accel") else ""
    if isinstance(element.capacity, LibraryItem):
        kind = element.capacity.name
    table = bundled_table("hospitals/recovery_assumed.csv", "element")
    rows = zip(table.texts["element"], table.numbers["half_back_days"].tolist(), strict=True)
    return next((days for start, days in rows if kind.startswith(start)), math.inf)
