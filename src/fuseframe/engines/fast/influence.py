"""Solve a step on given pieces, by an inverse that is updated as each piece changes. Vectors run through the springs.

With s = 1 - kt/k on its piece f = a + kt*d, and the shift of d from its trial value, each spring has

    dq = r + s*shift        r = (s*f_trial - a - kt*q)/k

Balance gives shift = E*dq, where E = I - G/k. So shift = Z*r, where Z = E*inv(I - s*E). Outside the active set r and s
are zero, so only the active springs' columns of Z are needed. A new s changes them by a matrix of rank one.
"""

from typing import Any

from numba import njit

from fuseframe.engines.fast import spring_set as row
from fuseframe.engines.fast.lanes import broadcast, compiled, exceeds, inlined, load, magnitude, store
from fuseframe.engines.fast.pieces import STIFFNESS
from fuseframe.engines.fast.spring_set import SpringSet, blocks_of, margins
from fuseframe.units import Array

_TOLERANCE = 10.0  # margins of a law


@njit(**inlined)
def _combined(own: SpringSet, columns: Array, weights: int, block: int) -> Any:
    """One vector of the sum of the active springs' columns, each times its entry in the row `weights` of `work`."""
    total = broadcast(0.0)
    for place in range(own.size[0]):
        spring = own.active[place]
        total = total + own.work[weights, spring] * load(columns[spring], block)
    return total


@njit(**inlined)
def find_shift(own: SpringSet) -> None:
    """Find r, and the shift Z*r, on the present pieces."""
    table, work = own.table, own.work
    for block in range(blocks_of(own)):
        inelastic = load(table[row.INELASTIC], block)
        at_rest = load(table[row.INTERCEPT], block) + load(table[row.TANGENT], block) * inelastic
        excess = load(table[row.SOFTENING], block) * load(work[row.TRIAL], block) - at_rest
        store(work[row.RESIDUAL], block, excess * load(work[row.FLEXIBILITY], block))
    for block in range(blocks_of(own)):
        store(work[row.SHIFT], block, _combined(own, own.influence, row.RESIDUAL, block))


@njit(**inlined)
def add_column(own: SpringSet, spring: int) -> None:
    """Find the column of Z for a spring that is about to become active, from Z = E + Z*s*E."""
    table, column = own.table, own.influence[spring]
    for block in range(blocks_of(own)):
        store(column, block, 0.0 - load(own.stiffness[spring], block) * load(own.work[row.FLEXIBILITY], block))
        store(own.work[row.WEIGHT], block, load(table[row.SOFTENING], block) * load(column, block))
    for block in range(blocks_of(own)):
        store(column, block, load(column, block) + _combined(own, own.influence, row.WEIGHT, block))
    column[spring] += 1


@njit(**inlined)
def update_influence(own: SpringSet, spring: int) -> None:
    """Update Z and the shift after an active spring has changed its piece."""
    table, work = own.table, own.work
    tangent, flexibility = table[row.TANGENT, spring], work[row.FLEXIBILITY, spring]
    softening = (own.laws[spring, STIFFNESS] - tangent) * flexibility
    at_rest = table[row.INTERCEPT, spring] + tangent * table[row.INELASTIC, spring]
    residual = (softening * work[row.TRIAL, spring] - at_rest) * flexibility
    change = softening - table[row.SOFTENING, spring]
    misfit = residual - work[row.RESIDUAL, spring] + change * work[row.SHIFT, spring]
    table[row.SOFTENING, spring], work[row.RESIDUAL, spring] = softening, residual
    if change:
        _update(own, spring, change / (1 - change * own.influence[spring, spring]))
    for block in range(blocks_of(own)):
        store(work[row.SHIFT], block, load(work[row.SHIFT], block) + misfit * load(own.influence[spring], block))


@njit(**inlined)
def _update(own: SpringSet, spring: int, gain: float) -> None:
    """Update Z for a change in one spring's s, by the Sherman-Morrison formula."""
    weights, count = own.work[row.WEIGHT], own.size[0]
    for place in range(count):
        weights[place] = gain * own.influence[own.active[place], spring]
    for block in range(blocks_of(own)):
        column = load(own.influence[spring], block)
        for place in range(count):
            other = own.influence[own.active[place]]
            store(other, block, load(other, block) + weights[place] * column)


@njit(**compiled)
def rebuild(own: SpringSet) -> None:
    """Find Z again from nothing, by activating the springs one at a time."""
    count, own.size[0] = own.size[0], 0
    for place in range(count):
        spring = own.active[place]
        add_column(own, spring)
        own.table[row.SOFTENING, spring] = 0
        own.size[0] += 1
        update_influence(own, spring)


@njit(**inlined)
def find_solution(own: SpringSet) -> bool:
    """Find dq from the shift, and the forces from G itself. False unless they give that shift back.

    So round-off that has gathered in Z, or a mechanism that has spoilt it, cannot reach a result.
    """
    table, work, wrong = own.table, own.work, 0
    for block in range(blocks_of(own)):
        softened = load(table[row.SOFTENING], block) * load(work[row.SHIFT], block)
        store(work[row.INCREMENT], block, load(work[row.RESIDUAL], block) + softened)
    for block in range(blocks_of(own)):
        shift = find_forces(own, block)
        wrong |= exceeds(magnitude(shift - load(work[row.SHIFT], block)), _TOLERANCE * margins(own, block))
    return not wrong


@njit(**inlined)
def find_forces(own: SpringSet, block: int) -> Any:
    """One vector of f and d, from dq. Returns E*dq."""
    table, work, relief = own.table, own.work, _combined(own, own.stiffness, row.INCREMENT, block)
    increment, flexibility = load(work[row.INCREMENT], block), load(work[row.FLEXIBILITY], block)
    force = load(work[row.TRIAL], block) - relief
    store(work[row.FORCE], block, force)
    store(work[row.DEFORMATION], block, load(table[row.INELASTIC], block) + increment + force * flexibility)
    return increment - relief * flexibility
