"""How the time and memory of `fuseframe.records` grow with its input, as ratios measured in one run.

python -m scripts.benchmarks.reading_records

Exits with 1 if either grows faster than the input, beyond the noise of a timing.
"""

import sys
import tempfile
import time
import tracemalloc
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

import fuseframe
from fuseframe import limits

RECORDS, SAMPLES, GROWTH, NOISE = 44, 4000, 10, 1.25


def peer_text(values: np.ndarray) -> str:
    header = f"PEER\nMade up, 1/1/2000, A, 90\nACCELERATION IN UNITS OF G\nNPTS= {len(values)}, DT= .0100 SEC\n"
    return header + ("%15.7E" * 5 + "\n") * (len(values) // 5) % tuple(values)


def csv_text(values: np.ndarray) -> str:
    rows = np.column_stack([0.01 * np.arange(len(values)), values])
    return "time (s),acc (g)\n" + "%.2f,%.6f\n" * len(values) % tuple(rows.ravel())


def write_set(path: Path, count: int, samples: int, text_of: Callable[[np.ndarray], str]) -> Path:
    """Distinct records: each starts with a value of its own."""
    values = np.random.default_rng(0).normal(0, 0.1, samples)
    first = text_of(np.append(0.123456, values[1:]))
    with zipfile.ZipFile(path, "w") as archive:
        for number in range(count):
            archive.writestr(f"{number}.txt", first.replace("23456", f"{number:05d}", 1))
    return path


def seconds(job: Callable[[], object]) -> float:
    start = time.process_time()
    job()
    return time.process_time() - start


def megabytes(job: Callable[[], object]) -> float:
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / limits.MEGABYTE


def costs(path: Path, repeats: int = 1) -> np.ndarray:
    def job() -> None:
        fuseframe.records(path)

    return np.array([np.mean([seconds(job) for _ in range(repeats)]), megabytes(job)])


def refusals(folder: Path) -> None:
    """Memory for input that is past a limit."""
    with (folder / "large.txt").open("wb") as file:
        file.truncate(2 * limits.LARGEST_RECORD_FILE)
    (folder / "claims.AT2").write_text(peer_text(np.ones(5)).replace("NPTS= 5", "NPTS= 999999999"))
    (folder / "long.txt").write_text("0.1\n" * (3 * limits.MOST_SAMPLES))
    with zipfile.ZipFile(folder / "large.zip", "w") as archive:
        archive.writestr("a.AT2", "")
        archive.getinfo("a.AT2").file_size = 2 * limits.LARGEST_ARCHIVE
    for name in ("large.txt", "claims.AT2", "large.zip", "long.txt"):

        def job(name: str = name) -> None:
            with suppress(fuseframe.InputError):
                fuseframe.records(folder / name, units="g", dt=0.01)
                sys.exit(f"{name} was not refused.")

        print(f"Refusing {name:<11} {seconds(job):5.2f} s {megabytes(job):6.1f} MB")


def main() -> int:
    worst = 0.0
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "set.zip"
        for label, text_of in (("PEER", peer_text), ("CSV", csv_text)):
            fuseframe.records(write_set(path, RECORDS, SAMPLES, text_of))  # the imports are not timed
            usual = costs(path, repeats=GROWTH)
            print(f"{label}: {RECORDS} records of {SAMPLES:,} samples take {usual[0]:.2f} s and {usual[1]:.1f} MB")
            for words, count, samples in (("many", GROWTH * RECORDS, SAMPLES), ("long", RECORDS, GROWTH * SAMPLES)):
                ratios = costs(write_set(path, count, samples, text_of)) / usual
                print(f"  {GROWTH} times as {words}: time x {ratios[0]:.1f}, memory x {ratios[1]:.1f}")
                worst = max(worst, *ratios)
        refusals(Path(name))
    return int(worst > GROWTH * NOISE)


if __name__ == "__main__":
    sys.exit(main())
