"""How a search uses its workers: two against one, the share spent storing, and an estimate for many cores.

    python -m scripts.benchmarks.workers PROBLEM [--generations 3]

One search is taken into NSGA-II. Copies of it then go on through the same generations, on one worker and on two, twice
each in turn. The first generation of each starts the workers, and is not timed. Run it on an idle machine.
"""

import argparse
import math
import shutil
import statistics
import tempfile
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.runtime.local import LocalPool
from fuseframe.runtime.tasks import Task
from fuseframe.search.dispatch import Dispatcher, task_size
from fuseframe.search.evaluator import BudgetSpentError
from fuseframe.search.judge import Judge
from fuseframe.search.run import search
from fuseframe.sizing.sizer import Sizer
from fuseframe.store.opening import open_run
from fuseframe.workflows.common.arguments import open_problem

CORES = (16, 64, 256)
PHASES = ("propose_all", "decode_all", "evaluate_all")


class TimedStore:
    """Stands for a store, and ends the search after some checkpoints."""

    def __init__(self, store, tally: Counter, generations: int) -> None:
        self._store, self._tally, self._generations, self.marks = store, tally, generations, []

    def __getattr__(self, name: str):
        def timed(*arguments, **keywords):
            began = time.perf_counter()
            result = getattr(self._store, name)(*arguments, **keywords)
            self._tally["store"] += time.perf_counter() - began
            if "checkpoint" in keywords:
                self.marks.append(self._tally + Counter(wall=time.perf_counter(), evaluations=self._store.count()))
                if len(self.marks) > self._generations:
                    raise BudgetSpentError
            return result

        return timed


class TimedDispatcher(Dispatcher):
    def __init__(self, judge: Judge, pool: LocalPool, tally: Counter) -> None:
        super().__init__(judge, pool, in_process=pool.size == 1)
        self._tally = tally

    def map(self, work, inputs):
        began = time.perf_counter()
        results = list(super().map(work, inputs))
        self._tally.update({work.__name__: time.perf_counter() - began, f"{work.__name__} inputs": len(inputs)})
        yield from results


def go_on(judge: Judge, folder: Path, jobs: int, generations: int) -> Counter:
    tally = Counter()
    with open_run(folder, {}) as store, closing(LocalPool(jobs)) as pool:
        timed = TimedStore(store, tally, generations)

        def report() -> None:
            timed.set_facts(progress={"done": timed.count(), "lightest": timed.lightest()})

        search(judge, timed, TimedDispatcher(judge, pool, tally), None, None, 0, report)
    return timed.marks[-1] - timed.marks[0] + Counter(proposals=generations * judge.system.problem.search.population)


def cluster_overhead() -> float:
    """Seconds for a task that does nothing, through a scheduler and two workers on this machine."""
    from distributed import LocalCluster

    from fuseframe.runtime.cluster import ClusterPool

    tasks = [Task(time.time, (), 60)] * 300
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None)
    with cluster, closing(ClusterPool(cluster.scheduler_address)) as pool:
        pool.run(tasks[:10])
        began = time.perf_counter()
        pool.run(tasks)
        return (time.perf_counter() - began) / len(tasks)


def estimate(one: Counter, cores: int, population: int, overhead: float) -> float:
    """The speed-up. Each of a generation's three phases lasts some rounds of tasks, or as long as Dask needs."""
    proposals = one["proposals"]
    alone = population * one["wall"] / proposals
    shared = population * (one["wall"] - sum(one[phase] for phase in PHASES)) / proposals
    for phase in PHASES:
        inputs, each = round(population * one[f"{phase} inputs"] / proposals), one[phase] / one[f"{phase} inputs"]
        tasks = math.ceil(inputs / (size := task_size(inputs, each, overhead)))
        shared += max(math.ceil(tasks / cores) * (size * each + overhead), tasks * overhead + size * each)
    return alone / shared


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--generations", type=int, default=3)
    arguments = parser.parse_args()
    system, runs = open_problem(arguments.problem, needs_records=True), {1: [], 2: []}
    with threadpool_limits(1), tempfile.TemporaryDirectory(dir=".") as scratch:
        judge = Judge(system.problem, build_suite(Sizer(system)).sets[SEARCH])
        go_on(judge, Path(scratch, "start"), 2, 0)
        for turn, jobs in enumerate((1, 2, 2, 1)):
            copy = shutil.copytree(Path(scratch, "start"), Path(scratch, str(turn)))
            runs[jobs].append(go_on(judge, copy, jobs, arguments.generations))
    rates = {jobs: [run["evaluations"] / run["wall"] for run in each] for jobs, each in runs.items()}
    one, two = (sum(runs[jobs], Counter()) for jobs in (1, 2))
    for jobs, run in ((1, one), (2, two)):
        serial = run["wall"] - sum(run[phase] for phase in PHASES)
        print(
            f"{jobs} worker(s): {' and '.join(f'{rate:.2f}' for rate in rates[jobs])} evaluations a second; "
            f"serial {serial / run['wall']:.2%} of the time, storing {run['store'] / run['wall']:.2%}"
        )
    print(f"Two workers give {statistics.mean(rates[2]) / statistics.mean(rates[1]):.2f} times the evaluations of one.")
    for phase in PHASES:
        print(f"{phase}: {1e3 * one[phase] / one[f'{phase} inputs']:.0f} ms each, {one[f'{phase} inputs']} in all")
    with suppress(ImportError):
        print(f"Dask: {1e3 * (overhead := cluster_overhead()):.1f} ms a task. Estimated speed-up at {CORES} cores:")
        for population in (60, 250, 1000):
            print(f"  population {population}:", *(f"{estimate(one, n, population, overhead):.0f}" for n in CORES))


if __name__ == "__main__":
    main()
