"""Back-to-back incremental dynamic analysis (Luco et al. 2011, section 3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from quakebrief.core.arrays import Floats, Integers
from quakebrief.core.blocks import Progress
from quakebrief.core.errors import InputError
from quakebrief.core.fragility import UNDAMAGED
from quakebrief.core.notices import Notice
from quakebrief.formats.accelerograms import Accelerogram, read_accelerogram
from quakebrief.formats.folders import DiskFolder
from quakebrief.formats.toml_files import checked, parse_toml
from quakebrief.structures.model import COLLAPSE, MODEL_FORMAT, Structure
from quakebrief.structures.oscillator import State, shake
from quakebrief.structures.records import SYNTHETIC_NOTE, synthetic_records, unit_ground

STEPS_A_PERIOD = 40
_LOWEST, _HIGHEST = 0.05, 500  # SA over the yield strength.
_RISE, _TRIALS = 1.12, 8
_AT_ONCE = 12_000  # Oscillators: few enough to stay in the processor's cache.
_FEW_RECORDS = 10
_LEAST_SHARE = 0.01


@dataclass(frozen=True)
class DamagedCapacity:
    """Collapse capacity as SA in g at the model's period. ``residual_share`` is residual over peak drift."""

    median: float
    beta: float
    ratio: float
    residual_share: float = 0.0
    residual_beta: float = 0.0
    residual_ductilities: tuple[float, ...] = ()


@dataclass(frozen=True, eq=False)
class DamagedCapacities:
    structure: Structure
    states: dict[str, DamagedCapacity]
    warnings: tuple[Notice, ...]


class _Bench:
    """One structure and its records."""

    def __init__(self, structure: Structure, records: Sequence[Accelerogram], fineness: int) -> None:
        self.structure = structure
        self.step = (
            min(structure.period / STEPS_A_PERIOD, *(max(each.step, 0.005) for each in records)) / fineness
        )
        self.ground = unit_ground(records, structure.period, self.step)

    def run(self, start: State, record: Integers, sa: Floats) -> State:
        return shake(self.structure, start, self.ground, self.step, record, sa)

    def lowest(self, start: State, record: Integers, sign: Floats, ductility: float, rounds: int) -> Floats:
        """The lowest SA that reaches a ductility. It is sought from below, since a stronger one may not reach it."""
        below = np.full(len(record), _LOWEST * self.structure.yield_g)
        rise = np.full(len(record), _RISE)
        rows, found = np.arange(len(record)), np.zeros(len(record), int)
        while len(rows):
            if below[rows].max() > _HIGHEST * self.structure.yield_g:
                raise InputError(
                    f"no shaking brings it to a ductility of {ductility:g}",
                    "Check the states and the records.",
                )
            # Each bracket is split again, and its top is known to reach the ductility.
            trials = below[rows, None] * rise[rows, None] ** np.arange(1, _TRIALS + 1)
            reached = self._peaks(start.take(rows), record[rows], sign[rows, None] * trials) >= ductility
            reached[:, -1] |= found[rows] > 0
            any_reached = reached.any(axis=1)
            below[rows] *= rise[rows] ** np.where(any_reached, reached.argmax(axis=1), _TRIALS)
            found[rows] += any_reached
            rise[rows] **= np.where(any_reached & (found[rows] <= rounds), 1 / _TRIALS, 1)
            rows = rows[found[rows] <= rounds]
        return np.asarray(below * rise)

    def _peaks(self, start: State, record: Integers, sa: Floats) -> Floats:
        cases = np.repeat(np.arange(len(sa)), sa.shape[1])
        parts = np.array_split(np.arange(sa.size), sa.size // _AT_ONCE + 1)
        peaks = [
            self.run(start.take(cases[part]), record[cases[part]], sa.ravel()[part]).peak for part in parts
        ]
        return np.concatenate(peaks).reshape(sa.shape)


def analyse_structure(path: str | Path, *, progress: Progress | None = None) -> DamagedCapacities:
    """The collapse capacity left in each damage state, for a model file."""
    folder, file = DiskFolder(Path(path).parent), Path(path).name
    structure = checked(Structure, parse_toml(folder.read(file), file, MODEL_FORMAT), file)
    return back_to_back(
        structure, [read_accelerogram(folder.read(name), name) for name in structure.records], progress
    )


def back_to_back(
    structure: Structure,
    records: Sequence[Accelerogram] = (),
    progress: Progress | None = None,
    fineness: int = 1,
) -> DamagedCapacities:
    """Every record is a mainshock, and then an aftershock in both polarities, of which the worse counts."""
    notices = [] if records else [Notice("assumption", SYNTHETIC_NOTE)]
    records = records or synthetic_records()
    if len(records) < _FEW_RECORDS:
        notices.append(
            Notice(
                "caution", f"With only {len(records)} records, the medians are rough and the betas rougher."
            )
        )
    bench, each, ones = _Bench(structure, records, fineness), np.arange(len(records)), np.ones(len(records))
    intact, collapse = State.intact(len(records)), structure.states[COLLAPSE]
    ln_intact = np.log(bench.lowest(intact, each, ones, collapse, rounds=2))
    states = {UNDAMAGED: DamagedCapacity(float(np.exp(ln_intact.mean())), float(ln_intact.std()), 1.0)}
    for name, ductility in list(structure.states.items())[:-1]:
        if progress:
            progress((len(states) - 0.8) / (len(structure.states) - 0.8))
        shaken = bench.run(intact, each, bench.lowest(intact, each, ones, ductility, rounds=3))
        # On a falling branch, a record can leap from below a state straight to collapse.
        standing = np.flatnonzero(shaken.peak < collapse)
        if not len(standing):
            raise InputError("is reached by no record without collapse", "Lower its ductility.", value=name)
        if len(standing) < len(records):
            notices.append(
                Notice(
                    "assumption",
                    f"{len(records) - len(standing)} records cannot cause {name} damage without collapse, "
                    "and are left out of it.",
                )
            )
        states[name] = _after(bench, shaken.take(standing), states[UNDAMAGED].median)
    return DamagedCapacities(structure, states, tuple(notices))


def _after(bench: _Bench, shaken: State, intact_median: float) -> DamagedCapacity:
    """One lognormal with the log mean and deviation of the average of the mainshocks' curves."""
    rested, count = shaken.at_rest(), bench.ground.shape[1]
    mainshock, aftershock, polarity = np.indices((len(rested.x), count, 2)).reshape(3, -1)
    sa = bench.lowest(
        rested.take(mainshock), aftershock, 1 - 2.0 * polarity, bench.structure.states[COLLAPSE], rounds=1
    )
    # The search gives the top of its last bracket, and the middle is the better estimate.
    ln_sa = np.log(sa.reshape(-1, 2).min(axis=1)) - np.log(_RISE) / _TRIALS / 2
    ln_share = np.log(np.maximum(rested.peak / shaken.peak, _LEAST_SHARE))
    median = float(np.exp(ln_sa.mean()))
    return DamagedCapacity(
        median,
        float(ln_sa.std()),
        median / intact_median,
        float(np.exp(ln_share.mean())),
        float(ln_share.std()),
        tuple(rested.peak.tolist()),
    )
