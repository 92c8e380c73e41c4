"""Many nonlinear oscillators at once: x'' + 2 ζ ω x' + ω² f = −ω² a / yield_g, by central differences."""

from dataclasses import dataclass, fields, replace
from typing import Self

import numpy as np

from quakebrief.core import Floats, Integers
from quakebrief.study import Structure

_LEAST_STRENGTH = 0.05


@dataclass
class State:
    """Arrays of one shape. The last three are the pinching rule's memory."""

    x: Floats
    force: Floats
    peak: Floats
    furthest_up: Floats
    furthest_down: Floats
    cyclic_work: Floats

    @classmethod
    def intact(cls, count: int, dtype: type = np.float32) -> Self:
        return cls(
            x=np.zeros(count, dtype),
            force=np.zeros(count, dtype),
            peak=np.zeros(count, dtype),
            furthest_up=np.ones(count, dtype),
            furthest_down=np.ones(count, dtype),
            cyclic_work=np.zeros(count, dtype),
        )

    def take(self, rows: Integers) -> "State":
        return State(*(getattr(self, each.name)[rows] for each in fields(self)))

    def at_rest(self) -> "State":
        """Unloaded, with its offset and its memory, and ready for another earthquake."""
        x = self.x - self.force
        return replace(self, x=x, force=np.zeros_like(x), peak=np.abs(x))


class Spring:
    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        corners, forces = np.transpose(structure.backbone)
        slopes = np.append(np.diff(forces) / np.diff(corners), 0)
        self._hardening = float(slopes[0])
        self._bends = list(zip(corners[1:].tolist(), np.diff(slopes).tolist(), strict=True))

    def backbone(self, x: Floats) -> Floats:
        """Flat after the last point. Below yield the first slope goes on, as kinematic hardening needs."""
        force = self._hardening * x + (1 - self._hardening)
        for corner, bend in self._bends:
            force += bend * np.maximum(x - corner, 0)
        return force

    def move(self, state: State, change: Floats) -> None:
        """The spring is elastic between two bounds."""
        state.x = state.x + change
        trial = state.force + change
        if self.structure.hysteresis == "bilinear":
            state.force = np.minimum(np.maximum(trial, -self.backbone(-state.x)), self.backbone(state.x))
        else:
            self._pinch(state, trial)

    def _pinch(self, state: State, trial: Floats) -> None:
        """Reloading slips at a share of the strength, then aims at the furthest point so far along its secant.

        Work dissipated inside the furthest points uses up the strength, so one push follows the backbone.
        """
        x = state.x
        opposite = -state.x
        pinch = self.structure.pinch
        inside = (x < state.furthest_up) & (opposite < state.furthest_down)
        state.furthest_up = np.maximum(state.furthest_up, x)
        state.furthest_down = np.maximum(state.furthest_down, opposite)
        left = np.maximum(1 - state.cyclic_work / self.structure.energy_capacity, _LEAST_STRENGTH)
        upper = self.backbone(state.furthest_up) * left * np.maximum(x / state.furthest_up, pinch)
        lower = self.backbone(state.furthest_down) * left * np.minimum(x / state.furthest_down, -pinch)
        state.force = np.minimum(np.maximum(trial, lower), upper)
        state.cyclic_work = state.cyclic_work + inside * state.force * (trial - state.force)


def shake(
    structure: Structure,
    start: State,
    ground: Floats,
    step: float,
    record: Integers,
    scale: Floats,
    history: list[tuple[Floats, Floats]] | None = None,
) -> State:
    """Oscillator i feels ``scale[i]`` times column ``record[i]`` of ``ground``, which is in g by time step."""
    spring = Spring(structure)
    state = start.take(np.arange(len(record)))
    angle = 2 * np.pi * step / structure.period
    drag = structure.damping * angle
    kept = (1 - drag) / (1 + drag)
    pushed = angle**2 / (1 + drag)
    load = (scale / structure.yield_g).astype(state.x.dtype)
    change = np.zeros_like(state.x)
    for acceleration in ground.astype(state.x.dtype):
        change = kept * change - pushed * (state.force + load * acceleration.take(record))
        spring.move(state, change)
        np.maximum(state.peak, np.abs(state.x), out=state.peak)
        if history is not None:
            history.append((state.x, state.force))
    return state
