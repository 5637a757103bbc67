"""Tasks for OpenSees, which leaks, can hang, and prints, and so only ever runs in worker processes."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from fuseframe.engines.opensees.loader import load_opensees
from fuseframe.engines.opensees.solver import Setup
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.runtime.tasks import Shared, Task
from fuseframe.units import Array

_opensees = cache(load_opensees)


def _call(function: Callable[..., Any], *arguments: Any) -> Any:
    return function(_opensees(), *arguments)


def opensees_task(function: Callable[..., Any], arguments: tuple[Any, ...], timeout: float) -> Task:
    """A task that calls a function with the OpenSees module, and then these arguments."""
    return Task(_call, (function, *arguments), timeout, leaks=True)


def _analyse(
    samples: Array, function: Callable[..., Any], setup: Setup, model: FrameModel, motion: Motion, factor: float
) -> Any:
    return function(_opensees(), setup, model, replace(motion, acceleration=samples), factor)


def history_task(
    function: Callable[..., Any], setup: Setup, model: FrameModel, motion: Motion, force_factor: float, timeout: float
) -> Task:
    """A task that analyses one motion. Its samples travel apart, so that a cluster's worker is sent them once."""
    arguments = (function, setup, model, replace(motion, acceleration=np.empty(0)), force_factor)
    return Task(_analyse, arguments, timeout, Shared.of(motion.acceleration), leaks=True)
