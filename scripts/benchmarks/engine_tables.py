"""Write a table of the fast engine's speed in docs/validation/performance.md.

    python -m scripts.benchmarks.engine_tables systems | storeys

Both run PBPD designs on their search records at every level, and are timed as in engine_speed.py.
`systems` takes each system's example. `storeys` takes the fourteen-storey example at other heights.
"""

import argparse
import tempfile
from collections.abc import Iterator
from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.assessment.suite import SEARCH, build_suite
from fuseframe.problem.problem import load_problem
from fuseframe.sizing.designs import pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.systems.registry import known_systems, system_for
from scripts.benchmarks.engine_speed import time_engines
from scripts.validation.examples import PROBLEMS, varied_problem
from scripts.validation.pages import write_table

EVERY = 9  # lean OpenSees is timed on every ninth analysis
FRAMES_BY_STOREYS = {3: 2, 6: 2, 14: 2, 30: 6, 60: 24}  # tall buildings need more, or no section is large enough
HEADINGS = ["Springs", "Members", "A design, ms", "`fast`, µs", "Lean OpenSees, µs", "Ratio"]


def figures(problem: Path) -> list[str]:
    sizer = Sizer(system_for(load_problem(problem)))
    model = pbpd_design(sizer).frame.analysis.model
    timing = time_engines(model, build_suite(sizer).sets[SEARCH].at_every_level(sizer.system.problem), EVERY)
    times = f"{timing.fast * timing.steps * 1e3:.0f}", f"{timing.fast * 1e6:.3f}", f"{timing.lean * 1e6:.0f}"
    return [str(len(model.springs)), str(len(model.members)), *times, f"{timing.lean / timing.fast:,.0f}"]


def system_rows() -> Iterator[list[str]]:
    for name in known_systems():
        if (PROBLEMS / f"{name}.toml").exists():
            yield [f"`{name}`", *figures(PROBLEMS / f"{name}.toml")]


def storey_rows() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        for storeys, frames in FRAMES_BY_STOREYS.items():
            lines = {"storeys": f"storeys = {storeys}", "frames": f"frames = {frames}"}
            yield [str(storeys), *figures(varied_problem(Path(folder) / "tall.toml", "ebf-s14", lines))]


def main() -> None:
    tables = {"systems": ("System", system_rows), "storeys": ("Storeys", storey_rows)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=tables)
    name = parser.parse_args().table
    heading, rows = tables[name]
    with threadpool_limits(1):
        write_table(f"engine {name}", [heading, *HEADINGS], rows())


if __name__ == "__main__":
    main()
