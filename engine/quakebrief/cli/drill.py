"""``quakebrief drill``"""

from pathlib import Path
from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import formats
from quakebrief.cli.options import (
    CalibrationOption,
    DataFolderOption,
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
from quakebrief.cli.output import print_line, print_notices
from quakebrief.core import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY, cautions_among

commands = typer.Typer()


@commands.command()
def drill(
    output: Annotated[Path, typer.Option(help="A new or empty folder for the pack.")],
    study: StudyArgument = DEFAULT_STUDY,
    percentile: Annotated[float, typer.Option(help="How bad the day is: 50, 84 or 95, say.")] = 50,
    language: LanguageOption = "en",
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
    preset: PresetOption = None,
    model: ModelOption = None,
    library_rates: LibraryRatesOption = False,
    calibration: CalibrationOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
) -> None:
    """One simulated earthquake to play: its event list and its cards."""
    formats.check_empty(output)
    subject = subject_of(study, preset, event, data_folder, model, library_rates)
    subject.print_event()
    made = qb.make_drill(simulated(subject, fields, seed, calibration), percentile)
    for name, data in qb.drill_files(made, language).items():
        formats.write_file(output / name, data)
    print_line(
        f"Wrote {len(made.injects):,} events to {output}. Deaths in this drill: {made.totals['fatality']:,}."
    )
    print_notices(cautions_among(made.warnings))
