"""Open a problem, and report all its mistakes at once, each with its line."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fuseframe.assessment.choices import choice_systems
from fuseframe.assessment.record_files import record_faults
from fuseframe.errors import InputError, suggestion
from fuseframe.parsing.text import read_text
from fuseframe.problem.problem import Problem, load_problem, read_document, storeys_of
from fuseframe.problem.records import Records
from fuseframe.problem.toml_text import key_lines
from fuseframe.problem.validation import validate
from fuseframe.sizing.system import System
from fuseframe.systems.registry import load_system, system_for, system_point


def open_system(given: Path | Problem, needs_records: bool) -> System:
    """A problem's system. A command that needs no records works without them, but names their faults beside others."""
    file = given if isinstance(given, Path) else None  # a Problem's file may have changed since it was read
    with located(file):
        try:
            system = system_for(load_problem(given) if isinstance(given, Path) else given)
            problem = system.problem
            _check_roles(problem, [each for found in choice_systems(system).values() for each in found.roles])
            if needs_records and (faults := record_faults(problem.records, problem.folder)):
                raise InputError("\n".join(str(problem.error(fault)) for fault in faults))
        except InputError as error:
            faults = [*str(error).split("\n"), *(_faults_behind(file) if file else ())]
            raise InputError("\n".join(dict.fromkeys(faults))) from None
    return system


def _check_roles(problem: Problem, roles: list[str]) -> None:
    for role in problem.catalogue.by_role.keys() - set(roles):
        raise problem.error(f"catalogue.by_role.{role} is not a role in this frame. {suggestion(role, roles)}")


def _faults_behind(path: Path) -> list[str]:
    """The faults in [records] and [frame], which are otherwise looked for only once the other tables are sound."""
    document, faults = {}, []
    with suppress(InputError):
        document = read_document(read_text(path), path, path.parent)[0]
        records = validate(Records, document.get("records", {}), path, None)
        faults += [f"{path}: {fault}" for fault in record_faults(records, path.parent)]
    try:
        if isinstance(frame := document.get("frame"), dict):
            validate(load_system(system_point(frame, path)).table, frame, path, storeys_of(document), ("frame",))
    except InputError as error:
        faults += str(error).split("\n")
    return faults


@contextmanager
def located(path: Path | None) -> Iterator[None]:
    """Puts a line's number on each fault that starts with that file and one of its keys, and sorts them by it."""
    try:
        yield
    except InputError as error:
        if path is None:
            raise
        lines: dict[str, int] = {}
        with suppress(InputError):
            lines = key_lines(read_text(path))
        placed = [(_line_of(fault.removeprefix(f"{path}: "), lines), fault) for fault in str(error).split("\n")]
        if all(fault.startswith(f"{path}: ") for _, fault in placed):
            placed.sort(key=lambda pair: pair[0])
        raise InputError(
            "\n".join(fault.replace(f"{path}: ", f"{path}: line {line}: ", bool(line)) for line, fault in placed)
        ) from None


def _line_of(fault: str, lines: dict[str, int]) -> int:
    """The line of a fault's key or, if the file lacks that, of the nearest table that should hold it. Zero for none."""
    key = re.split(r"[\s\[:,]", fault.replace("in search.vary, ", "search.vary."), maxsplit=1)[0]
    while key and key not in lines:
        key = key.rpartition(".")[0]
    return lines.get(key, 0)
