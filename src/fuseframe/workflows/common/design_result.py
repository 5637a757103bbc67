"""From a system to its ELF or PBPD design, as the result that `design` and the report show."""

from typing import Any

from fuseframe.basis.base import ElfForces
from fuseframe.codes.check import Check, worst
from fuseframe.results.design import ElfResult, PbpdResult
from fuseframe.sizing.analysis import CodeAnalysis, resistance_factor
from fuseframe.sizing.checks import by_storey, code_checks
from fuseframe.sizing.designs import elf_design, pbpd_design
from fuseframe.sizing.pbpd import PbpdForces
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.system import System
from fuseframe.units import Array
from fuseframe.workflows.common.arguments import checked_fields


def elf_result(system: System) -> ElfResult:
    """The system's design for the code's equivalent lateral forces."""
    analysis = elf_design(system).analysis
    forces = analysis.strength_forces
    return ElfResult(
        **_design_fields(analysis, forces, analysis.fuse_demands, analysis.strengths.design, []),
        method="elf",
        period_cap_s=system.basis.period_cap,
        cs=forces.response_coefficient,
        k=forces.exponent,
        redundancy=system.basis.redundancy,
        is_modal=forces.is_modal,
    )


def pbpd_result(system: System) -> PbpdResult:
    """The system's performance-based plastic design."""
    frame, forces, demands = pbpd_design(Sizer(system))
    strengths = resistance_factor(system) * frame.analysis.strengths.nominal
    checks = by_storey(system.fuse_type.role, "PBPD strength", "virtual work", demands, strengths, "force")
    return PbpdResult(
        **_design_fields(frame.analysis, forces, demands, strengths, checks),
        method="pbpd",
        distribution=system.problem.design.distribution,
        second_pass=system.problem.design.second_pass,
        energy_balance=forces.governing,
        energy_balances=forces.balances,
        force_height_m=forces.force_height,
        beta=tuple(forces.distribution.tolist()),
        p_delta_forces_n=tuple(forces.p_delta_forces.tolist()),
        loop_area_ratio=system.mechanism.loop_area_ratio,
    )


def _design_fields(
    analysis: CodeAnalysis,
    forces: ElfForces | PbpdForces,
    fuse_demands: Array,
    strengths: Array,
    own_checks: list[Check],
) -> dict[str, Any]:
    building, checks = analysis.system.problem.building, [*own_checks, *code_checks(analysis)]
    periods = analysis.modes.periods.tolist() if analysis.modes else []
    governing = worst(check for check in checks if check.kind != "proportion" or not check.passes)
    return checked_fields(analysis, checks, governing, periods, []) | {
        "passes_checks": all(check.passes for check in checks),
        "period_s": forces.period,
        "seismic_weight_n": float(building.frame_weights.sum()),
        "torsion_factor": building.torsion_factor,
        "base_shear_n": forces.base_shear,
        "storey_forces_n": tuple(forces.storey_forces.tolist()),
        "fuse_demands_n": tuple(fuse_demands.tolist()),
        "fuse_strengths_n": tuple(strengths.tolist()),
    }
