"""Arguments and options that several commands share, and the study and the simulation that they ask for."""

from typing import TYPE_CHECKING

import quakebrief as qb
from quakebrief.cli.output import progress_bar

if TYPE_CHECKING:
    from quakebrief.casualties import Algorithm, Casualties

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

LanguageOption = Annotated[str, typer.Option(help="en or es.")]


def chosen_study(source: str, preset: str | None) -> "qb.Study":
    return qb.Scenario(preset=preset).apply(qb.load_study(source))


def simulated(
    source: str, preset: str | None, fields: int, seed: int, algorithm: "Algorithm" = "auto"
) -> "Casualties":
    study = chosen_study(source, preset)
    with progress_bar("Simulating") as progress:
        return qb.simulate_casualties(study, algorithm=algorithm, fields=fields, seed=seed, progress=progress)
