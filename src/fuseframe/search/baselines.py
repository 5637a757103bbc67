"""The designs that an optimum is compared with."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fuseframe.assessment.suite import CHECK, Suite
from fuseframe.search.judge import Judge
from fuseframe.search.strengthening import strengthened
from fuseframe.sizing.analysis import CodeAnalysis, resistance_factor
from fuseframe.sizing.designs import elf_design, pbpd_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.variants import varied

BASELINES = ("elf-strengthened", "pbpd-strengthened")


class Entry(NamedTuple):
    """One baseline design, with its base shear and any factor by which it was strengthened."""

    name: str
    analysis: CodeAnalysis
    base_shear: float | None = None
    factor: float | None = None


def designs_by_method(judge: Judge, suite: Suite, names: Sequence[str]) -> Iterator[Entry]:
    """The baseline design of each named method, leaving out any that gives none."""
    system, sizer = judge.system, judge.sizer
    elf, pbpd = elf_design(system).analysis, pbpd_design(sizer)
    if "elf" in names:
        yield Entry("elf", CodeAnalysis(system, elf.design), elf.strength_forces.base_shear)
    levels = system.problem.targets.items()
    drifts = {
        name: level.model_copy(update={"rotation": None, "stroke": None}) for name, level in levels if level.drift
    }
    if drifts and "pbpd-drift" in names:
        for_drift = pbpd_design(Sizer(varied(system, drifts)))
        yield Entry("pbpd-drift", CodeAnalysis(system, for_drift.frame.analysis.design), for_drift.forces.base_shear)
    if "pbpd" in names:
        yield Entry("pbpd", pbpd.frame.analysis, pbpd.forces.base_shear)

    nominal = elf.fuse_demands * elf.strengths.nominal / elf.strengths.design
    demands = (nominal, pbpd.fuse_demands / resistance_factor(system))
    shears = (elf.strength_forces.base_shear, pbpd.forces.base_shear)
    for name, demand, shear in zip(BASELINES, demands, shears, strict=True):
        if name in names and (found := strengthened(judge, suite.sets.get(CHECK), demand)):
            yield Entry(name, found[1], found[0] * shear, found[0])
