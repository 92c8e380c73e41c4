"""``quakebrief ida``"""

from dataclasses import asdict

from quakebrief.cli.output import print_json, print_notices, print_table, progress_bar
from quakebrief.presenting.records import texts
from quakebrief.structures.ida import analyse_structure


def run(file: str, as_json: bool) -> None:
    with progress_bar("Shaking the structure") as progress:
        result = analyse_structure(file, progress=progress)
    if as_json:
        print_json(
            {
                "states": {name: asdict(each) for name, each in result.states.items()},
                "warnings": texts(result.warnings),
            }
        )
        return
    print_table(
        f"Collapse capacity as SA({result.structure.period:g}), after each damage state",
        ["State", "Median, g", "Beta", "Ratio to intact", "Residual over peak drift"],
        [
            [name, *(f"{value:.2f}" for value in (each.median, each.beta, each.ratio, each.residual_share))]
            for name, each in result.states.items()
        ],
    )
    print_notices(result.warnings)
