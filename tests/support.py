"""Small problems, designs and records for the tests."""

import json
import os
import sqlite3
import sys
import time
import tomllib
from contextlib import closing
from pathlib import Path

import numpy as np
import psutil
import pytest

from fuseframe.hazard.formats.given import Given
from fuseframe.hazard.formats.reading import read_file, readings_of
from fuseframe.hazard.record import Motion
from fuseframe.problem.design import Design, load_design, validate_design
from fuseframe.problem.problem import load_problem
from fuseframe.sections.catalogue import catalogue, find_section
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.systems.registry import system_for
from fuseframe.units import GRAVITY

ROOT = Path(__file__).parents[1]
PROBLEMS = ROOT / "problems"
SHARED = ROOT.parent / "shared"
SECTIONS = catalogue()

needs_shared = pytest.mark.skipif(not (SHARED / "records").is_dir(), reason="needs the real records in ../shared")


def toml_value(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{json.dumps(key)} = {toml_value(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return json.dumps(value).replace("NaN", "nan").replace("Infinity", "inf")


def write_problem(path, example="ebf", **changes):
    """From an example's name or a problem's path. A value of None removes its key."""
    source = example if isinstance(example, Path) else PROBLEMS / f"{example}.toml"
    document = tomllib.loads(source.read_text())
    document["records"] = {"search": 4, "check": 4}
    for dotted, value in changes.items():
        *tables, key = dotted.split("__")
        table = document
        for name in tables:
            table = table.setdefault(name, {})
        table[key] = value
        if value is None:
            del table[key]
    path.write_text("".join(f"{key} = {toml_value(value)}\n" for key, value in document.items()))
    return path


def as_installed(package, site, monkeypatch):
    """Puts a copy of hinged-frame on the path, with the entry points that its pyproject.toml lists."""
    record = site / "hinged_frame-1.0.dist-info"
    groups = tomllib.loads((package / "pyproject.toml").read_text())["project"]["entry-points"]
    lines = [line for group, points in groups.items() for line in (f"[{group}]", *map(" = ".join, points.items()))]
    record.mkdir(parents=True)
    (record / "METADATA").write_text("Metadata-Version: 2.1\nName: hinged-frame\nVersion: 1.0\n")
    (record / "entry_points.txt").write_text("\n".join(lines))
    sys.modules.pop("hinged_frame", None)  # the released copy has the same name
    for folder in (package, site):
        monkeypatch.syspath_prepend(folder)
        monkeypatch.setenv("PYTHONPATH", str(folder), prepend=os.pathsep)
    return record


def system_of(path):
    return system_for(load_problem(path))


def example(name, problem=None, **roles):
    """The code analysis of an example's published design, with any sections changed."""
    document = tomllib.loads((PROBLEMS / "designs" / f"{name}.toml").read_text())
    system = system_of(problem or PROBLEMS / f"{name}.toml")
    tables = {"sections": document["sections"] | roles, "frame": document.get("frame", {})}
    return CodeAnalysis(system, validate_design(tables, ROOT, system.roles, system.storeys))


def archetype(storeys):
    return PROBLEMS / ("ebf.toml" if storeys == 3 else f"ebf-s{storeys}.toml")


def published(storeys, problem=None):
    """The code analysis of an archetype's published sections."""
    system = system_of(problem or archetype(storeys))
    return CodeAnalysis(system, load_design(PROBLEMS / "designs" / archetype(storeys).name, system.roles, storeys))


def design_of(storeys=3, **roles):
    lists = {role: [names] * storeys if isinstance(names, str) else names for role, names in roles.items()}
    return Design({role: tuple(map(find_section, names)) for role, names in lists.items()})


def stored(folder, query="SELECT origin, design, weight_kg, utilization, violation FROM evaluations ORDER BY number"):
    with closing(sqlite3.connect(folder / "run.sqlite")) as connection:
        return connection.execute(query).fetchall()


def wait_for(condition):
    """Its first true value."""
    for _ in range(2400):
        if value := condition():
            return value
        time.sleep(0.05)
    pytest.fail("it never came to pass")


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def broken(checks):
    return [check.label for check in checks if not check.passes]


def burst(seed, peak_g=0.5, duration=6.0, time_step=0.01):
    """A smooth burst of shaking, then two seconds of quiet."""
    random = np.random.default_rng(seed)
    frequencies, phases = random.uniform(0.5, 5, 12), random.uniform(0, 2 * np.pi, 12)
    times = time_step * np.arange(1, round((duration + 2) / time_step) + 1)
    wave = np.sin(2 * np.pi * np.outer(times, frequencies) + phases) @ frequencies**-0.5 / 4
    return Motion(time_step, wave * np.sin(np.pi * np.minimum(times / duration, 1)) ** 2, peak_g * GRAVITY)


def at2_text(values_g, time_step=0.01, station="Station A", component="90"):
    rows = ["".join(f"{value:15.7E}" for value in values_g[i : i + 5]) for i in range(0, len(values_g), 5)]
    header = [
        "PEER NGA STRONG MOTION DATABASE RECORD",
        f"Made up, 1/1/2000, {station}, {component}",
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(values_g):6d}, DT= {time_step:8.4f} SEC",
    ]
    return "\n".join([*header, *rows, ""])


def write_records(folder, stations, components=2):
    folder.mkdir(exist_ok=True)
    for number in range(stations * components):
        station, component = divmod(number, components)
        values = 0.3 * burst(number).acceleration + 0.02 * np.random.default_rng(number).standard_normal(800)
        (folder / f"S{station}_{component}.AT2").write_text(at2_text(values, 0.01, f"S{station}", str(90 * component)))


def write_one_storey(folder, **changes):
    """A problem small enough for OpenSees: one storey, and two short records in each set."""
    write_records(folder / "motions", 4, components=1)
    records = {"files": "motions", "search": 2, "check": 2}
    return write_problem(folder / "one.toml", building__storeys=1, records=records, search__population=12, **changes)


def read_at2(path):
    return readings_of(read_file(path.read_bytes(), path.name, str(path), Given()), Given())[0].record
