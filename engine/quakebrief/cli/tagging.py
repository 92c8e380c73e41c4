"""``quakebrief tags``"""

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
    chosen_study,
)
from quakebrief.cli.output import print_basis, print_json, print_line, print_rows, progress_bar
from quakebrief.core import DEFAULT_STUDY

commands = typer.Typer()
_MOST_ROWS = 40


@commands.command()
def tags(
    study: StudyArgument = DEFAULT_STUDY,
    day: DayOption = 0,
    preset: PresetOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """Each building's tag, and the days on which it turns yellow and green."""
    from quakebrief.workspace import InspectionStore

    words = presenting.tagging
    chosen = chosen_study(study, preset)
    store = InspectionStore(data_folder)
    records = store.records(store.event(chosen.name, event)) if event else []
    added = [each.building for each in records if each.building]
    with progress_bar("Finding the aftershock hazard") as progress:
        risk = qb.assess_buildings(chosen, added=added, progress=progress)
    result = qb.tag_buildings(risk, day, [each.inspection for each in records])
    if as_json:
        print_json(words.tags_record(result))
        return
    first = words.tag_rows(result, words.inspection_list(result)[:_MOST_ROWS])
    rows = [{heading: _rounded(cell) for heading, cell in row.items()} for row in first]
    print_line(words.tags_headline(result), "bold")
    print_rows(f"The first {len(rows)} to inspect; --json lists all. A tag is advice to the inspector", rows)
    print_basis(chosen, result.warnings, words.LEFT_OUT)


def _rounded(cell: object) -> object:
    return presenting.numbers.number(cell, places=2) if isinstance(cell, float) else cell
