"""The records of a command that analyses one design. They load much of scipy, which `design` does without."""

from fuseframe.assessment.suite import CHECK, SEARCH, RecordSet, Suite, build_suite
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.sizing.variants import variant
from fuseframe.workflows.common.arguments import choice


def open_records(system: System, name: str) -> tuple[Suite, RecordSet]:
    """The problem's records and the set of this name, which are the same for every variant of its frame."""
    name, suite = choice("records", name, (SEARCH, CHECK)), build_suite(Sizer(variant(system, {})))
    if name not in suite.sets:
        raise system.problem.error(
            "[records] gives no check set. Add files and set records.check, or use --records search."
        )
    return suite, suite.sets[name]
