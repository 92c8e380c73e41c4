"""The aftershock forecast table."""

from dataclasses import dataclass

from quakebrief.aftershocks.updating import sequences_on
from quakebrief.core import Notice, warnings_of
from quakebrief.study import Study

WINDOWS = {"day": 1, "week": 7, "month": 30, "year": 365}
MAGNITUDES = (3, 4, 5, 6, 7)
_QUANTILES = (0.025, 0.5, 0.975)


@dataclass(frozen=True)
class Forecast:
    """By window, then magnitude: the chance of one or more, and the median count between its 95% bounds.

    As at the USGS, there is no upper magnitude. ``larger`` is the chance of one above the ``largest`` so far,
    which is usually the mainshock. ``a`` is the productivity of the mainshock's own sequence.
    """

    day: float
    source: str
    a: dict[str, float]
    probability: dict[str, dict[int, float]]
    counts: dict[str, dict[int, tuple[int, ...]]]
    larger: dict[str, float]
    warnings: tuple[Notice, ...]
    largest: float


def forecast_aftershocks(study: Study, day: float = 0) -> Forecast:
    """The chance of aftershocks in the next day, week, month and year, as the USGS forecasts it.

    Parameters
    ----------
    study : Study
        With an earthquake. Its regime gives a generic forecast; a catalogue of the aftershocks so far makes
        it this sequence's own. An event there within one magnitude of the mainshock, or larger, adds a
        sequence of its own.
    day : float
        When the forecast begins, in days after the mainshock. A catalogue counts up to this day and no
        further, so give today's to use all that is known.

    Returns
    -------
    Forecast
        ``probability[window][magnitude]`` is the chance, from 0 to 1, of one or more of that magnitude (3 to 7)
        or above. ``counts`` has the 2.5th, 50th and 97.5th percentiles of their number, and ``larger[window]``
        is the chance of one above the ``largest`` magnitude so far.

    Examples
    --------
    >>> from quakebrief import load_study
    >>> forecast_aftershocks(load_study("lima"), day=1).probability["week"][5] > 0.99
    True
    """
    sequences = sequences_on(study, day)
    main = sequences.each[0]
    largest = max(each.magnitude for each in sequences.each)
    ends = {window: day + length for window, length in WINDOWS.items()}
    expected = {
        window: {size: sequences.expected(day, end, size) for size in MAGNITUDES}
        for window, end in ends.items()
    }
    return Forecast(
        day=day,
        source=main.source,
        a={"mean": main.a_mean, "sd": main.a_sd},
        probability={
            window: {size: each.chance for size, each in by_size.items()}
            for window, by_size in expected.items()
        },
        counts={
            window: {size: tuple(map(each.count, _QUANTILES)) for size, each in by_size.items()}
            for window, by_size in expected.items()
        },
        larger={window: sequences.expected(day, end, largest).chance for window, end in ends.items()},
        warnings=warnings_of(sequences, study),
        largest=largest,
    )
