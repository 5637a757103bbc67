"""The search against plain NSGA-II and uniform-damage resizing: the lightest passing weight, by evaluations.

    python -m scripts.benchmarks.search_curves PROBLEM [--only METHOD ...] [--seeds N ...] [--evaluations N]
        [--folder FOLDER]

Each curve is added to docs/validation/search-curves.json as it ends, in place of any with its problem, method and seed.
The table and the figure of the performance page are then drawn from all that the file has. It uses one core.
"""

import argparse
import json
import tempfile
import time
from collections import defaultdict
from contextlib import closing, suppress
from pathlib import Path

from matplotlib.figure import Figure
from threadpoolctl import threadpool_limits

from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.runtime.local import LocalPool
from fuseframe.search.dispatch import Dispatcher
from fuseframe.search.evaluator import BudgetSpentError, Evaluator
from fuseframe.search.judge import Judge
from fuseframe.search.run import search
from fuseframe.sizing.sizer import Sizer
from fuseframe.store.opening import open_run
from fuseframe.units import POUND
from fuseframe.workflows.common.arguments import open_problem
from scripts.benchmarks.search_baselines import plain_nsga2, resizing
from scripts.validation.pages import DOCS, write_table

CURVES, FIGURE = (DOCS / "validation" / name for name in ("search-curves.json", "search-curves.png"))
METHODS = {"fuseframe": None, "nsga2": plain_nsga2, "resizing": resizing}
STYLES = {"fuseframe": ("fuseframe", "C1"), "nsga2": ("Plain NSGA-II", "C0"), "resizing": ("Resizing alone", "0.3")}
MARKS = (200, 1_000)


class TimedJudge(Judge):
    engine_seconds = 0.0  # of CPU, with condensation and without compiling

    def analyse(self, *frame) -> Assessment:
        assessment = super().analyse(*frame)
        self.engine_seconds += assessment.response.cpu_time
        return assessment


def curve_of(judge: Judge, method: str, seed: int, budget: int, folder: Path) -> dict:
    """A folder that has the same run is carried on."""
    with open_run(folder, {"method": method, "seed": seed}) as store, closing(LocalPool(1)) as pool:
        dispatcher = Dispatcher(judge, pool, in_process=True)
        with suppress(BudgetSpentError):
            if baseline := METHODS[method]:
                baseline(judge, Evaluator(judge.space, dispatcher, store, budget, lambda: None), seed)
            else:
                search(judge, store, dispatcher, budget, None, seed, lambda: None)
        steps = [(number, round(weight / POUND / 1000, 2)) for number, weight, _ in store.history([])]
        return {"evaluations": store.count(), "kip": steps}


def weight_at(curve: dict, evaluations: int) -> float | None:
    return min((weight for number, weight in curve["kip"] if number <= evaluations), default=None)


def spread(values: list, form: str) -> str:
    found = [value for value in values if value is not None]
    ends = " to ".join(dict.fromkeys(format(end(found), form) for end in (min, max))) if found else "none passes"
    return ends + f"; none in {len(values) - len(found)}" * (0 < len(found) < len(values))


def publish(curves: dict) -> None:
    runs = defaultdict(list)
    for name, curve in curves.items():
        runs[tuple(name.split()[:2])].append(curve)
    problems = sorted({problem for problem, _ in runs}, key=lambda name: (len(name), name))
    figure, rows = Figure((4.6 * len(problems), 3.6), layout="constrained"), []
    for problem, axes in zip(problems, figure.subplots(1, len(problems), squeeze=False)[0], strict=True):
        for method, (title, colour) in STYLES.items():
            found = runs.get((problem, method), [])
            for place, curve in enumerate(each for each in found if each["kip"]):
                points = [*curve["kip"], (curve["evaluations"], curve["kip"][-1][1])]
                axes.step(
                    *zip(*points, strict=True), where="post", color=colour, lw=1.2, label="_" * bool(place) + title
                )
            if found:
                weights = [[weight_at(curve, mark) for curve in found] for mark in (*MARKS, 10**9)]
                ends = spread([curve["evaluations"] for curve in found], ",")
                rows.append([problem.upper(), title, str(len(found)), *(spread(each, ".1f") for each in weights), ends])
        axes.set(title=problem.upper(), xscale="log", yscale="log", xlabel="Evaluations")
        axes.set_ylabel("Lightest passing weight, kip")
        axes.yaxis.set(major_formatter="{x:,.0f}", minor_formatter="{x:,.0f}")
        axes.grid(color="0.9")
        axes.legend(frameon=False)
    figure.savefig(FIGURE, dpi=110)
    headings = ["Problem", "Method", "Seeds", *(f"Kip at {mark:,}" for mark in MARKS), "At the end", "Evaluations"]
    write_table("curves", headings, rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", type=Path)
    parser.add_argument("--only", nargs="+", choices=METHODS, default=list(METHODS), metavar="METHOD")
    parser.add_argument("--seeds", nargs="+", type=int, default=range(5), metavar="N")
    parser.add_argument("--evaluations", type=int, default=20_000, metavar="N")
    parser.add_argument("--folder", type=Path, help="keep the runs here, so that a larger budget extends them")
    arguments = parser.parse_args()
    system = open_problem(arguments.problem, needs_records=True)
    with threadpool_limits(1), tempfile.TemporaryDirectory() as scratch:
        judge = TimedJudge(system.problem, build_suite(Sizer(system)).sets[SEARCH])
        for method in arguments.only:
            for seed in [0] if method == "resizing" else arguments.seeds:
                name, began = f"{arguments.problem.stem} {method} {seed}", time.process_time()
                folder = (arguments.folder or Path(scratch)) / name.replace(" ", "-")
                judge.engine_seconds = 0.0
                curve, spent = curve_of(judge, method, seed, arguments.evaluations, folder), time.process_time() - began
                outside = f"{1 - judge.engine_seconds / spent:.1%} of it outside the engine"
                print(f"{name}: {weight_at(curve, 10**9)} kip, in {spent:.0f} s of CPU, {outside}", flush=True)
                curves = (json.loads(CURVES.read_text()) if CURVES.exists() else {}) | {name: curve}
                lines = (f"{json.dumps(key)}: {json.dumps(curves[key])}" for key in sorted(curves))
                CURVES.write_text("{\n" + ",\n".join(lines) + "\n}\n")
                publish(curves)


if __name__ == "__main__":
    main()
