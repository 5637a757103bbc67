"""Memory, the store's size and the time that `status` takes, along one long search.

    python -m scripts.benchmarks.long_run FOLDER [--evaluations 200000] [--jobs 2] [--stand-in]

The problem is the six-storey example under one brief generated pulse, so that an evaluation is quick. Memory is the
resident size of the run and of each worker, from a tenth of the evaluations to near their end.

With --stand-in, a formula takes the place of sizing and analysis, and the run takes minutes and not hours. The workers,
pymoo, the store and `status` are the real ones.
"""

import argparse
import resource
import subprocess
import sys
import time
import tomllib
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil

from fuseframe.errors import FuseframeError
from fuseframe.problem.writing import problem_text
from fuseframe.store.opening import read_run
from scripts.validation.examples import PROBLEMS

FUSEFRAME = [sys.executable, "-m", "fuseframe"]
STAND_IN = [sys.executable, "-m", "scripts.benchmarks.stand_in_judge"]


def write_problem(folder: Path) -> Path:
    document = tomllib.loads((PROBLEMS / "ebf-s6.toml").read_text(encoding="utf-8"))
    del document["format"], document["targets"]["MCE"]
    times = np.arange(1, 201) * 0.01
    np.savetxt(folder / "pulse.txt", 0.45 * np.sin(2 * np.pi * times / 0.9) * np.sin(np.pi * times / 2))
    document["records"] = {"files": [{"path": "pulse.txt", "units": "g", "dt": "0.01 s"}], "scale": 1}
    document["search"]["population"] = 120
    (folder / "long.toml").write_text(problem_text(document), encoding="utf-8")
    return folder / "long.toml"


def evaluations(run: Path) -> int:
    with suppress(FuseframeError), read_run(run) as store:
        return store.count()
    return 0


def time_status(run: Path) -> tuple[float, float]:
    """Wall and CPU seconds of the whole command."""
    before, began = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]), time.perf_counter()
    subprocess.run([*FUSEFRAME, "status", str(run)], stdout=subprocess.DEVNULL, check=True)
    return time.perf_counter() - began, sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--evaluations", type=int, default=200_000)
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--stand-in", action="store_true")
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True)
    run, total, sizes = arguments.folder / "run", arguments.evaluations, []
    options = ["--out", str(run), "--evaluations", str(total), "--jobs", arguments.jobs]
    program = STAND_IN if arguments.stand_in else FUSEFRAME
    command = [*program, "optimize", str(write_problem(arguments.folder)), *options]
    search = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    for mark in (0.1 * total, 0.25 * total, 0.5 * total, 0.75 * total, 0.998 * total):
        while (count := evaluations(run)) < mark:
            if search.poll() is not None:
                sys.exit(f"The search ended after {count:,} evaluations. See {run / 'run.log'}.")
            time.sleep(1)
        sizes.append([each.memory_info().rss / 2**20 for each in (search, *search.children(recursive=True))])
        wall, cpu = time_status(run)
        print(
            f"{count:>8,} evaluations: {' + '.join(f'{size:.0f}' for size in sizes[-1])} MB, "
            f"{sum(sizes[-1]) / sum(sizes[0]):.3f} times the first; "
            f"store {(run / 'run.sqlite').stat().st_size / 2**20:.0f} MB; status {wall:.2f} s ({cpu:.2f} s of CPU)",
            flush=True,
        )
    search.wait()


if __name__ == "__main__":
    main()
