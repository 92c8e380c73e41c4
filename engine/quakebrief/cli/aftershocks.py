"""``quakebrief aftershocks``"""

import typer

import quakebrief as qb
from quakebrief import presenting
from quakebrief.cli.options import (
    DataFolderOption,
    DayOption,
    EventOption,
    JsonOption,
    PresetOption,
    StudyArgument,
    subject_of,
)
from quakebrief.cli.output import print_line, print_notices, print_rows
from quakebrief.core import DEFAULT_STUDY

commands = typer.Typer()


@commands.command()
def aftershocks(
    study: StudyArgument = DEFAULT_STUDY,
    day: DayOption = None,
    preset: PresetOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """The aftershock forecast for a day, a week, a month and a year."""
    words = presenting.aftershocks
    subject = subject_of(study, preset, event, data_folder)
    forecast = qb.forecast_aftershocks(subject.study, subject.day(day))
    if as_json:
        subject.print_json(words.forecast_record(forecast))
        return
    subject.print_event()
    print_line(words.forecast_sentence(forecast), "bold")
    print_rows("The chance of at least one, and the median count (95% range)", words.forecast_rows(forecast))
    print_line(f"From {forecast.source}.")
    print_notices(forecast.warnings)
