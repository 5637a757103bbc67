"""What the public functions share: checking their arguments, and turning a frame into a result's fields."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

from fuseframe.codes.check import Check
from fuseframe.errors import InputError, suggestion
from fuseframe.problem import problem as validated
from fuseframe.problem.design import Design, load_design, validate_design
from fuseframe.results.base import FrozenMapping, plain
from fuseframe.results.design import Sized
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import design_warnings
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import variant
from fuseframe.workflows.common.open_problem import located, open_system
from fuseframe.workflows.common.public_problem import Problem

PathLike: TypeAlias = str | os.PathLike[str]
ProblemLike: TypeAlias = PathLike | Problem


def open_problem(problem: ProblemLike, *, needs_records: bool = False) -> System:
    """The system of a problem, or of its file. An InputError lists all of its faults."""
    if not isinstance(problem, Problem | str | os.PathLike):
        raise InputError(f"A problem is a path or a Problem, not a {type(problem).__name__}. See Problem.from_dict.")
    return open_system(problem._validated if isinstance(problem, Problem) else Path(problem), needs_records)


def open_design(system: System, design: PathLike | Sized) -> CodeAnalysis:
    """The code analysis of a design file, or of a design that another function returned."""
    source = Path("the design" if isinstance(design, Sized) else design)
    with located(source):
        tables = (
            {"sections": plain(design.sections), "frame": plain(design.frame)} if isinstance(design, Sized) else None
        )
        suits = system.roles, system.storeys, system.problem.catalogue
        chosen = validate_design(tables, source, *suits) if tables else load_design(source, *suits)
        try:
            system = variant(system, chosen.frame)
        except InputError as error:
            raise InputError(str(error).replace(f"{system.problem.path}:", f"{source}:")) from None
        system.validate_design(chosen, source)
    return CodeAnalysis(system, chosen)


def default_run(problem: validated.Problem) -> Path:
    """The folder of a run for which no --out is given."""
    return Path("runs", problem.stem)


def choice(option: str, value: str, known: Sequence[str]) -> str:
    """An option's value in lower case, if it is one of `known`."""
    if str(value).lower() not in known:
        raise InputError(f'--{option} "{value}" is not known. {suggestion(str(value), known)}')
    return value.lower()


def whole_number(option: str, value: int | None, least: int, default: int) -> int:
    """An option's value, if it is a whole number of at least `least`; or `default` for None."""
    if value is None:
        return default
    if not hasattr(value, "__index__") or value < least:
        raise InputError(f"--{option} {value} must be a whole number, {least} or more.")
    return int(value)


def worker_count(jobs: int | None) -> int:
    """The value of --jobs, which by default is the number of cores that this process may use."""
    from joblib import cpu_count

    return whole_number("jobs", jobs, 1, cpu_count())


def sized_fields(design: Design, weight_kg: float) -> dict[str, Any]:
    """The fields of `results.design.Sized`."""
    sections = FrozenMapping({role: tuple(names) for role, names in design.names().items()})
    return {"weight_kg": weight_kg, "sections": sections, "frame": FrozenMapping(design.frame)}


def checked_fields(
    analysis: CodeAnalysis, checks: Sequence[Check], governing: Check, periods: Sequence[float], warnings: Sequence[str]
) -> dict[str, Any]:
    """The fields of `results.design.Checked`."""
    system, problem = analysis.system, analysis.system.problem
    return sized_fields(analysis.design, analysis.model.mass) | {
        "weights_kg": FrozenMapping(analysis.model.mass_by_metal),
        "fuses": tuple(tuple(system.fuse_details(analysis, storey)) for storey in range(system.storeys)),
        "assumptions": tuple(system.assumptions),
        "problem": problem.title,
        "units": problem.units,
        "periods_s": tuple(periods),
        "governing": governing.label,
        "governing_check": governing,
        "checks": tuple(checks),
        "warnings": (*warnings, *design_warnings(analysis)),
    }
