"""The options of the commands that fit curves."""

from pathlib import Path
from typing import Annotated

import typer

from quakebrief.cli.options import JsonOption

commands = typer.Typer()


@commands.command()
def fit(
    survey: Annotated[Path, typer.Argument(help="A survey table: one row a building, or binned.")],
    im: Annotated[
        list[str] | None, typer.Option(help="The intensity's column; twice for a bin's edges.")
    ] = None,
    state: Annotated[str | None, typer.Option(help="The damage state's column.")] = None,
    by: Annotated[str | None, typer.Option(help="Fit each class in this column apart.")] = None,
    form: Annotated[str | None, typer.Option(help="buildings, counts or exceedance.")] = None,
    columns: Annotated[
        str, typer.Option(help="A binned survey's columns of damage, with commas between.")
    ] = "",
    total: Annotated[str | None, typer.Option(help="The column with each row's number of buildings.")] = None,
    order: Annotated[str, typer.Option(help="The states from mildest to worst, with commas between.")] = "",
    prior: Annotated[str, typer.Option(help="default or computefrag.")] = "default",
    method: Annotated[str, typer.Option(help="quadrature or mcmc.")] = "quadrature",
    widen: Annotated[bool, typer.Option("--widen", help="Widen the bands of overdispersed data.")] = False,
    losses: Annotated[
        str | None, typer.Option(help="A consequence preset, or losses like '0 0.1-0.3 1'.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option(help="Write the curves: NRML if it ends in .xml, else CSV.")
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """Fit fragility curves to a damage survey."""
    from quakebrief.cli.fitting import run_fit
    from quakebrief.study.surveys.survey import load_survey

    table = load_survey(
        survey,
        im=tuple(im or ()),
        state=state,
        by=by,
        form=form,
        columns=_listed(columns),
        total=total,
        order=_listed(order),
    )
    run_fit(table, prior, method, widen, losses, output, as_json)


@commands.command()
def experts(
    file: Annotated[
        Path | None, typer.Argument(help="Columns: expert, intensity, collapse_probability.")
    ] = None,
    observed: Annotated[
        list[Path] | None, typer.Option(help="Field observations; repeat it as more arrive.")
    ] = None,
    library: Annotated[str | None, typer.Option(help="A built-in entry, in place of a file.")] = None,
    ems98: Annotated[str | None, typer.Option(help="A structure type, or classes like 'A=5 B=95'.")] = None,
    binomial: Annotated[
        bool, typer.Option("--binomial", help="Update by counts where fractions are given too.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Pool experts' estimates of collapse, and update them with observations."""
    from quakebrief.cli.fitting import run_experts
    from quakebrief.fragility.ems98 import parse_memberships
    from quakebrief.fragility.experts import weigh_judgement

    classes = parse_memberships(ems98.split()) if ems98 else None
    run_experts(
        weigh_judgement(file, observed=observed or (), library=library, ems98=classes, binomial=binomial),
        as_json,
    )


@commands.command()
def ems98(
    classes: Annotated[
        list[str], typer.Argument(help="Percentages like A=5 B=95, or a structure type like adobe.")
    ],
    as_json: JsonOption = False,
) -> None:
    """The range of collapse that the EMS-98 scale implies."""
    from quakebrief.cli.fitting import run_ems98

    run_ems98(classes, as_json)


def _listed(text: str) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, text.split(","))))
