"""Rainflow counting of a whole history. ASTM E1049 5.4.4."""

from itertools import pairwise

import numpy as np

from fuseframe.model.laws import Fatigue
from fuseframe.units import Array


def cycles(history: Array) -> list[tuple[float, float]]:
    """The cycles of a history, as (range, count).

    A count is 1, or 0.5 for a range that holds the starting point or is left at the end.
    """
    counted, stack = [], list[float]()
    for point in _reversals(history):
        while len(stack) >= 2 and abs(point - stack[-1]) >= (size := abs(stack[-1] - stack[-2])):
            counted.append((size, 0.5 if len(stack) == 2 else 1.0))
            stack = stack[1:] if len(stack) == 2 else stack[:-2]
        stack.append(point)
    return counted + [(abs(end - start), 0.5) for start, end in pairwise(stack)]


def miners_sum(history: Array, line: Fatigue) -> float:
    """The fatigue damage of a history, by Miner's rule."""
    line.validate()
    return sum(count * line.damage(size / 2) for size, count in cycles(history))


def _reversals(history: Array) -> list[float]:
    """The turning points of a history, with its first and last points."""
    points = history[np.append(True, np.diff(history) != 0)]
    senses = np.sign(np.diff(points))
    return [float(point) for point in points[np.diff(senses, prepend=0, append=0) != 0]]
