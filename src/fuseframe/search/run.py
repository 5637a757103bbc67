"""A whole search: the starting designs, resizing, NSGA-II, and the climb up the front on the check records."""

import tomllib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any

from joblib import Parallel, parallel_config

from fuseframe.assessment.assessment import Assessment, assess_design
from fuseframe.assessment.suite import CHECK, Suite
from fuseframe.problem.problem import Problem
from fuseframe.search.evaluator import BudgetSpentError, Evaluator, Report
from fuseframe.search.evolution import evolve
from fuseframe.search.front import passing_front, spaced_rungs
from fuseframe.search.judge import Judge
from fuseframe.search.resizing import resize
from fuseframe.store.run_store import Evaluation, RunStore
from fuseframe.systems.designs import elf_design, pbpd_design

_LIBRARIES = ("fuseframe", "numba", "numpy", "pymoo", "scipy")


@dataclass(frozen=True)
class Rung:
    """A design of the front, analysed afresh on the search records and, if there are any, the check records."""

    on_search: Assessment
    on_check: Assessment | None

    @property
    def meets_targets(self) -> bool:
        return self.on_search.meets_targets and (self.on_check is None or self.on_check.meets_targets)

    @property
    def deciding(self) -> Assessment:
        return self.on_check if self.on_check is not None and self.on_search.meets_targets else self.on_search


def run_identity(problem: Problem, suite: Suite, seed: int) -> dict[str, Any]:
    """All that the stored evaluations, and their order, depend on."""
    inputs = dict(_flattened(tomllib.loads(problem.text)))
    for key in ("name", "units", "search.evaluations", "search.seed", "records.files"):
        inputs.pop(key, None)
    records = {
        name: [(record.name, record.digest()) for record in record_set.records]
        for name, record_set in suite.sets.items()
    }
    return {**inputs, "the seed": seed, "the records": records}


def _flattened(table: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def search(judge: Judge, store: RunStore, budget: int, seed: int, jobs: int, report: Report) -> None:
    system, genome = judge.system, judge.genome
    store.set_facts(problem=system.problem.text, budget=budget, versions={name: version(name) for name in _LIBRARIES})
    pbpd, elf = pbpd_design(genome.sizer).frame, elf_design(system)
    with parallel_config("loky", inner_max_num_threads=1), Parallel(jobs) as workers, suppress(BudgetSpentError):
        evaluator = Evaluator(judge, store, workers, budget, report)
        evaluator.of_designs("pbpd", [pbpd.analysis.design.key])
        evaluator.of_designs("elf", [elf.analysis.design.key])
        starts = [genome.encode(frame.rungs) for frame in (pbpd, elf)]
        starts += resize(genome, evaluator, starts[0], system.fuse_strengths(pbpd.analysis.design))
        evolve(evaluator, starts, genome.upper, system.problem.search, seed)


def climb(judge: Judge, store: RunStore, suite: Suite) -> tuple[list[Evaluation], list[Rung]]:
    """The front, and its rungs up to the first that holds. With no passing design, the nearest miss stands for both."""
    front = passing_front(store.ranked()) or [next(store.ranked())]
    rungs = []
    for evaluation in spaced_rungs(front):
        on_search = judge.assess(evaluation.design)
        on_check = assess_design(on_search.analysis, suite.sets[CHECK]) if CHECK in suite.sets else None
        rungs.append(Rung(on_search, on_check))
        if rungs[-1].meets_targets:
            break
    return front, rungs


def recommended(rungs: list[Rung]) -> Rung:
    return min(rungs, key=lambda rung: rung.deciding.violation)
