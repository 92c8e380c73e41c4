"""Buildings by tag. Worse tags are larger, and provisional ones are hollow."""

import numpy as np
import pydeck as pdk

from quakebrief.presenting.tagging import tag_words
from quakebrief.shaking.medians import study_rupture
from quakebrief.study.tagging.inspections import TAGS
from quakebrief.tagging.tags import Tags
from quakebrief_dashboard.common.map_dots import legend_html
from quakebrief_dashboard.common.maps import PIXELS, Deck, Extent, offline_deck, rupture_layers
from quakebrief_dashboard.common.text import map_label
from quakebrief_dashboard.tagging.charts import TAG_COLOURS

MOST_DOTS = 20_000


def tag_map(tags: Tags, height: int) -> tuple[Deck, str]:
    listed, rupture = tags.risk.listed, study_rupture(tags.risk.study)
    extent = Extent.around(listed.sites.lon, listed.sites.lat)
    positions, rows = extent.positions(listed.sites.lon, listed.sites.lat), []
    for row in np.lexsort((tags.in_force, ~tags.provisional))[-MOST_DOTS:].tolist():
        level, provisional = int(tags.in_force[row]), bool(tags.provisional[row])
        tip = f"{listed.buildings[row].label}\n{tag_words(TAGS[level])}{' (provisional)' * provisional}"
        colour = TAG_COLOURS[TAGS[level]]
        rows.append(
            {
                "at": positions[row],
                "line": colour,
                "fill": (*colour, 40 if provisional else 255),
                "size": 3 + 1.5 * level,
                "tip": map_label(tip),
            }
        )
    dots = pdk.Layer(
        "ScatterplotLayer",
        rows,
        id="buildings",
        get_position="at",
        get_fill_color="fill",
        get_line_color="line",
        get_radius="size",
        radius_units=PIXELS,
        stroked=True,
        get_line_width=1.5,
        line_width_units=PIXELS,
        pickable=True,
    )
    legend = legend_html(
        "Larger is worse; hollow is provisional",
        [(TAG_COLOURS[tag], tag) for tag in TAGS],
        rupture is not None,
    )
    return offline_deck([*rupture_layers(rupture, extent), dots], extent, height), legend
