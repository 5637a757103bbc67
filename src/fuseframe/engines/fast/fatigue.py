"""Miner's sum by rainflow counting (ASTM E1049 5.4.4), as the steps go by. `lines` is `Matrices.fatigue`."""

import math
from typing import Any

from numba import njit

from fuseframe.engines.fast.lanes import LANES, compiled, exceeds, inlined, load, store
from fuseframe.engines.fast.state import Rainflow
from fuseframe.model.laws import LARGEST_LOG_DAMAGE
from fuseframe.units import Array

SPRING, _INTERCEPT, _SLOPE, _THRESHOLD, _IS_POWER = range(5)


@njit(**inlined)
def start_count(count: Rainflow, row: int, lane: int, deformation: float) -> None:
    """Begin one spring's rainflow count in one lane, at this deformation."""
    count.latest[row, lane] = count.reversals[row, lane, 0] = deformation
    count.sense[row, lane], count.damage[row, lane], count.depth[row, lane] = 1.0, 0.0, 1


@njit(**inlined)
def count_step(lines: Array, count: Rainflow, row: int, deformation: Any, busy: int) -> None:
    """Add one spring's new deformation to its count, in all lanes. `busy` has a bit for each running lane."""
    turned = exceeds(0.0, (deformation - load(count.latest, row)) * load(count.sense, row)) & busy
    if turned:
        for lane in range(LANES):
            if turned >> lane & 1:
                _turn(lines[row], count, row, lane)
    store(count.latest, row, deformation)


@njit(**inlined)
def finish_count(lines: Array, count: Rainflow, row: int, lane: int) -> float:
    """The total damage of one spring in one lane, with half a cycle for each range that is still open."""
    _turn(lines[row], count, row, lane)
    stack, damage = count.reversals[row, lane], count.damage[row, lane]
    for place in range(1, count.depth[row, lane]):
        damage += _damage(lines[row], stack[place] - stack[place - 1]) / 2
    return float(damage)


@njit(**compiled)
def _turn(line: Array, count: Rainflow, row: int, lane: int) -> None:
    """Count the ranges that the latest point closes, and put it on the stack."""
    stack, depth, point = count.reversals[row, lane], count.depth[row, lane], count.latest[row, lane]
    while depth >= 2 and abs(point - stack[depth - 1]) >= abs(stack[depth - 1] - stack[depth - 2]):
        damage = _damage(line, stack[depth - 1] - stack[depth - 2])
        if depth == 2:
            stack[0], depth, damage = stack[1], 1, damage / 2
        else:
            depth -= 2
        count.damage[row, lane] += damage
    if depth == len(stack):
        # Forgetting the top two can lose at most one cycle, no larger than the range beneath them. So charge that.
        depth -= 2
        count.damage[row, lane] += _damage(line, stack[depth] - stack[depth - 1])
    stack[depth], count.depth[row, lane] = point, depth + 1
    count.sense[row, lane] = -count.sense[row, lane]


@njit(**inlined)
def _damage(line: Array, change: float) -> float:
    """The damage from one cycle of this range, as `Fatigue.damage` gives it."""
    amplitude = abs(change) / 2
    if amplitude > 0 and amplitude >= line[_THRESHOLD]:
        excess = math.log10(amplitude / line[_INTERCEPT]) if line[_IS_POWER] else amplitude - line[_INTERCEPT]
        return float(10.0 ** min(excess / line[_SLOPE], LARGEST_LOG_DAMAGE))
    return 0.0
