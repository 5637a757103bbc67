"""A frame in modal coordinates x, with unit modal masses and its springs' inelastic deformations q:

    x'' + c*x' + w^2*x - B'q = -participation*ag        f = gravity_force + Bx - Hq

Drifts are linear in x. A member's axial force and end moments are linear in the "coordinates": x, then q.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.engines.fast import laws
from fuseframe.engines.fast.pieces import STIFFNESS
from fuseframe.engines.linear import LinearFrame
from fuseframe.engines.modes import Modes
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array

_LEAST_RESTRAINT = 1e-12  # of k. Without it, round-off may drive a massless mechanism of springs against its loads

# Columns of `Matrices.limits`.
(
    PER_TENSION,
    PER_COMPRESSION,
    PER_MOMENT,
    PER_EULER,
    PER_LENGTH,
    SPAN_MOMENT,
    PER_SPAN_MOMENT,
    IS_LOADED,
    START_COUNTS,
    END_COUNTS,
    OF_MOMENT,
    OF_AXIAL,
) = range(12)

_UNEXCITED = 1e-8
_ROUND_OFF = 1e-11  # of the largest force from the same coordinate


class Matrices(NamedTuple):
    """All that the kernel knows of a frame, in the symbols of this module's equations. The kernel only reads it."""

    participation: Array  # (modes)
    squared_frequency: Array
    damping: Array
    coupling: Array  # (springs, modes): B
    restraint: Array  # (springs, springs): H
    gravity_force: Array  # (springs)
    laws: Array  # (springs, PARAMETERS)
    gauge: Array
    failure: Array  # the demand at which each breaks, times its gauge
    partners: NDArray[np.int64]  # (springs, 2)
    partner_factors: Array  # (springs, 2), times the gauge
    drift: NDArray[np.float32]  # (storeys, modes)
    gravity_drift: NDArray[np.float32]
    floor_shapes: Array  # (storeys, modes), or no rows if accelerations are not wanted
    members: NDArray[np.int64]  # those that are tracked
    member_force: NDArray[np.float32]  # (tracked, coordinates, 6): three forces, then their sizes
    gravity_member_force: NDArray[np.float32]  # (tracked, 3)
    limits: NDArray[np.float32]  # (tracked, 12)
    strokes: NDArray[np.int64]  # the springs whose demand is on d
    fatigue: Array  # a row for each spring with a line: its index, then the line's fields, for d itself


class ModalFrame(NamedTuple):
    """The kernel's matrices, and the mode shapes that turn x back into displacements."""

    matrices: Matrices
    shapes: Array  # (masses, modes)


