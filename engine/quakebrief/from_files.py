"""The public calls that take a file's name: ``study`` reads it, and the subject calculates."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from quakebrief.core import Progress
from quakebrief.formats import read_file
from quakebrief.fragility import Judgement, judge
from quakebrief.structures import DamagedCapacities, back_to_back
from quakebrief.study import load_structure, read_estimates, read_observations


def weigh_judgement(
    experts: str | Path | None = None,
    *,
    observed: Sequence[str | Path] = (),
    library: str | None = None,
    ems98: Mapping[str, float] | None = None,
    binomial: bool = False,
) -> Judgement:
    """A collapse curve from experts' judgement, updated by what was seen, after Jaiswal et al. (2011).

    Give ``experts`` or ``library``, or else ``ems98`` alone. Intensities are MMI or EMS-98, from 1 to 12, and
    shares are from 0 to 1.

    Parameters
    ----------
    experts : str or Path, optional
        A table of expert, intensity and collapse_probability. It takes three intensities to make a curve,
        and two experts who differ to say how sure it is.
    observed : list of str or Path, optional
        Tables of intensity, with collapse_fraction or with collapsed and buildings. Each updates the beliefs
        in turn, so add one as each survey arrives. Fractions count only at an intensity with two that differ.
    library : str, optional
        One of the paper's own entries, such as ``nonductile_frame``, where you have no experts.
    ems98 : dict, optional
        The percentage in each EMS-98 class, as for ``ems98_ranges``. Its range checks the experts, and is the
        prior at intensities of which they say nothing.
    binomial : bool
        Update by the counts even where fractions are given too. Counts weigh far more, as if every building
        were independent, so leave it off where the buildings stand in a few neighbourhoods.

    Returns
    -------
    Judgement
        ``intensities`` has the prior and posterior at each. ``curve`` and ``updated_curve`` are called with an
        intensity, and are None where there is too little to fit.

    Examples
    --------
    >>> curve = weigh_judgement(library="nonductile_frame").curve
    >>> bool(curve(7) < curve(8) < curve(9))
    True
    """
    if isinstance(observed, str | Path):
        observed = [observed]
    estimates = read_estimates(read_file(experts), Path(experts).name) if experts else None
    observations = [read_observations(read_file(path), Path(path).name, binomial) for path in observed]
    return judge(estimates, observations, library, ems98)


def analyse_structure(path: str | Path, *, progress: Progress | None = None) -> DamagedCapacities:
    """The collapse capacity left after each damage state, by back-to-back analysis (Luco et al. 2011).

    Every record damages the structure, and every record then tries to collapse it. So the time grows with the
    square of their number: under a minute for twenty.

    Parameters
    ----------
    path : str or Path
        A model file, as docs/structures.md describes: the period in seconds, the yield strength in g, and the
        ductility that stands for each state. Name ten or more real records in it if you have them; without
        any, twenty synthetic ones are used.
    progress : callable, optional
        Called with the share done, from 0 to 1.

    Returns
    -------
    DamagedCapacities
        ``states`` by name, each with its ``median`` (5%-damped spectral acceleration at the model's period, in
        g), its ``beta``, and its ``ratio`` to the intact one, which a study's residual_capacity table takes.
    """
    structure, records = load_structure(path)
    return back_to_back(structure, records, progress)
