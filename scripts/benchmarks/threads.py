"""How much sooner the fast engine ends its batches on several threads than on one.

    python -m scripts.benchmarks.threads [PROBLEM DESIGN ...] [--jobs 2] [--repeats 15]

With no files it takes the six- and fourteen-storey examples. It times the one batch of `assess`, all the batches of
`ida`, and a batch too small to split. One thread and several take turns, so that other work on the machine slows both
alike, and each ratio is of their median times. Run it on an idle machine.
"""

import argparse
import statistics
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.assessment.incremental import trace_curves
from fuseframe.assessment.suite import SEARCH
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Response
from fuseframe.hazard.record import Motion
from fuseframe.model.frame import FrameModel
from fuseframe.workflows.common.arguments import open_design, open_problem
from fuseframe.workflows.common.record_sets import open_records

PROBLEMS = Path(__file__).parents[2] / "problems"
EXAMPLES = [folder / f"ebf-{name}.toml" for name in ("s6", "s14") for folder in (PROBLEMS, PROBLEMS / "designs")]
SMALL_BATCH = 8

Batches = list[Sequence[Motion]]


class RecordingEngine:
    """The fast engine, keeping each batch that it is given."""

    def __init__(self) -> None:
        self.batches: Batches = []

    def analyse(self, model: FrameModel, motions: Sequence[Motion]) -> Response:
        self.batches.append(motions)
        return get_engine("fast").analyse(model, motions)


def load_case(problem: Path, design: Path) -> tuple[FrameModel, dict[str, Batches]]:
    """A design's model, and the batches of each workload. The IDA raises all the records from their design scale."""
    analysis = open_design(open_problem(problem, needs_records=True), design)
    suite, search = open_records(analysis.system, SEARCH)
    assess, ida = search.at_every_level(analysis.system.problem), RecordingEngine()
    trace_curves(ida, analysis.model, [motion for each in suite.sets.values() for motion in each.motions])
    return analysis.model, {"assess": [assess], "ida": ida.batches, "small": [assess[:SMALL_BATCH]]}


def time_batches(model: FrameModel, batches: Batches, jobs: int) -> tuple[float, float, bytes]:
    """The wall seconds, the engine's CPU seconds, and the bytes of all the peaks."""
    engine, started = get_engine("fast", jobs), time.perf_counter()
    responses = [engine.analyse(model, batch) for batch in batches]
    wall, whole = time.perf_counter() - started, Response.joined(responses)
    return wall, whole.cpu_time, b"".join(column.tobytes() for column in whole.peaks)


def compare(model: FrameModel, batches: Batches, jobs: int, repeats: int) -> str:
    """The cells of one row of the table. It exits if the threads change a result."""
    expected, times = time_batches(model, batches, 1)[2], {1: [], jobs: []}
    for repeat in range(repeats):
        for count in (1, jobs) if repeat % 2 else (jobs, 1):
            wall, cpu, peaks = time_batches(model, batches, count)
            if peaks != expected:
                sys.exit(f"The peaks on {count} thread(s) differ from those of the first run.")
            times[count].append((wall, cpu))
    (wall_one, cpu_one), (wall, cpu) = (map(statistics.median, zip(*each, strict=True)) for each in times.values())
    sizes = f"{len(batches)} | {sum(map(len, batches))}"
    return f"{sizes} | {1e3 * wall_one:.1f} | {1e3 * wall:.1f} | {wall_one / wall:.2f} | {cpu / cpu_one:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, default=EXAMPLES, metavar="PROBLEM DESIGN")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--repeats", type=int, default=15)
    arguments = parser.parse_args()
    files, jobs = arguments.files, arguments.jobs
    if len(files) % 2 or jobs < 2 or arguments.repeats < 1:
        parser.error("give a design after each problem, --jobs of 2 or more, and --repeats of 1 or more")
    print(f"| Problem | Workload | Batches | Analyses | 1 job, ms | {jobs} jobs, ms | Speed-up | CPU time ratio |")
    print("|---" * 8 + "|")
    with threadpool_limits(1):
        for problem, design in zip(files[::2], files[1::2], strict=True):
            model, workloads = load_case(problem, design)
            for name, batches in workloads.items():
                print(f"| {problem.stem} | {name} | {compare(model, batches, jobs, arguments.repeats)} |", flush=True)


if __name__ == "__main__":
    main()
