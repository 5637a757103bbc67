"""Equivalent lateral forces, and the rules that go with them, for each seismic code."""

from collections.abc import Mapping

from fuseframe.codes.asce7 import SystemCoefficients
from fuseframe.problem.problem import Problem
from fuseframe.problem.site import EuropeanSite, IndianSite
from fuseframe.sizing.elf.american import Asce7Procedure
from fuseframe.sizing.elf.european import En1998Procedure
from fuseframe.sizing.elf.indian import Is1893Procedure
from fuseframe.sizing.elf.procedure import ElfForces, ElfProcedure

__all__ = ["ElfForces", "ElfProcedure", "procedure_for"]


def procedure_for(problem: Problem, by_code: Mapping[str, SystemCoefficients]) -> ElfProcedure:
    site = problem.site
    if site.code not in by_code:
        raise problem.error(
            f'site.code = "{site.code}" has no factors here for this system. Use one of: {", ".join(by_code)}.'
        )
    if isinstance(site, EuropeanSite):
        return En1998Procedure(problem, site, by_code[site.code])
    if isinstance(site, IndianSite):
        return Is1893Procedure(problem.building, site, by_code[site.code])
    if by_code[site.code].height_limits.get(site.design_category) == 0:
        raise problem.error(
            f"frame.system is not permitted in design category {site.design_category}, where site.s1 and "
            "site.risk_category put this building (ASCE 7-16 Table 12.2-1). Use another system."
        )
    return Asce7Procedure(problem.building, site, by_code[site.code])
