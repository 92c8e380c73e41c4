"""``quakebrief brief`` and ``quakebrief drill``"""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from quakebrief.cli.options import DayOption, FieldsOption, PresetOption, SeedOption, StudyArgument
from quakebrief.core.defaults import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY

if TYPE_CHECKING:
    from quakebrief.casualties.results import Casualties

commands = typer.Typer()

LanguageOption = Annotated[str, typer.Option(help="en or es.")]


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
    from quakebrief.briefing.brief import briefing_pdf
    from quakebrief.cli.output import print_line
    from quakebrief.formats.export import write_file

    write_file(
        output,
        briefing_pdf(_simulated(study, preset, fields, seed), language=language, exercise=exercise, day=day),
    )
    print_line(f"Wrote {output}.")


@commands.command()
def drill(
    output: Annotated[Path, typer.Option(help="A new or empty folder for the pack.")],
    study: StudyArgument = DEFAULT_STUDY,
    percentile: Annotated[float, typer.Option(help="How bad the day is: 50, 84 or 95, say.")] = 50,
    language: LanguageOption = "en",
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
    preset: PresetOption = None,
) -> None:
    """One simulated earthquake to play: its event list and its cards."""
    from quakebrief.briefing.drill_pack import drill_files
    from quakebrief.cli.output import print_line, print_notices
    from quakebrief.drill.drill import make_drill
    from quakebrief.formats.export import check_empty, write_file

    check_empty(output)
    made = make_drill(_simulated(study, preset, fields, seed), percentile)
    for name, data in drill_files(made, language).items():
        write_file(output / name, data)
    print_line(
        f"Wrote {len(made.injects):,} events to {output}. Deaths in this drill: {made.totals['fatality']:,}."
    )
    print_notices(notice for notice in made.casualties.warnings if notice.kind == "caution")


def _simulated(source: str, preset: str | None, fields: int, seed: int) -> "Casualties":
    from quakebrief.casualties.simulation import simulate_casualties
    from quakebrief.cli.output import progress_bar
    from quakebrief.scenario.scenario import Scenario
    from quakebrief.study.loading import load_study

    study = Scenario(preset=preset).apply(load_study(source))
    with progress_bar("Simulating") as progress:
        return simulate_casualties(study, fields=fields, seed=seed, progress=progress)