def modal_frame(frame: LinearFrame, modes: Modes, force_factor: float = 1.0, *, every_mode: bool = False) -> ModalFrame:
    """A frame in modal coordinates. Modes that nothing excites are dropped, unless `every_mode` is set.

    `force_factor` multiplies the seismic part of the member forces.
    """
    model = frame.model
    # The causes (see LinearFrame) that go with a unit q while the masses stay put, and with a unit displacement.
    held = np.eye(frame.displacement.shape[1])[:, frame.springs]
    held[frame.forces] = -frame.stiffness @ frame.displacement[:, frame.springs]
    moved = np.zeros((len(held), len(modes.frequencies)))
    moved[frame.forces] = frame.stiffness @ modes.shapes
    coupling = frame.spring_force @ moved

    kept = _excited(modes.participation[None]) | _excited(coupling) | every_mode
    frequencies, moved = modes.frequencies[kept], moved[:, kept]
    gravity = frame.expected_gravity_causes()
    members = np.flatnonzero([member.is_tracked for member in model.members])
    forces = frame.member_force[members].reshape(-1, len(held))
    seismic = (forces @ (force_factor * np.hstack([moved, held]))).reshape(len(members), 3, kept.sum() + held.shape[1])
    # Round-off in a force that is really zero would keep passing its own peak, and have every window worked out.
    seismic[np.abs(seismic) < _ROUND_OFF * np.abs(seismic).max(axis=(0, 1), initial=0)] = 0
    shapes = modes.shapes[:, kept]
    partners, partner_factors = _partners(model)
    matrices = Matrices(
        participation=modes.participation[kept],
        squared_frequency=frequencies**2,
        damping=2 * frequencies * model.damping.ratios(frequencies, modes.frequencies[modes.sway]),
        coupling=np.ascontiguousarray(coupling[:, kept]),
        restraint=-frame.spring_force @ held,
        gravity_force=frame.spring_force @ gravity,
        laws=np.array([laws.encode(spring.law) for spring in model.springs]).reshape(-1, laws.PARAMETERS),
        gauge=model.spring_gauges,
        failure=np.array([spring.failure * spring.gauge for spring in model.springs], dtype=float),
        partners=partners,
        partner_factors=partner_factors,
        drift=_single(frame.drift @ shapes),
        gravity_drift=_single(frame.drift @ (frame.displacement @ gravity)),
        floor_shapes=frame.floor_mean[: len(model.floors) * model.tracks_acceleration] @ shapes,
        members=members,
        member_force=_single(np.hstack([seismic, np.abs(seismic)]).transpose(0, 2, 1)),
        gravity_member_force=_single(forces @ gravity).reshape(-1, 3),
        limits=_single(_member_limits(model)[members]),
        strokes=np.flatnonzero([spring.is_stroke for spring in model.springs]),
        fatigue=_fatigue_lines(model),
    )
    return ModalFrame(matrices, shapes)


def step_stiffnesses(matrices: Matrices, time_steps: Array) -> Array:
    """G = H - B*inv(K_eff)*B' for each time step, and last for static balance."""
    rates = np.append(2 / time_steps, 0.0)[:, None]
    effective = matrices.squared_frequency + rates * (rates + matrices.damping)
    restraint = matrices.restraint + _LEAST_RESTRAINT * np.diag(matrices.laws[:, STIFFNESS])
    return np.array([restraint - (matrices.coupling / row) @ matrices.coupling.T for row in effective])


def _partners(model: FrameModel) -> tuple[NDArray[np.int64], Array]:
    partners, factors = np.zeros((len(model.springs), 2), dtype=np.int64), np.zeros((len(model.springs), 2))
    for index, spring in enumerate(model.springs):
        if spring.is_stroke:  # it cancels its own q, and is tracked apart
            partners[index, 0], factors[index, 0] = index, -1.0
        for place, (partner, factor) in enumerate(spring.partners):
            partners[index, place], factors[index, place] = partner, factor * spring.gauge
    return partners, factors


def _fatigue_lines(model: FrameModel) -> Array:
    rows = []
    for index, spring in enumerate(model.springs):
        if spring.fatigue:
            spring.fatigue.validate()
            rows.append([index, *spring.fatigue.scaled(spring.gauge)])
    return np.array(rows, dtype=float).reshape(-1, 5)


def _excited(rows: Array) -> NDArray[np.bool_]:
    return (np.abs(rows) > _UNEXCITED * np.abs(rows).max(axis=1, keepdims=True)).any(axis=0)


def _single(values: Array) -> NDArray[np.float32]:
    return np.ascontiguousarray(values, dtype=np.float32)


def _member_limits(model: FrameModel) -> Array:
    """Each member's row of `Matrices.limits`. A column named PER_ holds a reciprocal."""
    strengths = model.strength_table().T
    tension, compression, moment, _, euler = 1 / strengths[:5]
    span = model.expected_span_moments
    loaded = span > 0
    bends = loaded | [not (member.pinned_start and member.pinned_end) for member in model.members]
    columns = (
        *(tension, compression, np.where(bends, moment, 0.0), euler, 1 / model.lengths),
        *(span, loaded / np.maximum(16 * span, 1e-9), loaded),
        *model.counted_ends,
        *strengths[5:],
    )
    return np.column_stack(columns)
