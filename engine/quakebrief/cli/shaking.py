"""``quakebrief shaking``"""

from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import presenting
from quakebrief.cli.options import (
    DataFolderOption,
    EventOption,
    JsonOption,
    ModelOption,
    PresetOption,
    StudyArgument,
    subject_of,
)
from quakebrief.cli.output import print_earthquake, print_notices, print_rows
from quakebrief.core import DEFAULT_STUDY

commands = typer.Typer()


@commands.command()
def shaking(
    study: StudyArgument = DEFAULT_STUDY,
    im: Annotated[str, typer.Option(help="PGA, or spectral acceleration such as SA(0.3).")] = "PGA",
    preset: PresetOption = None,
    model: ModelOption = None,
    event: EventOption = None,
    data_folder: DataFolderOption = None,
    as_json: JsonOption = False,
) -> None:
    """Median shaking and its scatter at each site."""
    subject = subject_of(study, preset, event, data_folder, model)
    result = qb.median_shaking(subject.study, im)
    if as_json:
        subject.print_json(presenting.shaking.shaking_record(result))
        return
    subject.print_event()
    print_earthquake(subject.study)
    print_rows(f"{result.im} from {result.source}", presenting.shaking.shaking_rows(result))
    print_notices(result.warnings)
