"""A survey as counts: for each class, the buildings in each state at each intensity."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import get_args

import numpy as np

from quakebrief.core import (
    Floats,
    InputError,
    Integers,
    Notice,
    Problem,
    refuse_if_any,
    suggest,
    sum_by,
    warnings_of,
)
from quakebrief.formats import Column, NumberColumn, Table, read_file, table_at
from quakebrief.study.surveys.states import is_state, number_states
from quakebrief.study.surveys.survey_file import Form, Layout, SurveyFile

ALL = "all"
_MOST_STATES = 20
_MOST_CLASSES = 200


@dataclass(frozen=True, eq=False)
class Counts:
    """``buildings`` runs over the distinct intensities, then over the ``states`` that occur."""

    im: Floats
    states: tuple[int, ...]
    buildings: Floats


@dataclass(frozen=True, eq=False)
class Survey:
    file: str
    layout: Layout
    labels: dict[int, str]
    classes: dict[str, Counts]
    warnings: tuple[Notice, ...]

    @property
    def measure_name(self) -> str:
        return self.layout.im[0] if len(self.layout.im) == 1 else " to ".join(self.layout.im)


def load_survey(
    path: str | Path,
    *,
    im: str | tuple[str, ...] = (),
    state: str | None = None,
    by: str | None = None,
    form: str | None = None,
    columns: tuple[str, ...] = (),
    total: str | None = None,
    order: tuple[str, ...] = (),
) -> Survey:
    """Read a damage survey, for ``fit_survey``.

    Start with the path alone, and print the result's ``layout``: it says what was guessed. Then name any column
    that was guessed wrongly. The intensity keeps the file's own unit, and so do the fitted curves.

    Parameters
    ----------
    path : str or Path
        A CSV file or a workbook.
    im : str or (str, str), optional
        The intensity's column; or the two columns of a bin's edges, whose middle is used.
    state : str, optional
        The damage state's column, where a row is a building.
    by : str, optional
        A column of building classes, each of which is then fitted by itself. It is never guessed. Give it
        whenever the survey mixes weak and strong buildings.
    form : str, optional
        ``buildings`` for a state in each row, ``counts`` for a column of buildings in each state, or
        ``exceedance`` for a column of those in each state or worse.
    columns : tuple of str, optional
        Those columns of damage, mildest first.
    total : str, optional
        The column with each row's number of buildings. Shares and ``exceedance`` need it.
    order : tuple of str, optional
        The states from mildest to worst, where their names do not say.

    Returns
    -------
    Survey
        With ``classes``, ``labels``, ``layout`` and ``warnings``.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "seen.csv").write_text("PGA,damage\\n0.1,none\\n0.3,slight\\n0.6,heavy")
    ...     print(load_survey(f"{folder}/seen.csv").layout)
    intensity in PGA; damage state in damage
    """
    file = SurveyFile(read_file(path), Path(path).name)
    if form is not None and form not in get_args(Form):
        raise InputError("is not a form of survey", suggest(form, get_args(Form)), value=form)
    layout = file.guess(
        tuple(map(file.column, (im,) if isinstance(im, str) else im)), state and file.column(state)
    )
    chosen = next(
        (each for each in get_args(Form) if each == form),
        "exceedance" if columns and layout.form == "buildings" else layout.form,
    )
    layout = replace(
        layout,
        form=chosen,
        by=by and file.column(by),
        order=order,
        columns=tuple(map(file.column, columns)) or layout.columns,
        total=file.column(total) if total else layout.total,
    )
    survey = read_survey(file, layout)
    notices = []
    if not im and len(rivals := file.measure_candidates()) > len(layout.im):
        notices.append(
            Notice(
                "caution", f"Several columns could be the intensity ({', '.join(rivals)}). Choose with --im."
            )
        )
    if by is None and (candidate := file.class_candidate()):
        notices.append(
            Notice(
                "caution", f'All buildings are fitted together. To fit each class, add --by "{candidate}".'
            )
        )
    return replace(survey, warnings=warnings_of(survey, notices))


def read_survey(file: SurveyFile, layout: Layout) -> Survey:
    table = table_at(
        file.sheet,
        file.start,
        {column: file.places[column.name] for column in _columns(file, layout)},
        file.name,
    )
    im = np.mean([table.numbers[name] for name in layout.im], axis=0)
    numbers, buildings = _by_state(table, layout)
    states = sorted(set(numbers.values()))
    refuse_if_any(
        [
            table.problem(
                row,
                layout.im[-1],
                "is the intensity at a damaged building",
                "Nothing is damaged at 0: correct or remove the row.",
            )
            for row in np.flatnonzero((im == 0) & (buildings @ np.array(states) > 0)).tolist()
        ]
    )
    notices = []
    if dropped := buildings[im == 0].sum():
        text = f"{dropped:,.0f} undamaged buildings at intensity 0 say nothing about the curves, and are left out."
        notices.append(Notice("assumption", text))
    names, member = np.unique(
        table.texts[layout.by] if layout.by else [ALL] * len(table), return_inverse=True
    )
    if len(names) > _MOST_CLASSES:
        raise InputError(
            f"has {len(names):,} classes, and the limit is {_MOST_CLASSES}",
            "Choose another column.",
            file=file.name,
            column=layout.by,
        )
    classes = {}
    for index, name in enumerate(names.tolist()):
        rows = (member == index) & (im > 0)
        classes[name] = _counts(im[rows], buildings[rows], np.array(states))
    labels = {number: label for label, number in reversed(numbers.items())}
    return Survey(file.name, layout, dict(sorted(labels.items())), classes, warnings_of(table, notices))


def _columns(file: SurveyFile, layout: Layout) -> list[Column]:
    binned = layout.form != "buildings"
    lacking = {
        "intensity (--im)": not 1 <= len(layout.im) <= 2,
        "damage (--state, or --columns)": not (layout.columns if binned else layout.state),
        "number of buildings (--total)": layout.form == "exceedance" and not layout.total,
    }
    if missing := [what for what, absent in lacking.items() if absent]:
        raise InputError(
            f"the column for the {' and the '.join(missing)} is not known",
            f"Choose from {', '.join(list(file.places)[:30])}.",
            file=file.name,
        )
    columns: list[Column] = [NumberColumn(name, low=0, high=1e9) for name in layout.im]
    if binned:
        columns += [NumberColumn(name, low=0, high=1e9, share=True) for name in layout.columns]
    if layout.total:
        columns.append(NumberColumn(layout.total, low=0, high=1e9, whole=True, count=True))
    if layout.state and not binned:
        columns.append(Column(layout.state))
    if layout.by:
        columns.append(Column(layout.by))
    if len({column.name for column in columns}) < len(columns):
        raise InputError(
            "one column is chosen for two things", "Choose a different one for each.", file=file.name
        )
    return columns


def _by_state(table: Table, layout: Layout) -> tuple[dict[str, int], Floats]:
    """Each label's state, and each row's buildings in those states in rising order."""
    total = table.numbers[layout.total] if layout.total else None
    if layout.form == "buildings":
        labels = table.texts[layout.state or ""]
        numbers = number_states(labels, layout.order, table.file)
        states, state = np.unique([numbers[label] for label in labels], return_inverse=True)
        if len(states) > _MOST_STATES:
            raise InputError(
                f"has {len(states):,} damage states",
                "Check that this is the right column.",
                file=table.file,
                column=layout.state,
            )
        return numbers, np.eye(len(states))[state] * (1.0 if total is None else total[:, None])
    named = all(map(is_state, layout.columns))
    numbers = number_states(layout.columns, layout.order) if named or layout.order else {}
    if len(set(numbers.values())) < len(layout.columns):
        numbers = {name: place for place, name in enumerate(layout.columns, start=int(total is not None))}
    names = sorted(numbers, key=numbers.__getitem__)
    values = _as_counts(table, names, total)
    if total is None or numbers[names[0]] == 0:
        _check_rows(
            table,
            total is not None and np.abs(values.sum(axis=1) - total) > 0.02 * total + len(names),
            "the states do not add up to the number of buildings",
        )
        return numbers, values
    worse = values if layout.form == "exceedance" else np.cumsum(values[:, ::-1], axis=1)[:, ::-1]
    buildings = -np.diff(np.column_stack([total, worse]), axis=1, append=0)
    _check_rows(
        table,
        (buildings < 0).any(axis=1),
        "a state or worse has more buildings than the one before it, or than the total",
    )
    return {f"below {names[0]}": 0, **numbers}, buildings


def _as_counts(table: Table, names: list[str], total: Floats | None) -> Floats:
    """Columns of shares are told from counts by their headings or their fractions."""
    values = np.column_stack([table.numbers[name] for name in names])
    if (
        total is not None
        and values.max() > 1
        and all("%" in name or "percent" in name.casefold() for name in names)
    ):
        return np.rint(values / 100 * total[:, None])
    if total is not None and values.max() <= 1 and (values % 1).any():
        return np.rint(values * total[:, None])
    cure = "Give whole buildings; or shares from 0 to 1, or with a % sign, beside the number of buildings."
    refuse_if_any(
        [
            table.problem(row, names[place], "is neither a count nor a share", cure)
            for row, place in np.argwhere(values % 1).tolist()
        ]
    )
    return values


def _check_rows(table: Table, wrong: object, what: str) -> None:
    cure = (
        "Check the row, the order of the columns, and whether they are counts in each state or in each state "
        "or worse."
    )
    refuse_if_any(
        [
            Problem(what, cure, table.file, table.row_numbers[row])
            for row in np.flatnonzero(np.asarray(wrong)).tolist()
        ]
    )


def _counts(im: Floats, buildings: Floats, states: Integers) -> Counts:
    rows = buildings.any(axis=1)
    occur = buildings.any(axis=0)
    levels, level = np.unique(im[rows], return_inverse=True)
    return Counts(
        levels, tuple(states[occur].tolist()), sum_by(level, buildings[rows][:, occur], len(levels))
    )
