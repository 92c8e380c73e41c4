"""``quakebrief ida``"""

from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import presenting
from quakebrief.cli.options import JsonOption
from quakebrief.cli.output import print_json, print_notices, print_rows, progress_bar

commands = typer.Typer()


@commands.command()
def ida(
    file: Annotated[str, typer.Argument(metavar="MODEL", help="A model file (.toml).")],
    as_json: JsonOption = False,
) -> None:
    """The collapse capacity that a structure keeps after each damage state."""
    with progress_bar("Shaking the structure") as progress:
        result = qb.analyse_structure(file, progress=progress)
    if as_json:
        print_json(presenting.structures.capacities_record(result))
        return
    title = f"Collapse capacity as SA({result.structure.period:g}), after each damage state"
    print_rows(title, presenting.structures.capacity_rows(result))
    print_notices(result.warnings)
