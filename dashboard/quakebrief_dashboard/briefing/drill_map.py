"""What the players of a drill know so far."""

import numpy as np
import pydeck as pdk

from quakebrief.briefing import Wording, message
from quakebrief.drill import HOURS, Drill, HospitalState, Inject
from quakebrief.presenting.maps import class_breaks, class_entries
from quakebrief_dashboard.common.map_dots import class_layer, dot_radius_m, legend_html
from quakebrief_dashboard.common.maps import PIXELS, RUPTURE_BLUE, Deck, Extent, offline_deck
from quakebrief_dashboard.common.text import map_label

_WORKING = (29, 122, 62)
_CLOSED = (20, 20, 20)


def drill_map(drill: Drill, hour: float, words: Wording, height: int) -> tuple[Deck, str]:
    """The map and its legend. The classes are those of the final toll, so that they hold still as the clock runs."""
    sites = drill.casualties.study.require_exposure().sites
    known = drill.hurt_by_district(hour)
    now = np.array(list(known.values()))
    final = np.array(list(drill.hurt_by_district(HOURS).values()))
    lon = np.array([each.lon for each in drill.districts])
    lat = np.array([each.lat for each in drill.districts])
    extent = Extent.around(sites.lon, sites.lat)
    breaks = class_breaks(final, 1)
    tips = [f"{each.name}: {words.count(known[each.name])}" for each in drill.districts]
    dots = class_layer(extent.positions(lon, lat), now, tips, breaks, 2 * dot_radius_m(sites))
    marks = [
        _mark(each, extent, words) for each in drill.so_far(hour) if each.kind in ("hospital", "aftershock")
    ]
    others = pdk.Layer(
        "ScatterplotLayer",
        marks,
        id="marks",
        get_position="at",
        get_fill_color="colour",
        get_radius=4,
        radius_units=PIXELS,
        pickable=True,
    )
    entries = [(colour, words.number(label)) for colour, label in class_entries(breaks)]
    entries += [
        (colour, f"{words('hospitals.name')}: {words(key).lower()}")
        for colour, key in ((_WORKING, "drill.working"), (_CLOSED, "drill.closed"))
    ]
    entries.append((RUPTURE_BLUE, words("drill.shock")))
    return offline_deck([dots, others], extent, height), legend_html(words("areas.map_drill"), entries, False)


def _mark(inject: Inject, extent: Extent, words: Wording) -> dict[str, object]:
    subject = inject.subject
    colour = (
        (_WORKING if subject.working else _CLOSED) if isinstance(subject, HospitalState) else RUPTURE_BLUE
    )
    tip = map_label(f"{getattr(subject, 'name', '')}\n{message(inject, words)}".strip())
    return {
        "at": extent.positions(np.array([subject.lon]), np.array([subject.lat]))[0],
        "colour": colour,
        "tip": tip,
    }
