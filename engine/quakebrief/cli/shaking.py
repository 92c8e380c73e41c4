"""``quakebrief shaking``"""

from typing import Annotated

import typer

import quakebrief as qb
from quakebrief import presenting
from quakebrief.cli.options import JsonOption, PresetOption, StudyArgument, chosen_study
from quakebrief.cli.output import print_earthquake, print_json, print_notices, print_rows
from quakebrief.core import DEFAULT_STUDY

commands = typer.Typer()


@commands.command()
def shaking(
    study: StudyArgument = DEFAULT_STUDY,
    im: Annotated[str, typer.Option(help="PGA, or spectral acceleration such as SA(0.3).")] = "PGA",
    preset: PresetOption = None,
    as_json: JsonOption = False,
) -> None:
    """Median shaking and its scatter at each site."""
    chosen = chosen_study(study, preset)
    result = qb.median_shaking(chosen, im)
    if as_json:
        print_json(presenting.shaking.shaking_record(result))
        return
    print_earthquake(chosen)
    print_rows(f"{result.im} from {result.source}", presenting.shaking.shaking_rows(result))
    print_notices(result.warnings)
