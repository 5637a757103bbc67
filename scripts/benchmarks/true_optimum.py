"""Does the search find the true optimum? The `ebf` example, cut down to a stock that can be enumerated.

    python -m scripts.benchmarks.true_optimum [--seeds 10]

Every design is weighed. From the lightest, each is checked against the code and, if it passes, analysed, until one
meets the targets: no heavier design can be the optimum. Then each seed searches, with 5 % as many evaluations as there
are designs.
"""

import argparse
import math
import tempfile
from contextlib import closing, suppress
from functools import reduce
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.runtime.local import LocalPool
from fuseframe.search.dispatch import Dispatcher
from fuseframe.search.evaluator import BudgetSpentError
from fuseframe.search.judge import Judge
from fuseframe.search.run import search
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import buildability_checks, code_checks
from fuseframe.sizing.sizer import Sizer
from fuseframe.store.opening import open_run
from fuseframe.units import show
from fuseframe.workflows.common.arguments import open_problem
from scripts.validation.examples import varied_problem

STOCK = """
[catalogue.by_role]
beams.stock = ["W10X49", "W14X53", "W14X68", "W14X82", "W18X76", "W21X73"]
columns.stock = ["W10X26", "W8X40", "W10X68", "W12X96"]
braces.stock = ["W10X54", "W16X77", "W18X97", "W21X122"]
"""
SHARE = 0.05


def weights_of(sizer: Sizer) -> np.ndarray:
    """The weight of every design, with an axis for each group. A frame's weight is a sum over its groups."""

    def weight(group: int, section: int) -> float:
        sections = [section * (place == group) for place in range(len(sizer.section_lists))]
        return sizer.system.build_model(sizer.design(sections)).mass

    least = weight(0, 0)
    extras = [
        [weight(group, r) - least for r in range(each.last + 1)] for group, each in enumerate(sizer.section_lists)
    ]
    return least + reduce(np.add.outer, extras)


def true_optimum(judge: Judge, weights: np.ndarray) -> float:
    analysed = 0
    for checked, place in enumerate(np.argsort(weights, axis=None, kind="stable"), 1):
        analysis = CodeAnalysis(judge.system, judge.sizer.design(np.unravel_index(place, weights.shape)))
        assert math.isclose(analysis.model.mass, weights.flat[place])
        if all(check.passes for checks in (buildability_checks, code_checks) for check in checks(analysis)):
            analysed += 1
            if judge.evaluate(analysis.design.key).passes:
                print(f"Of {weights.size:,} designs, number {checked:,} by weight is the first to pass.")
                print(f"Up to it, {analysed:,} pass the code. It weighs {show(analysis.model.mass, 'weight', 'us')}.")
                return analysis.model.mass
    raise SystemExit("No design passes.")


def evaluations_to_reach(judge: Judge, optimum: float, seed: int, budget: int, folder: Path) -> int | None:
    with open_run(folder, {}) as store, closing(LocalPool(1)) as pool:

        def stop_there() -> None:
            if math.isclose(store.lightest() or 0, optimum):
                raise BudgetSpentError

        with suppress(BudgetSpentError):
            search(judge, store, Dispatcher(judge, pool, in_process=True), budget, None, seed, stop_there)
        return next((number for number, weight, _ in store.history([]) if math.isclose(weight, optimum)), None)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=10)
    seeds = range(parser.parse_args().seeds)
    with threadpool_limits(1), tempfile.TemporaryDirectory() as scratch:
        problem = varied_problem(Path(scratch, "reduced.toml"), "ebf", {"evaluations": STOCK})
        system = open_problem(problem, needs_records=True)
        judge = Judge(system.problem, build_suite(Sizer(system)).sets[SEARCH])
        weights = weights_of(judge.sizer)
        optimum, budget = true_optimum(judge, weights), int(SHARE * weights.size)
        needed = [evaluations_to_reach(judge, optimum, seed, budget, Path(scratch, str(seed))) for seed in seeds]
    print(f"{sum(map(bool, needed))} of {len(seeds)} seeds reach it within {budget:,} evaluations, after: {needed}")


if __name__ == "__main__":
    main()
