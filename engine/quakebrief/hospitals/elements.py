"""How strong each element of a hospital is, with and without anchors."""

from dataclasses import replace

from quakebrief.core import Lognormal
from quakebrief.hospitals.concrete import member_capacity
from quakebrief.study import Element, Facility, LibraryItem, StoreyLimit, element_library, hazus_drifts

# Table 3's ratio between special and general buildings. Applying it to other equipment is our assumption.
ANCHORING_FACTOR = 1.5
_STRUCTURE_BETA = 0.3  # Assumed.


def element_capacity(element: Element, facility: Facility) -> Lognormal:
    """The capacity, in the unit of the element's demand."""
    given = element.capacity
    if isinstance(given, LibraryItem):
        return library_capacity(given.name, anchored=facility.is_anchored or facility.anchors_added)
    if isinstance(given, StoreyLimit):
        assert facility.building is not None  # Only a building's generic tree has storeys.
        return Lognormal(
            given.factor * hazus_drifts(facility.building.hazus_class)[given.state], _STRUCTURE_BETA
        )
    if not isinstance(given, Lognormal):
        return member_capacity(given)
    # A capacity from the user's own file already counts any anchors that the building has.
    is_loose = element.demand.startswith("accel") and not facility.is_anchored
    return _anchored(given) if is_loose and facility.anchors_added else given


def library_capacity(name: str, anchored: bool) -> Lognormal:
    entry = element_library()[name]
    if name.startswith("equipment_"):  # The one table that is given for anchored items.
        loose = replace(entry.capacity, median=entry.capacity.median / ANCHORING_FACTOR)
        return _anchored(loose) if anchored else loose
    return _anchored(entry.capacity) if anchored and entry.anchorable else entry.capacity


def _anchored(capacity: Lognormal) -> Lognormal:
    return replace(capacity, median=capacity.median * ANCHORING_FACTOR)
