"""``quakebrief aftershocks``"""

import typer

import quakebrief as qb
from quakebrief import presenting
from quakebrief.cli.options import DayOption, JsonOption, PresetOption, StudyArgument, chosen_study
from quakebrief.cli.output import print_json, print_line, print_notices, print_rows
from quakebrief.core import DEFAULT_STUDY

commands = typer.Typer()


@commands.command()
def aftershocks(
    study: StudyArgument = DEFAULT_STUDY,
    day: DayOption = 0,
    preset: PresetOption = None,
    as_json: JsonOption = False,
) -> None:
    """The aftershock forecast for a day, a week, a month and a year."""
    words = presenting.aftershocks
    chosen = chosen_study(study, preset)
    forecast = qb.forecast_aftershocks(chosen, day)
    if as_json:
        print_json(words.forecast_record(forecast))
        return
    print_line(words.forecast_sentence(forecast), "bold")
    print_rows("The chance of at least one, and the median count (95% range)", words.forecast_rows(forecast))
    print_line(f"From {forecast.source}.")
    print_notices(forecast.warnings)
