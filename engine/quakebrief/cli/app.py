"""The commands, and the one place where bad input becomes a message and exit status 2."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from quakebrief.cli import briefing, fragility
from quakebrief.cli.options import (
    DataFolderOption,
    DayOption,
    EventOption,
    FieldsOption,
    JsonOption,
    PresetOption,
    SeedOption,
    StudyArgument,
)
from quakebrief.core.defaults import DEFAULT_FIELDS, DEFAULT_SEED, DEFAULT_STUDY
from quakebrief.core.errors import InputError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(briefing.commands)
app.add_typer(fragility.commands)


@app.command()
def shaking(
    study: StudyArgument = DEFAULT_STUDY,
    im: Annotated[str, typer.Option(help="PGA, or spectral acceleration such as SA(0.3).")] = "PGA",
    preset: PresetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Median shaking and its scatter at each site."""
    from quakebrief.cli.shaking import run

    run(study, im, preset, as_json)


@app.command()
def casualties(
    study: StudyArgument = DEFAULT_STUDY,
    algorithm: Annotated[str, typer.Option(help="1 (each building), 2 (normal), or auto.")] = "auto",
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
    preset: PresetOption = None,
    output: Annotated[
        Path | None, typer.Option(help="Also write the areas to a .csv or .geojson file.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Who is hurt, and where."""
    from quakebrief.cli.casualties import run

    run(study, algorithm, fields, seed, preset, output, as_json)


@app.command()
def hospitals(
    study: StudyArgument = DEFAULT_STUDY,
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
    preset: PresetOption = None,
    anchor: Annotated[bool, typer.Option("--anchor", help="Anchor all equipment.")] = False,
    improve_plans: Annotated[
        bool, typer.Option("--improve-plans", help="Make every plan excellent.")
    ] = False,
    field_theatres: Annotated[int, typer.Option(help="Add this many, where they help most.")] = 0,
    transfers: Annotated[
        bool, typer.Option("--transfers", help="Move patients to hospitals with room.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Whether the region's hospitals can cope."""
    from quakebrief.cli.hospitals import run
    from quakebrief.hospitals.region import Measures

    measures = Measures(
        anchor=anchor, improve_plans=improve_plans, field_theatres=field_theatres, transfers=transfers
    )
    run(study, measures, fields, seed, preset, as_json)


@app.command()
def facility(
    file: Annotated[str, typer.Argument(metavar="FILE", help="A facility file (.toml).")],
    study: Annotated[
        str | None, typer.Option(help="A study to fit the catchment's casualty curve to.")
    ] = None,
    time_of_day: Annotated[str, typer.Option(help="For the staffing: night, day or commute.")] = "night",
    pga: Annotated[float | None, typer.Option(help="The PGA in g at which elements are ranked.")] = None,
    seed: SeedOption = DEFAULT_SEED,
    as_json: JsonOption = False,
) -> None:
    """One hospital against the shaking, and its weakest elements."""
    from quakebrief.cli.facility import run

    run(file, study, time_of_day, pga, seed, as_json)


@app.command()
def aftershocks(
    study: StudyArgument = DEFAULT_STUDY,
    day: DayOption = 0,
    preset: PresetOption = None,
    as_json: JsonOption = False,
) -> None:
    """The aftershock forecast for a day, a week, a month and a year."""
    from quakebrief.cli.tagging import run_forecast

    run_forecast(study, day, preset, as_json)


@app.command()
def tags(
    study: StudyArgument = DEFAULT_STUDY,
    day: DayOption = 0,
    preset: PresetOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """Each building's tag, and the days on which it turns yellow and green."""
    from quakebrief.cli.tagging import run_tags

    run_tags(study, day, preset, event, data_folder, as_json)


@app.command()
def inspections(
    study: StudyArgument = DEFAULT_STUDY,
    event: EventOption = None,
    add: Annotated[Path | None, typer.Option("--import", help="Add the records in this table.")] = None,
    export: Annotated[Path | None, typer.Option(help="Write the event's records to this CSV file.")] = None,
    data_folder: DataFolderOption = None,
) -> None:
    """List a study's events, and import or export their saved inspections."""
    from quakebrief.cli.tagging import run_inspections

    run_inspections(study, event, add, export, data_folder)


@app.command()
def ida(
    file: Annotated[str, typer.Argument(metavar="MODEL", help="A model file (.toml).")],
    as_json: JsonOption = False,
) -> None:
    """The collapse capacity that a structure keeps after each damage state."""
    from quakebrief.cli.structures import run

    run(file, as_json)


@app.command()
def sweep(
    study: StudyArgument,
    scenarios: Annotated[Path, typer.Argument(help="A table with a row for each scenario.")],
    output: Annotated[Path, typer.Option(help="The CSV file to write.")],
    scheduler: Annotated[str | None, typer.Option(help="A Dask scheduler's address.")] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Local processes. By default, one a core.")
    ] = None,
    fields: FieldsOption = DEFAULT_FIELDS,
    seed: SeedOption = DEFAULT_SEED,
) -> None:
    """Casualties and hospitals for many scenarios. An interrupted sweep resumes."""
    from quakebrief.cli.output import print_line, progress_bar
    from quakebrief.scenario.sweep import run_sweep
    from quakebrief.study.loading import load_study

    with progress_bar("Sweeping") as progress:
        rows = run_sweep(
            load_study(study),
            scenarios,
            output,
            fields=fields,
            seed=seed,
            workers=workers,
            scheduler=scheduler,
            progress=progress,
        )
    print_line(f"Wrote {len(rows):,} rows to {output}.")


@app.command()
def new(
    city: Annotated[str, typer.Argument(help="A town of 5,000 people or more.")],
    output: Annotated[Path, typer.Option(help="A new folder, or a .zip file.")],
    country: Annotated[str | None, typer.Option(help="Its country's two-letter code.")] = None,
) -> None:
    """Make a rough first study of any city."""
    from quakebrief.atlas.first_model import new_study
    from quakebrief.cli.output import print_line, print_notices
    from quakebrief.study.saving import save_study

    study = new_study(city, country)
    save_study(study, output)
    print_line(
        f"Wrote {study.name} to {output}. Edit its placeholder earthquake, then run: quakebrief dashboard {output}"
    )
    print_notices(study.warnings)


def run_app(arguments: Sequence[str] | None = None) -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # A console's code page may lack a place name's letters.
    try:
        app(arguments, prog_name="quakebrief")
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(2)
