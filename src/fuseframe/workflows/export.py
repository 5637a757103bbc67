"""`fuseframe export`."""

import re
from pathlib import Path

from fuseframe.errors import InputError
from fuseframe.parsing.text import read_text, write_text
from fuseframe.reporting.export.schedule import member_schedule
from fuseframe.reporting.export.script import MARK, opensees_script
from fuseframe.reporting.export.spreadsheet import write_csv
from fuseframe.results.base import data_frame
from fuseframe.results.design import Sized
from fuseframe.results.export import ExportResult
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, open_design, open_problem
from fuseframe.workflows.common.record_sets import open_records


def export(
    problem: ProblemLike, design: PathLike | Sized, *, records: str = "search", out: PathLike | None = None
) -> ExportResult:
    """Write a stand-alone OpenSeesPy script of a frame, with its ground motions and its member schedule.

    Args:
        problem: A problem file, or a `Problem`.
        design: A design file, or a design that another function returned.
        records: The set whose motions are written: "search" or "check".
        out: The folder to write into. By default, the problem file's name with "-opensees".

    Returns:
        The paths of the files.
    """
    analysis = open_design(open_problem(problem, needs_records=True), design)
    _, record_set = open_records(analysis.system, records)
    folder = Path(out or f"{analysis.system.problem.stem}-opensees").resolve()
    script, schedule = folder / "model.py", folder / "schedule.csv"
    if (script.exists() or schedule.exists()) and not (script.is_file() and MARK in read_text(script)):
        raise InputError(f"{folder}: holds a model.py or schedule.csv that is not from an export. Use another --out.")
    motions = {
        folder / "motions" / f"{number:02d}-{re.sub(r'[^A-Za-z0-9.-]', '_', record.name)[:200]}.txt": motion
        for number, (record, motion) in enumerate(zip(record_set.records, record_set.motions, strict=True), 1)
    }
    write_text(script, opensees_script(analysis, {path.name: motion for path, motion in motions.items()}))
    write_csv(schedule, data_frame([row._asdict() for row in member_schedule(analysis)]))
    for path, motion in motions.items():
        write_text(path, "".join(f"{value:.9g}\n" for value in motion.acceleration.tolist()))
    return ExportResult(script, schedule, tuple(motions))
