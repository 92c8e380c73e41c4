"""There has just been an earthquake, or might be one. Where, and how large?"""

from quakebrief_dashboard.common.sections import show_headline, show_tabs
from quakebrief_dashboard.earthquake import origins

show_headline("Say where an earthquake is and how large, and get its toll town by town.")
show_tabs(
    "origin_tab",
    {
        "A magnitude and a place": origins.ask_for_place,
        "A ShakeMap file": origins.ask_for_files,
        "A USGS id": origins.ask_for_id,
    },
)
