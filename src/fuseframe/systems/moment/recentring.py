"""A dual frame's state in a first-mode pushover, as the causes (see `LinearFrame`) of any point along it."""

from functools import cached_property

import numpy as np

from fuseframe.basis import n2
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Push
from fuseframe.sizing.statics import Statics
from fuseframe.units import Array

_STEPS = 40
_SHORT_OF_FAILURE = 0.995


class Pushed:
    """A pushover of a stable frame. A `place` along it counts in steps, and need not be whole. Negative is leftward."""

    def __init__(self, analysis: Statics, roof_drift: float) -> None:
        assert analysis.modes is not None
        self._analysis, model, modes = analysis, analysis.model, analysis.modes
        self._masses = np.array([floor.mass for floor in model.floors])
        forces = self._masses * (analysis.frame.floor_mean @ modes.shapes[:, modes.sway[0]])
        self._sense = 1 if roof_drift > 0 else -1
        self._shares = forces / forces.sum()
        self._roofs = np.linspace(0, abs(roof_drift) * model.floors[-1].height, _STEPS + 1)
        self.push = self._through(self._roofs[1:])

    def _through(self, roofs: Array) -> Push:
        return get_engine("fast").push(self._analysis.model, self._shares, self._sense * roofs)

    @property
    def roofs(self) -> Array:
        return self._roofs[: len(self.push.base_shear)]

    @cached_property
    def fuse_demands(self) -> Array:
        """The size of the fuses' demand, as (steps, storeys)."""
        model = self._analysis.model
        return np.abs(model.by_storey(model.spring_demands(self.push.spring_deformation, self.push.spring_force)))

    def place_where(self, values: Array, reached: float) -> float | None:
        """The place along the pushover at which rising `values` first reach `reached`. None if they never do."""
        if len(values) < 2 or not values.max() >= reached:
            return None
        return float(np.interp(reached, np.maximum.accumulate(values), np.arange(len(values))))

    def design_displacement(self) -> float:
        """The roof's target displacement at the site spectrum, by the code's pushover method."""
        shears, method = self._sense * self.push.base_shear, self._analysis.basis.target_displacement
        assert method is not None
        return method(n2.equivalent_oscillator(self._masses, self._shares, self.roofs, shears), 1.0)

    def at(self, values: Array, place: float) -> Array:
        """The values of a series at that place."""
        before = min(int(place), len(values) - 2)
        return np.asarray(values[before] + (place - before) * (values[before + 1] - values[before]))

    def causes(self, place: float) -> Array:
        model, frame, push = self._analysis.model, self._analysis.frame, self.push
        toppling = -np.diff(model.storey_gravity * self.at(push.drift, place), append=0.0)
        causes = frame.lateral_causes(self._shares * self.at(push.base_shear, place) + toppling)
        causes[frame.springs] = self.at(push.spring_deformation - push.spring_force / model.spring_stiffnesses, place)
        causes[frame.gravity] = 1.0, model.live_share
        return causes

    def residual_drifts(self, place: float) -> Array:
        """Each storey's drift once the forces have been taken off again from that place."""
        out = np.append(self._roofs[1 : int(place)], _SHORT_OF_FAILURE * self.at(self.roofs, place))
        push = self._through(np.append(out, np.linspace(out[-1], 0.0, _STEPS + 1)[1:]))
        shear, drift = self._sense * push.base_shear[len(out) :], np.abs(push.drift[len(out) :] - push.drift[0])
        return (
            np.array([np.interp(0.0, -shear, each) for each in drift.T])
            if len(shear)
            else np.full(drift.shape[1], np.nan)
        )
