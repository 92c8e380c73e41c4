"""``quakebrief aftershocks``, ``tags`` and ``inspections``"""

from pathlib import Path

from quakebrief.aftershocks.forecast import forecast_aftershocks
from quakebrief.cli.output import print_basis, print_json, print_line, print_notices, print_rows, progress_bar
from quakebrief.presenting import tagging as words
from quakebrief.presenting.numbers import number
from quakebrief.scenario.scenario import Scenario
from quakebrief.study.loading import load_study
from quakebrief.tagging.risk import assess_buildings
from quakebrief.tagging.tags import tag_buildings
from quakebrief.workspace.database import InspectionStore

_MOST_ROWS = 40


def run_forecast(source: str, day: float, preset: str | None, as_json: bool) -> None:
    study = Scenario(preset=preset).apply(load_study(source))
    forecast = forecast_aftershocks(study, day)
    if as_json:
        print_json(words.forecast_record(forecast))
        return
    print_line(words.forecast_sentence(forecast, study.require_earthquake().magnitude), "bold")
    print_rows("The chance of at least one, and the median count (95% range)", words.forecast_rows(forecast))
    print_line(f"From {forecast.source}.")
    print_notices(forecast.warnings)


def run_tags(
    source: str, day: float, preset: str | None, event: str | None, folder: Path | None, as_json: bool
) -> None:
    study, store = Scenario(preset=preset).apply(load_study(source)), InspectionStore(folder)
    records = store.records(store.event(study.name, event)) if event else []
    with progress_bar("Finding the aftershock hazard") as progress:
        risk = assess_buildings(
            study, added=[each.building for each in records if each.building], progress=progress
        )
    tags = tag_buildings(risk, day, [each.inspection for each in records])
    if as_json:
        print_json(words.tags_record(tags))
        return
    print_line(words.tags_headline(tags), "bold")
    rows = [
        {
            name: number(value, places=2) if isinstance(value, float) else str(value)
            for name, value in row.items()
        }
        for row in words.tag_rows(tags, enumerate(tags.inspection_order[:_MOST_ROWS], 1))
    ]
    print_rows(f"The first {len(rows)} to inspect; --json lists all. A tag is advice to the inspector", rows)
    print_basis(study, tags.warnings, words.LEFT_OUT)


def run_inspections(
    source: str, event: str | None, add: Path | None, export: Path | None, folder: Path | None
) -> None:
    from quakebrief.formats.export import csv_bytes, write_file
    from quakebrief.formats.folders import DiskFolder
    from quakebrief.workspace.exchange import import_records, records_table

    study, store = load_study(source), InspectionStore(folder)
    if add:
        default = store.event(study.name, event) if event else None
        imported, count = import_records(
            store, study, DiskFolder(add.parent).read(add.name), add.name, default
        )
        print_line(f"Added {count:,} new records to {imported.name}.")
    if export:
        chosen = store.event(study.name, event or "")
        write_file(export, csv_bytes(records_table(chosen, store.records(chosen))))
    rows = [
        {
            "Event": each.name,
            "Kind": "real" if each.is_real else "drill",
            "Records": f"{len(store.records(each)):,}",
        }
        for each in store.events(study.name)
    ]
    print_rows(study.name, rows)
    print_line(f"Inspections are kept in {store.path}.")
