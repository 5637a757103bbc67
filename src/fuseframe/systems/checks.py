"""Every code check of a design, and the rules that make it buildable."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fuseframe.codes import asce7
from fuseframe.codes.aisc360 import PHI
from fuseframe.codes.check import Check
from fuseframe.systems.statics import CAPACITY_CASE, ELF_CASE, GRAVITY_CASE, CodeAnalysis
from fuseframe.units import Array, show

_INTERACTION_CLAUSES = {
    GRAVITY_CASE: "AISC 360-16 H1; ASCE 7-16 2.3.1",
    ELF_CASE: "AISC 360-16 H1; ASCE 7-16 2.3.6",
    CAPACITY_CASE: "AISC 360-16 H1; AISC 341-16 A3.2, B2",
}
_IRREGULARITY = "ASCE 7-16 Table 12.3-2"


def by_storey(member: str, rule: str, clause: str, demands: Array, capacities: Array | float, kind: str) -> list[Check]:
    pairs = zip(demands.tolist(), np.broadcast_to(capacities, demands.shape).tolist(), strict=True)
    return [Check(f"{member} {storey}", rule, clause, *pair, kind) for storey, pair in enumerate(pairs, 1)]


def code_checks(analysis: CodeAnalysis) -> list[Check]:
    checks = [*analysis.system.fuse_checks(analysis), *_member_checks(analysis)]
    if analysis.system.problem.design.minimum_strength:
        checks += _code_minimum_checks(analysis)
    clause = "ASCE 7-16 12.8.7"
    checks += by_storey("storey", "stability", clause, analysis.stability, analysis.stability_limit, "ratio")
    category, forbidden = analysis.system.problem.site.design_category, f"{_IRREGULARITY}, 12.3.3.1"
    if category in "DEF":
        checks += _weak_storeys(analysis, forbidden, extreme=category == "D")
    if category in "EF":
        checks += _soft_storeys(analysis, forbidden, extreme=True)
    return checks


def _member_checks(analysis: CodeAnalysis) -> Iterator[Check]:
    system, kinds = analysis.system, analysis.case_kinds
    by_kind = {kind: analysis.interaction[:, kinds == kind].max(axis=1) for kind in dict.fromkeys(kinds.tolist())}
    for part, duty in system.duties.items():
        members, section = system.members_of[part], analysis.design.sections[part.role][part.storey]
        yield from duty.section_checks(part.name, section, float(analysis.compression[members].max()))
        if strength := duty.strength(section):
            for kind, ratios in by_kind.items():
                rule = f"axial force and bending ({kind})"
                yield Check(part.name, rule, _INTERACTION_CLAUSES[kind], float(ratios[members].max()), 1.0)
            shear = float(analysis.shear_ratio[members].max()) * strength.shear
            yield Check(part.name, "shear", "AISC 360-16 G", shear, strength.shear, "force")


def _code_minimum_checks(analysis: CodeAnalysis) -> list[Check]:
    system, design = analysis.system, analysis.design
    strengths, rotations = PHI * system.fuse_strengths(design), system.fuse_rotation_limits(design)
    drift, fuse = asce7.drift_limit(system.problem.site.risk_category), system.fuse_name
    return [
        *by_storey(fuse, "minimum strength", "ASCE 7-16 12.8", analysis.fuse_demands, strengths, "force"),
        *by_storey("storey", "code drift", "ASCE 7-16 12.12.1", analysis.design_drift, drift, "drift"),
        *by_storey(
            fuse, "code rotation", "ASCE 7-16 12.8.6; AISC 341-16", analysis.design_rotation, rotations, "rotation"
        ),
    ]


def _weak_storeys(analysis: CodeAnalysis, clause: str, *, extreme: bool) -> list[Check]:
    least = asce7.weak_storey_strength(analysis.storey_strengths, extreme=extreme)[:-1]
    rule = "no extreme weak storey" if extreme else "no weak storey"
    return by_storey("storey", rule, clause, least, analysis.storey_strengths[:-1], "force")


def _soft_storeys(analysis: CodeAnalysis, clause: str, *, extreme: bool) -> list[Check]:
    least = asce7.soft_storey_stiffness(analysis.storey_stiffness, extreme=extreme) / analysis.storey_stiffness
    return by_storey(
        "storey", "no extreme soft storey" if extreme else "no soft storey", clause, least[:-1], 1.0, "ratio"
    )


def buildability_checks(analysis: CodeAnalysis) -> list[Check]:
    """The search holds these. In a design from elsewhere they are only warnings."""
    system, design = analysis.system, analysis.design
    checks = [
        *_weak_storeys(analysis, _IRREGULARITY, extreme=False),
        *_soft_storeys(analysis, _IRREGULARITY, extreme=False),
    ]
    for role in dict.fromkeys(group.role for group in system.groups if group.is_column):
        for storey, (below, above) in enumerate(pairwise(design.sections[role]), 2):
            ratio = above.mass_per_length / below.mass_per_length
            checks.append(Check(f"storey {storey}", f"{role} no heavier going up", "buildability", ratio, 1.0))
    if limit := system.problem.search.distinct_sections:
        checks.append(Check("frame", "distinct sections", "buildability", design.distinct_sections, limit, "count"))
    return checks


def design_warnings(analysis: CodeAnalysis) -> list[str]:
    system, problem = analysis.system, analysis.system.problem
    site, building, warnings = problem.site, problem.building, list(problem.warnings)
    height, limit = float(building.floor_heights[-1]), system.coefficients.height_limits.get(site.design_category)
    if limit is not None and height > limit * (1 + 1e-9):
        warnings.append(
            f"The height, {show(height, 'length', problem.units)}, is past the basic limit of "
            f"{show(limit, 'length', problem.units)} in design category {site.design_category} "
            "(ASCE 7-16 Table 12.2-1)."
        )
    if (np.array(building.seismic_weight) < 0.99 * np.multiply(building.dead_load, building.floor_area)).any():
        warnings.append("A floor's seismic_weight is less than its dead_load times its floor_area. Check all three.")
    if site.s1 is None and site.parameters.sd1 >= asce7.LEAST_SD1_NEAR_FAULT:
        warnings.append(
            f"site.s1 is not given, and is taken as SD1 = {site.parameters.sd1:.2f}. On stiff soil or rock it is "
            "larger, and from 0.6 it raises the code's forces. Give the mapped value."
        )
    if not problem.design.minimum_strength:
        warnings.append("minimum_strength is off: the code's lateral strength, drift and rotation are not checked.")
    broken = [check.label for check in buildability_checks(analysis) if not check.passes]
    if broken:
        warnings.append(f"Buildability rules that are broken: {'; '.join(broken)}.")
    return warnings
