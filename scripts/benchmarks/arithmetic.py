"""The share of one core's arithmetic peak that the fast engine reaches.

    python -m scripts.benchmarks.arithmetic PROBLEM DESIGN

The peak is timed on a loop of multiply-adds in registers. The engine's operations are counted from its equations, with
one in single precision as half of one in double, and its time includes condensation.

- Stepping: the modes, trial forces and drifts, under motions too weak to yield a spring, with no member tracked.
- Whole: those and every member's three forces at every step, under the real motions. The engine skips most of those
  forces, so this is the share that working them all out would need. Its work on yielding springs is not counted.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from numba import njit
from threadpoolctl import threadpool_limits

from fuseframe.engines.fast.engine import analyse
from fuseframe.engines.fast.lanes import LANES, lane_rows, load, store
from fuseframe.engines.fast.matrices import modal_frame
from fuseframe.engines.linear import condense
from fuseframe.engines.modes import natural_modes
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.units import Array
from scripts.benchmarks.engine_speed import load_case

REPEATS = 15
ROUNDS = 5_000_000
PER_MODE = 15  # operations in `advance_modes`


@njit
def multiply_and_add(rows: Array, factor: float, rounds: int) -> None:
    """Three chains, so that none waits for its last result."""
    first, second, third = load(rows, 0), load(rows, 1), load(rows, 2)
    for _ in range(rounds):
        first, second, third = first * factor + 1.0, second * factor + 1.0, third * factor + 1.0
    store(rows, 0, first + second + third)


def peak_rate() -> float:
    """Operations a second, in double precision."""
    times = []
    for _ in range(REPEATS):
        started = time.thread_time()
        multiply_and_add(lane_rows(3), 0.5, ROUNDS)
        times.append(time.thread_time() - started)
    return 2 * 3 * LANES * ROUNDS / min(times)


def engine_rate(model: FrameModel, motions: list[Motion]) -> float:
    frame = condense(model)
    matrices = modal_frame(frame, natural_modes(frame)).matrices
    springs, modes = matrices.coupling.shape
    single = 2 * len(model.floors) * modes + 2 * 3 * len(matrices.members) * (modes + springs)
    responses = [analyse(model, motions) for _ in range(REPEATS)]
    steps = responses[0].peaks.steps @ [motion.substeps for motion in motions]
    return steps * (PER_MODE * modes + 2 * springs * modes + single / 2) / min(each.cpu_time for each in responses)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("problem", "design"):
        parser.add_argument(name, type=Path)
    model, motions = load_case(*vars(parser.parse_args()).values())
    untracked = replace(model, members=tuple(member._replace(is_tracked=False) for member in model.members))
    with threadpool_limits(1):
        stepping = engine_rate(untracked, [motion.scaled(1e-3) for motion in motions])
        rates = {"Peak": peak_rate(), "Stepping": stepping, "Whole": engine_rate(model, motions)}
    for name, rate in rates.items():
        print(f"{name:<10}{rate / 1e9:>6.1f} Gflop/s{rate / rates['Peak']:>6.0%}")


if __name__ == "__main__":
    main()
