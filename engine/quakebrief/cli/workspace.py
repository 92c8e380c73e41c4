"""``quakebrief inspections``"""

from pathlib import Path
from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import formats
from quakebrief.cli.options import DataFolderOption, EventOption, StudyArgument
from quakebrief.cli.output import print_line, print_rows
from quakebrief.core import DEFAULT_STUDY

commands = typer.Typer()


@commands.command()
def inspections(
    study: StudyArgument = DEFAULT_STUDY,
    event: EventOption = None,
    add: Annotated[Path | None, typer.Option("--import", help="Add the records in this table.")] = None,
    export: Annotated[Path | None, typer.Option(help="Write the event's records to this CSV file.")] = None,
    data_folder: DataFolderOption = None,
) -> None:
    """List a study's events, and import or export their saved inspections."""
    from quakebrief.workspace import InspectionStore, import_records, records_table

    loaded = qb.load_study(study)
    store = InspectionStore(data_folder)
    if add:
        default = store.event(loaded.name, event) if event else None
        imported, count = import_records(store, loaded, formats.read_file(add), add.name, default)
        print_line(f"Added {count:,} new record{'s' * (count != 1)} to {imported.name}.")
    if export:
        chosen = store.event(loaded.name, event or "")
        formats.write_file(export, formats.csv_bytes(records_table(chosen, store.records(chosen))))
    rows = [
        {
            "Event": each.name,
            "Kind": "real" if each.is_real else "drill",
            "Records": f"{len(store.records(each)):,}",
        }
        for each in store.events(loaded.name)
    ]
    print_rows(loaded.name, rows)
    print_line(f"Inspections are kept in {store.path}.")
