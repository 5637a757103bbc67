"""What the quick commands load. scripts/benchmarks/start_time.py times them."""

import subprocess
import sys

import pytest
from support import PROBLEMS

HEAVY = {
    *("dask", "jinja2", "joblib", "matplotlib", "numba", "openpyxl", "openseespy", "pandas", "pint", "pymoo"),
    *("scipy.optimize", "scipy.signal", "scipy.stats"),
}
SCRIPT = """
import sys
from fuseframe.cli.exits import run
status = run(sys.argv[1:])
print(*sys.modules, file=sys.stderr)
sys.exit(status)
"""


def modules_loaded_by(*arguments):
    done = subprocess.run([sys.executable, "-c", SCRIPT, *arguments], capture_output=True, text=True, check=True)
    return set(done.stderr.split())


def test_help_loads_no_numerical_library():
    loaded = modules_loaded_by("--help")
    assert "typer" in loaded
    assert loaded & {*HEAVY, "numpy", "scipy"} == set()


@pytest.mark.parametrize("example", ["ebf-s6", "ebf-si"])
def test_design_loads_no_heavy_library(example):
    loaded = modules_loaded_by("design", PROBLEMS / f"{example}.toml")
    assert "fuseframe.sizing.sizer" in loaded
    assert loaded & HEAVY == set()
