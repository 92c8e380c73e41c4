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
# The rest are in the JSON. A terminal has no room for them.
_COLUMNS = ("Order", "Id", "Name", "Priority", "Tag", "Status", "Chance of red", "Chance of yellow")
_DATE_COLUMNS = ("Advice yellow from", "Advice green from", "Advisory ends")


@commands.command()
def tags(
    study: StudyArgument = DEFAULT_STUDY,
    day: DayOption = 0,
    preset: PresetOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """What inspectors should expect to post, where to go first, and each building's tag and dates."""
    from quakebrief.workspace import InspectionStore, added_buildings, tag_event

    words = presenting.tagging
    chosen = chosen_study(study, preset)
    store = InspectionStore(data_folder)
    named = store.event(chosen.name, event) if event else None
    records = store.records(named) if named else []
    with progress_bar("Finding the aftershock hazard") as progress:
        risk = qb.assess_buildings(chosen, added=added_buildings(records), progress=progress)
    result = tag_event(risk, day, named, records)
    if as_json:
        print_json(words.tags_record(result))
        return
    clock = words.Clock(result.origin, words.local_zone(chosen))
    first = words.tag_rows(result, words.inspection_list(result)[:_MOST_ROWS], clock)
    used = [
        heading
        for heading in (*_COLUMNS, *_DATE_COLUMNS)
        if any(row[heading] not in ("", None) for row in first)
    ]
    print_line(words.tags_headline(result), "bold")
    if words.waiting_count(result):
        spans = "; ".join(f"{tag} {each.span}" for tag, each in words.expected_counts(result).items())
        print_line(
            f"Those are means. Their ranges: {spans}. A building that is not inspected is not cleared."
        )
    for sentence in filter(None, (words.so_far_sentence(result), *words.alarms(result))):
        print_line(sentence)
    print_rows(
        f"The first {len(first)} to inspect; --json lists all. A tag is advice to the inspector",
        [{heading: _rounded(row[heading]) for heading in used} for row in first],
    )
    print_basis(chosen, result.warnings, words.LEFT_OUT)


def _rounded(cell: object) -> object:
    return presenting.numbers.chance(cell) if isinstance(cell, float) else cell or ""
