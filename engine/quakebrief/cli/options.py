"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

StudyArgument = Annotated[
    str,
    typer.Argument(
        metavar="STUDY", help="A study's folder, .toml, .zip or OpenQuake job.ini, or a built-in name."
    ),
]
PresetOption = Annotated[str | None, typer.Option(help="One of the study's named earthquakes.")]
FieldsOption = Annotated[int, typer.Option(help="How many times the earthquake is simulated.")]
SeedOption = Annotated[int, typer.Option(help="The same seed gives the same numbers.")]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object, unrounded.")]
DayOption = Annotated[float, typer.Option(help="Days after the mainshock.")]
EventOption = Annotated[str | None, typer.Option(help="The named event whose saved inspections to use.")]
DataFolderOption = Annotated[
    Path | None, typer.Option(help="Where inspections are kept. By default, your data folder.")
]
