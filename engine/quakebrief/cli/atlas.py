"""``quakebrief new``"""

from pathlib import Path
from typing import Annotated

import typer

import quakebrief as qb
from quakebrief.cli.output import print_line, print_notices

commands = typer.Typer()


@commands.command()
def new(
    city: Annotated[str, typer.Argument(help="A town of 5,000 people or more.")],
    output: Annotated[Path, typer.Option(help="A new folder, or a .zip file.")],
    country: Annotated[str | None, typer.Option(help="Its country's two-letter code.")] = None,
) -> None:
    """Make a rough first study of any city."""
    study = qb.new_study(city, country)
    qb.save_study(study, output)
    print_line(
        f"Wrote {study.name} to {output}. Edit its placeholder earthquake, then run: quakebrief dashboard {output}"
    )
    print_notices(study.warnings)
