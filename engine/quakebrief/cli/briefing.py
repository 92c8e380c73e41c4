"""``quakebrief brief``"""

from pathlib import Path
from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import formats
from quakebrief.cli.options import (
    DayOption,
    FieldsOption,
    LanguageOption,
    PresetOption,
    SeedOption,
    StudyArgument,
    simulated,
)
from quakebrief.cli.output import print_line
from quakebrief.core import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY

commands = typer.Typer()


@commands.command()
def brief(
    output: Annotated[Path, typer.Option(help="The PDF file to write.")],
    study: StudyArgument = DEFAULT_STUDY,
    language: LanguageOption = "en",
    exercise: Annotated[bool, typer.Option("--exercise", help="Mark it EXERCISE.")] = False,
    day: DayOption = 1,
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
    preset: PresetOption = None,
) -> None:
    """A one-page briefing, with an annex."""
    result = simulated(study, preset, fields, seed)
    formats.write_file(output, qb.briefing_pdf(result, language=language, exercise=exercise, day=day))
    print_line(f"Wrote {output}.")
