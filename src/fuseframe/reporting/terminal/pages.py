"""Choose a result's page."""

from typing import Any

from fuseframe.reporting.terminal import analyses
from fuseframe.reporting.terminal.assessments import assess_page, optimize_page
from fuseframe.reporting.terminal.blocks import Page, line, table
from fuseframe.reporting.terminal.choices import choose_page
from fuseframe.reporting.terminal.designs import design_page
from fuseframe.reporting.terminal.records import records_page
from fuseframe.reporting.terminal.studies import study_page
from fuseframe.reporting.wording import count_of
from fuseframe.results.analyses import AnalysisResult
from fuseframe.results.assess import AssessResult
from fuseframe.results.choose import ChooseResult
from fuseframe.results.compare import CompareResult
from fuseframe.results.design import DesignResult
from fuseframe.results.doctor import DoctorResult
from fuseframe.results.export import ExportResult
from fuseframe.results.new import NewResult
from fuseframe.results.optimize import OptimizeResult
from fuseframe.results.records import RecordsResult
from fuseframe.results.study import StudyResult


def _doctor_page(result: DoctorResult) -> Page:
    yield line(f"fuseframe {result.version} on Python {result.python}, with {count_of(result.cores, 'core')}")
    rows = [(name, "yes" if engine.available else "no", engine.detail) for name, engine in result.engines.items()]
    yield from table("Engines", ["engine", "works", "detail"], rows, left=(0, 1, 2))


def page_of(result: Any) -> Page:
    match result:
        case DesignResult():
            yield from design_page(result)
        case AssessResult():
            yield from assess_page(result)
        case OptimizeResult():
            yield from optimize_page(result)
        case ChooseResult():
            yield from choose_page(result)
        case StudyResult():
            yield from study_page(result)
        case RecordsResult():
            yield from records_page(result)
        case DoctorResult():
            yield from _doctor_page(result)
        case NewResult():
            yield from (line(f"Wrote {path}") for path in result.files)
            yield line(f"Edit it, then run: fuseframe {result.command} {result.problem}")
        case AnalysisResult():
            yield from analyses.analysis_page(result)
        case CompareResult():
            yield from analyses.compare_page(result)
        case ExportResult():
            yield line(f"Wrote {result.script}, {result.schedule.name} and {count_of(len(result.motions), 'motion')}.")
            yield line("The script needs only OpenSeesPy. Run it with python; --help lists its options.")
        case _:
            rows = [(example.name, example.system, example.description) for example in result]
            yield from table("Examples", ["name", "system", "description"], rows, left=(0, 1, 2))
            yield from ("", "Write one with: fuseframe new NAME [DIR]")
