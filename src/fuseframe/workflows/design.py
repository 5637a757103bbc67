"""`fuseframe design`."""

from pathlib import Path

from threadpoolctl import threadpool_limits

from fuseframe.errors import InputError
from fuseframe.parsing.text import read_text, write_text
from fuseframe.problem.schema import DISTRIBUTIONS
from fuseframe.problem.writing import design_text
from fuseframe.reporting.wording import describe_check
from fuseframe.results.design import DesignResult
from fuseframe.sizing.designs import require_range
from fuseframe.sizing.variants import varied
from fuseframe.units import show
from fuseframe.workflows.common.arguments import PathLike, ProblemLike, choice, open_problem
from fuseframe.workflows.common.design_result import elf_result, pbpd_result


def design(
    problem: ProblemLike,
    method: str = "pbpd",
    *,
    out: PathLike | None = None,
    distribution: str | None = None,
    second_pass: bool | None = None,
) -> DesignResult:
    """Size one frame, and check it against the code. No response history is run.

    Args:
        problem: A problem file, or a `Problem`.
        method: "pbpd" for performance-based plastic design, or "elf" for the code's equivalent lateral forces.
        out: A design file to write.
        distribution: For PBPD, in place of `design.distribution`: "pbpd", "triangular" or "equal".
        second_pass: For PBPD, in place of `design.second_pass`: size again with a first frame's period and drift.

    Returns:
        A `PbpdResult` or an `ElfResult`. If no frame passes it is the nearest miss, and `passes_checks` is false.
    """
    method, system = choice("method", method, ("pbpd", "elf")), open_problem(problem)
    if method == "elf" and (distribution or second_pass):
        raise InputError("--distribution and --second-pass are options of PBPD. Leave them out, or use --method pbpd.")
    if distribution is not None:
        system = varied(system, distribution=choice("distribution", distribution, DISTRIBUTIONS))
    if second_pass is not None:
        system = varied(system, second_pass=second_pass)
    if out is not None and Path(out).is_file() and (text := read_text(Path(out))).strip() and "[sections]" not in text:
        raise InputError(f"{out}: exists and is not a design file, so it is left alone. Give another name to --out.")
    with threadpool_limits(1):
        require_range(system)
        result = pbpd_result(system) if method == "pbpd" else elf_result(system)
    if out is not None:
        remarks = [
            f"{method.upper()} design for {result.problem}: {show(result.weight_kg, 'weight', result.units)} a frame."
        ]
        if result.passes_checks:
            remarks.append("It passes the code checks. Whether it meets the targets is for `fuseframe assess` to say.")
        else:
            remarks.append(f"NEAREST MISS: it does not pass. {describe_check(result.governing_check, result.units)}.")
        write_text(Path(out), design_text(result.sections, result.frame, remarks))
    return result
