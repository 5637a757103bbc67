"""Check that this checkout gives the same numbers as a release, on each system's example.

Both sides size the example by ELF and by PBPD, assess the PBPD design, and search with the same seed. Every number and
every check that the release reports must come out the same, to the last bit. The exit status is 1 if one does not.
"""

import argparse
import json
import os
import re
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from contextlib import closing
from io import BytesIO
from pathlib import Path

ROOT = Path(__file__).parents[2]
RELEASE = "ced265c"
NOT_COMPARED = {"engine_cpu_s", "run", "verdict", "warnings", "assumptions"}  # times, paths and prose


def measure(problem: Path, evaluations: int, out: Path) -> None:
    """Writes what the importable fuseframe gives for one problem."""
    import fuseframe

    designs = {method: fuseframe.design(problem, method) for method in ("elf", "pbpd")}
    found = {method: design.to_dict() for method, design in designs.items()}
    found["assess"] = fuseframe.assess(problem, designs["pbpd"], jobs=1).to_dict()
    with tempfile.TemporaryDirectory() as run:
        found["optimize"] = fuseframe.optimize(
            problem, out=run, evaluations=evaluations, jobs=1, verify=False
        ).to_dict()
        with closing(sqlite3.connect(Path(run, "run.sqlite"))) as store:
            store.row_factory = sqlite3.Row
            found["evaluations"] = [dict(row) for row in store.execute("SELECT * FROM evaluations ORDER BY number")]
    out.write_text(json.dumps(found))


def measured_by(source: Path, problem: Path, evaluations: int, out: Path) -> dict:
    if not out.exists():
        command = [sys.executable, __file__, "--measure", str(problem), str(out), "--evaluations", str(evaluations)]
        path = os.pathsep.join(filter(None, [str(source / "src"), os.environ.get("PYTHONPATH")]))
        subprocess.run(command, env=os.environ | {"PYTHONPATH": path}, check=True)
    return json.loads(out.read_text())


def differences(then, now, place=""):
    """Where `now` lacks or changes a value of `then`. It may add keys."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then.keys() - NOT_COMPARED:
            yield from differences(then[key], now.get(key, "(missing)"), f"{place}.{key}")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from differences(*pair, f"{place}[{index}]")
    elif then != now:
        yield f"{place}: was {then!r:.100}, now {now!r:.100}"


def checked_out(release: str, folder: Path) -> Path:
    if not (folder / release).exists():
        archive = subprocess.run(["git", "archive", release], cwd=ROOT, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder / release, filter="data")
    return folder / release


def system_examples(source: Path) -> list[str]:
    """Those that bear their system's name, and the EBF under the Eurocodes."""
    problems = sorted((source / "problems").glob("*.toml"))
    return [path.stem for path in problems if f'system = "{path.stem}"' in path.read_text()] + ["ebf-eurocode"]


def with_records(problem: Path, count: int | None, folder: Path) -> Path:
    if count is None:
        return problem
    text = re.sub(r"(?ms)^\[records\].*?(?=^\[|\Z)", "", problem.read_text())
    (folder / problem.name).write_text(f"{text}\n[records]\nsearch = {count}\ncheck = {count}\n")
    return folder / problem.name


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples", nargs="*", help="names or problem files; by default, one example for each system")
    parser.add_argument("--release", default=RELEASE, help="a git revision")
    parser.add_argument("--evaluations", type=int, default=300)
    parser.add_argument("--records", type=int, help="in each set, for a quicker look than the example's own")
    parser.add_argument("--keep", type=Path, help="a folder that keeps the release's results for the next time")
    parser.add_argument("--measure", nargs=2, type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure(options.measure[0], options.evaluations, options.measure[1])
        return 0
    unlike = 0
    with tempfile.TemporaryDirectory() as scratch:
        kept = options.keep or Path(scratch)
        release = checked_out(options.release, kept)
        for example in options.examples or system_examples(release):
            given = Path(example) if example.endswith(".toml") else release / "problems" / f"{example}.toml"
            name, problem = given.stem, with_records(given, options.records, Path(scratch))
            file = f"{options.release}-{name}-{options.evaluations}-{options.records}.json"
            then = measured_by(release, problem, options.evaluations, kept / file)
            now = measured_by(ROOT, problem, options.evaluations, Path(scratch, f"{name}.json"))
            found = list(differences(then, now))
            print(f"{name}: {len(then['evaluations'])} evaluations, {len(found)} differences", *found[:5], sep="\n  ")
            unlike += bool(found)
    return int(bool(unlike))


if __name__ == "__main__":
    sys.exit(main())
