"""How long `fuseframe --help` and `fuseframe design` take, with a warm cache.

    python -m scripts.benchmarks.start_time [PROBLEM] [--repeats 5]

Each time is the median of the repeats, after a run that warms the cache. On a busy machine, read the CPU time.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

SIX_STOREYS = Path(__file__).parents[2] / "problems" / "ebf-s6.toml"


def children_cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(arguments: list[str]) -> tuple[float, float]:
    """Seconds on the clock, and of CPU."""
    clock, cpu = time.perf_counter(), children_cpu_time()
    done = subprocess.run([sys.executable, "-m", "fuseframe", *arguments], stdout=subprocess.DEVNULL)
    if done.returncode > 1:  # 1 is a design that misses a check
        sys.exit(done.returncode)
    return time.perf_counter() - clock, children_cpu_time() - cpu


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", nargs="?", default=SIX_STOREYS)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    for arguments, target in ((["--help"], 0.5), (["design", str(options.problem)], 2.0)):
        timed(arguments)
        runs = [timed(arguments) for _ in range(max(options.repeats, 1))]
        clock, cpu = map(statistics.median, zip(*runs, strict=True))
        print(f"{arguments[0]:<7} {clock:.2f} s, {cpu:.2f} s of CPU; the target is {target:g} s")


if __name__ == "__main__":
    main()
