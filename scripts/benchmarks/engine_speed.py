"""CPU time per step of the fast engine, beside a lean OpenSees run of the same model on the same motions.

    python -m scripts.benchmarks.engine_speed PROBLEM DESIGN [PROBLEM DESIGN ...] [--every N]

Both engines run the problem's search records at every hazard level. `fast` tracks all member forces, and its time
includes condensation. OpenSees gets mass-proportional damping, the quickest of three linear solvers, Newton and no
recorders; only its `analyze` call is timed, over the steps that `fast` took.
"""

import argparse
import math
import statistics
import sys
import time
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import SEARCH, RecordSet, build_suite
from fuseframe.engines.fast.engine import analyse
from fuseframe.engines.opensees.lean import time_lean_history
from fuseframe.engines.opensees.tasks import opensees_task
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.problem.design import Design, load_design
from fuseframe.problem.problem import load_problem
from fuseframe.runtime.local import LocalPool, run_tasks
from fuseframe.runtime.tasks import Lost, Shared, Task
from fuseframe.search.judge import Judge, evaluate_all
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import variant
from fuseframe.systems.registry import system_for
from scripts.benchmarks.memory import peak_megabytes

REPEATS = 3  # of `fast`, after each analysis in OpenSees


class Timing(NamedTuple):
    analyses: int
    steps: int
    fast: float  # seconds a step
    lean: float


def time_engines(model: FrameModel, motions: list[Motion], every: int) -> Timing:
    """The engines take turns, so that other work on the machine slows both alike."""
    first = analyse(model, motions)
    steps = first.peaks.steps * [motion.substeps for motion in motions]  # as both engines take them
    fast, lean = [], 0.0
    with closing(LocalPool(1)) as pool:
        for motion, count in zip(motions[::every], steps[::every], strict=True):
            arguments = model, motion, int(count), math.tau / first.periods[0]
            (spent,) = pool.run([opensees_task(time_lean_history, arguments, 600)])
            if isinstance(spent, Lost):
                sys.exit(f"OpenSees failed: {spent.reason}")
            lean += spent
            fast += [analyse(model, motions).cpu_time for _ in range(REPEATS)]
    return Timing(len(motions), int(steps.sum()), statistics.median(fast) / steps.sum(), lean / steps[::every].sum())


def load_case(problem: Path, design_file: Path) -> tuple[FrameModel, list[Motion]]:
    system, design, records = _load(problem, design_file)
    return variant(system, design.frame).build_model(design), records.at_every_level(system.problem)


def measure(problem: Path, design_file: Path, every: int) -> Timing:
    return time_engines(*load_case(problem, design_file), every)


def worker_megabytes(problem: Path, design_file: Path) -> float:
    system, design, records = _load(problem, design_file)
    work = Task(evaluate_all, ([design.key] * 30,), 600, Shared.of(Judge(system.problem, records)))
    return run_tasks([work, Task(peak_megabytes, (), 60)], jobs=1)[1]


def _load(problem: Path, design_file: Path) -> tuple[System, Design, RecordSet]:
    system = system_for(load_problem(problem))
    return system, load_design(design_file, system.roles, system.storeys), build_suite(Sizer(system)).sets[SEARCH]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path, metavar="PROBLEM DESIGN")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="give OpenSees only every Nth analysis")
    arguments = parser.parse_args()
    if len(arguments.files) % 2:
        parser.error("give a design file after each problem file")
    started = time.monotonic()
    print(f"{'problem':<22}{'analyses':>9}{'steps':>10}{'fast, us':>12}{'lean, us':>12}{'ratio':>8}{'worker, MB':>12}")
    with threadpool_limits(1):
        for problem, design in zip(arguments.files[::2], arguments.files[1::2], strict=True):
            found = measure(problem, design, arguments.every)
            print(
                f"{problem.stem:<22}{found.analyses:>9}{found.steps:>10,}{found.fast * 1e6:>12.3f}"
                f"{found.lean * 1e6:>12.1f}{found.lean / found.fast:>8.0f}{worker_megabytes(problem, design):>12.0f}"
            )
    print(f"Done in {time.monotonic() - started:.0f} s.")


if __name__ == "__main__":
    main()
