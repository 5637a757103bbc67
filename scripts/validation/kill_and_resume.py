"""Kill a run at random moments, with changing numbers of workers, and check that it ends as an unbroken run does.

    python -m scripts.validation.kill_and_resume PROBLEM FOLDER [--kills 50] [--evaluations N] [--no-verify]

Each kill falls up to two seconds after the run reaches a random point: two in three in the search, and the others in
verification. After each, the store must have the first part of the unbroken run's evaluations, and no worker may be
left. A run that finishes before all the kills are used is compared, and a new one takes the rest.
"""

import argparse
import json
import random
import signal
import sqlite3
import subprocess
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path

import psutil

import fuseframe

SIGNALS = (signal.SIGKILL, signal.SIGKILL, signal.SIGKILL, signal.SIGTERM, signal.SIGINT)
LONGEST_DELAY = 2.0  # seconds


def start(problem: Path, folder: Path, options: list[str], jobs: int) -> subprocess.Popen[str]:
    command = [sys.executable, "-m", "fuseframe", "optimize", str(problem), "--out", str(folder), "--json"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    return subprocess.Popen([*command, "--jobs", str(jobs), *options], text=True, **streams)


def stored(folder: Path) -> list[tuple[object, ...]]:
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(folder / "run.sqlite")) as store:
        return store.execute("SELECT * FROM evaluations ORDER BY number").fetchall()
    return []


def progress(folder: Path) -> tuple[int, int]:
    """Evaluations, and OpenSees analyses."""
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(folder / "run.sqlite")) as store:
        return store.execute("SELECT (SELECT count(*) FROM evaluations), count(*) FROM responses").fetchone()
    return 0, 0


def random_points(chance: random.Random, count: int, evaluations: int, analyses: int) -> list[tuple[int, int]]:
    late = [(evaluations, chance.randrange(analyses)) for _ in range(count // 3 if analyses else 0)]
    return sorted(late + [(chance.randrange(evaluations), 0) for _ in range(count - len(late))])


def answer(run: subprocess.Popen[str], folder: Path) -> dict[str, object]:
    result = json.loads(run.communicate()[0])
    if "error" in result:
        sys.exit(result["error"])
    files = {name: (folder / name).read_text(encoding="utf-8") for name in ("front.csv", "design.toml")}
    return {"evaluations": stored(folder), **files, **{key: result[key] for key in ("front", "rejected", "verdict")}}


def state(folder: Path) -> str:
    with suppress(fuseframe.FuseframeError):
        return fuseframe.status(folder).state
    return "stopped"


def kill(run: subprocess.Popen[str], number: signal.Signals) -> None:
    workers = psutil.Process(run.pid).children(recursive=True)
    run.send_signal(number)
    run.communicate()
    deadline = time.monotonic() + 5
    for worker in workers:
        with suppress(psutil.NoSuchProcess):
            while worker.status() != psutil.STATUS_ZOMBIE:
                if time.monotonic() > deadline:
                    sys.exit(f"Worker {worker.pid} outlived its parent.")
                time.sleep(0.05)


def kill_and_resume(problem: Path, folder: Path, options: list[str], kills: int, seed: int = 0) -> Counter[str]:
    """How many kills fell in each state. It exits with a message if anything differs."""
    chance, landed = random.Random(seed), Counter[str]()
    expected = answer(start(problem, folder / "unbroken", options, 2), folder / "unbroken")
    for attempt in range(1, kills + 2):
        broken = folder / f"broken-{attempt}"
        points = random_points(chance, kills - landed.total(), *progress(folder / "unbroken"))
        while (run := start(problem, broken, options, chance.choice((1, 2, 3)))) and points:
            point = points.pop(0)
            while run.poll() is None and (state(broken) not in ("searching", "verifying") or progress(broken) < point):
                time.sleep(0.2)
            with suppress(subprocess.TimeoutExpired):
                run.wait(chance.uniform(0, LONGEST_DELAY))
            if run.poll() is not None:
                break
            when, number = state(broken), chance.choice(SIGNALS)
            kill(run, number)
            landed[when] += 1
            kept = stored(broken)
            print(f"Kill {landed.total()}: {number.name} while {when}; kept {progress(broken)}", flush=True)
            if kept != expected["evaluations"][: len(kept)]:
                sys.exit(f"{broken} has left the unbroken run's path.")
        if differing := [key for key, value in answer(run, broken).items() if value != expected[key]]:
            sys.exit(f"{broken} differs from the unbroken run in: {', '.join(differing)}.")
        print(f"{broken} ended as the unbroken run did: {str(expected['verdict']).partition('.')[0]}.", flush=True)
        if landed.total() == kills:
            return landed
    sys.exit("The run is too short to be killed. Give it more --evaluations.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problem", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kills", type=int, default=50)
    arguments, options = parser.parse_known_args()
    if arguments.folder.exists():
        parser.error("give a folder that does not exist yet")
    landed = kill_and_resume(arguments.problem, arguments.folder, options, arguments.kills)
    print(f"{landed.total()} kills: " + ", ".join(f"{count} while {when}" for when, count in landed.items()) + ".")


if __name__ == "__main__":
    main()
