"""Derives the default capacity ratios. Run: python data/recipes/capacity_ratios.py"""

import csv
from pathlib import Path

from quakebrief.structures import back_to_back, falling_ratios, family_presets, simple_structure

STATES = ("slight", "moderate", "extensive", "complete")
# The lower of two rubble-stone curves credited to Orlacchio (2022), read second-hand. See SOURCES.md.
PUBLISHED = dict.fromkeys(
    ("unreinforced masonry", "reinforced masonry", "infilled or precast"), (0.86, 0.44, 0.17)
)
TARGET = Path(__file__).parents[1] / "quakebrief_data" / "aftershocks" / "capacity_ratios.csv"


def row(family: str, preset: dict[str, float]) -> list[object]:
    derived = falling_ratios(back_to_back(simple_structure(STATES, **preset)))
    kept = derived
    basis = "derived from an assumed oscillator under synthetic records"
    if family in PUBLISHED:
        kept = list(map(min, derived, PUBLISHED[family]))
        kept.append(kept[-1] * derived[-1] / derived[-2])
        basis = (
            "published for rubble stone, and kept because our analysis is less cautious; the last is scaled "
            "from them"
        )
    return [family, *(f"{ratio:.2f}" for ratio in (*kept, *derived)), basis]


if __name__ == "__main__":
    rows = [row(family, preset) for family, preset in family_presets().items()]
    with TARGET.open("w", newline="", encoding="utf-8") as file:
        headings = ["family", *STATES, *(f"derived_{state}" for state in STATES), "basis"]
        csv.writer(file, lineterminator="\n").writerows([headings, *rows])
