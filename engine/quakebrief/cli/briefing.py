"""``quakebrief brief``"""

from pathlib import Path
from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import formats
from quakebrief.cli.options import (
    CalibrationOption,
    DataFolderOption,
    DayOption,
    EventOption,
    FieldsOption,
    LanguageOption,
    LibraryRatesOption,
    ModelOption,
    PresetOption,
    SeedOption,
    StudyArgument,
    simulated,
    subject_of,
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
    day: DayOption = None,
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
    preset: PresetOption = None,
    model: ModelOption = None,
    library_rates: LibraryRatesOption = False,
    calibration: CalibrationOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
) -> None:
    """A one-page briefing, with an annex."""
    subject = subject_of(study, preset, event, data_folder, model, library_rates)
    result = simulated(subject, fields, seed, calibration)
    pdf = qb.briefing_pdf(
        result, language=language, exercise=exercise, day=subject.day(day, 1), event=subject.event
    )
    formats.write_file(output, pdf)
    subject.print_event()
    print_line(f"Wrote {output}.")
