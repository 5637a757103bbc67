"""Every code check of a design, and the rules that make it buildable."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fuseframe.basis.members import BoundedMemberCode
from fuseframe.codes.check import FRAME, STOREY, Check
from fuseframe.problem.measures import STROKE
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.load_cases import CAPACITY_CASE, ELF_CASE, GRAVITY_CASE
from fuseframe.units import Array, show


def by_storey(role: str, rule: str, clause: str, demands: Array, capacities: Array | float, kind: str) -> list[Check]:
    """One rule's check in each storey, from the ground up."""
    limits = np.full(demands.shape, capacities).tolist()
    return [
        Check(role, storey, rule, clause, demand, limit, kind)
        for storey, (demand, limit) in enumerate(zip(demands.tolist(), limits, strict=True), 1)
    ]


def code_checks(analysis: CodeAnalysis) -> list[Check]:
    """Every check of the code, and of the system's own rules, that needs no response history."""
    checks = [*analysis.fuse_checks, *_member_checks(analysis), *analysis.system.frame_checks(analysis)]
    for part in (part for group in analysis.system.groups for part in group.parts):
        checks += analysis.system.part_checks(analysis, part, analysis.design.sections[part.role][part.storey])
    if analysis.system.problem.design.minimum_strength:
        checks += _code_minimum_checks(analysis)
    code, clauses = analysis.system.basis, analysis.system.basis.clauses
    checks += by_storey(STOREY, "stability", clauses.stability, analysis.stability, analysis.stability_limit, "ratio")
    if code.forbids_weak_storeys is not None:
        checks += _weak_storeys(analysis, clauses.irregularity, extreme=code.forbids_weak_storeys)
    if code.forbids_soft_storeys is not None:
        checks += _soft_storeys(analysis, clauses.irregularity, extreme=code.forbids_soft_storeys)
    return checks


def _member_checks(analysis: CodeAnalysis) -> Iterator[Check]:
    system, clauses = analysis.system, analysis.system.basis.clauses
    loads = {GRAVITY_CASE: clauses.gravity, ELF_CASE: clauses.seismic, CAPACITY_CASE: clauses.capacity}
    ratios, kinds = _exact_interaction(analysis), analysis.case_kinds
    by_kind = {
        (f"axial force and bending ({kind})", loads[kind]): analysis.members.greatest_by_part(
            ratios[:, kinds == kind].max(axis=1)
        )
        for kind in dict.fromkeys(kinds.tolist())
    }
    compressions, shear_ratios = map(analysis.members.greatest_by_part, (analysis.compression, analysis.shear_ratio))
    for place, (part, required) in enumerate(system.requirements.items()):
        section, own = analysis.design.sections[part.role][part.storey], required.code.clauses
        yield from required.section_checks(part, section, compressions[place])
        if strength := required.strength(section):
            for (rule, load), greatest in by_kind.items():
                yield part.check(rule, f"{own.interaction}; {load}", greatest[place], 1.0)
            yield part.check("shear", own.shear, shear_ratios[place] * strength.shear, strength.shear, "force")


def _exact_interaction(analysis: CodeAnalysis) -> Array:
    """The code's ratios as (members, load cases). Under some codes, sizing works with a bound on these."""
    ratios = analysis.interaction.copy()
    for part, required in analysis.system.requirements.items():
        section = analysis.design.sections[part.role][part.storey]
        if isinstance(required.code, BoundedMemberCode) and required.strength(section):
            members = analysis.members.of_part[part]
            ratios[members] = required.code.exact_interaction(required, section, analysis.demands.of(members))
    return ratios


def _code_minimum_checks(analysis: CodeAnalysis) -> list[Check]:
    system, design = analysis.system, analysis.design
    strengths, rotations = analysis.strengths.design, system.fuse_limits(design)
    fuse, clauses = system.fuse_type.role, system.basis.clauses
    checks = [
        *by_storey(fuse, "minimum strength", clauses.strength, analysis.fuse_demands, strengths, "force"),
        *by_storey(STOREY, "code drift", clauses.drift, analysis.design_drift, system.basis.drift_limit, "drift"),
    ]
    if clauses.rotation:
        clause = f"{clauses.rotation}; {system.design_rules.limit_source}"
        rule, kind = f"code {system.fuse_type.measure.key}", system.fuse_type.measure.kind
        checks += by_storey(fuse, rule, clause, analysis.design_rotation, rotations, kind)
    return checks + (_uniformity_checks(analysis) if system.design_rules.uniform_overstrength else [])


def _uniformity_checks(analysis: CodeAnalysis) -> list[Check]:
    system, spread = analysis.system, analysis.system.basis.overstrength_spread
    if np.isinf(spread):
        return []
    ratios, rule = analysis.overstrengths.max() / analysis.overstrengths, "greatest overstrength over its own"
    return by_storey(system.fuse_type.role, rule, system.basis.clauses.capacity, ratios, spread, "ratio")


def _weak_storeys(analysis: CodeAnalysis, clause: str, *, extreme: bool) -> list[Check]:
    least = analysis.basis.weak_storey_strength(analysis.strengths.storey, extreme=extreme)[:-1]
    rule = "no extreme weak storey" if extreme else "no weak storey"
    return by_storey(STOREY, rule, clause, least, analysis.strengths.storey[:-1], "force")


def _soft_storeys(analysis: CodeAnalysis, clause: str, *, extreme: bool) -> list[Check]:
    least = analysis.basis.soft_storey_stiffness(analysis.storey_stiffness, extreme=extreme) / analysis.storey_stiffness
    return by_storey(
        STOREY, "no extreme soft storey" if extreme else "no soft storey", clause, least[:-1], 1.0, "ratio"
    )


def buildability_checks(analysis: CodeAnalysis) -> list[Check]:
    """The rules that the search also holds a design to. In a design from elsewhere they are only warnings."""
    system, design = analysis.system, analysis.design
    checks = [
        *_weak_storeys(analysis, system.basis.clauses.regular_storeys, extreme=False),
        *_soft_storeys(analysis, system.basis.clauses.regular_storeys, extreme=False),
    ] * system.mechanism.racks
    for role in dict.fromkeys(group.role for group in system.groups if group.is_column):
        for storey, (below, above) in enumerate(pairwise(design.sections[role]), 2):
            ratio = above.mass_per_length / below.mass_per_length
            checks.append(Check(STOREY, storey, f"{role} no heavier going up", "buildability", ratio, 1.0))
    if limit := system.problem.search.distinct_sections:
        checks.append(Check(FRAME, None, "distinct sections", "buildability", design.distinct_sections, limit, "count"))
    return checks


def stroke_warnings(analysis: CodeAnalysis) -> list[str]:
    """A warning for each level at which the fuses reach their own limit before the drift target."""
    system, limits, units = analysis.system, analysis.model.design_limits, analysis.system.problem.units
    if system.fuse_type.measure != STROKE and np.isinf(limits).all():
        return []
    fuse, key, kind = system.fuse_type.name, system.fuse_type.measure.key, system.fuse_type.measure.kind
    warnings, failures = [], analysis.model.by_storey(np.array([[s.failure for s in analysis.model.springs]]))[0]
    for name, level in system.problem.targets.items():
        strokes = limits if level.scale <= 1 else failures
        drifts = analysis.drifts_at(strokes)
        if level.drift and drifts[storey := int(drifts.argmin())] < level.drift:
            warnings.append(
                f"The {fuse}s' {key} caps the {name} drift: in storey {storey + 1} they reach their limit "
                f"of {show(strokes[storey], kind, units)} at about {show(drifts[storey], 'drift', units)}, short "
                f"of the target of {show(level.drift, 'drift', units)}."
            )
    return warnings


def design_warnings(analysis: CodeAnalysis) -> list[str]:
    """All that the user should know about a design, though it fails no check."""
    system, problem = analysis.system, analysis.system.problem
    building, warnings = problem.building, [*problem.warnings, *system.basis.warnings(problem.units)]
    if caveat := system.basis.coefficients.caveat:
        warnings.append(caveat)
    if (np.array(building.seismic_weight) < 0.99 * np.multiply(building.dead_load, building.floor_area)).any():
        warnings.append("A floor's seismic_weight is less than its dead_load times its floor_area. Check all three.")
    if not problem.design.minimum_strength:
        warnings.append("minimum_strength is off: the code's lateral strength, drift and rotation are not checked.")
    if not system.design_rules.uniform_overstrength and not all(check.passes for check in _uniformity_checks(analysis)):
        spread, advised = analysis.overstrengths.max() / analysis.overstrengths.min(), system.basis.overstrength_spread
        warnings.append(
            f"The {system.fuse_type.name}s' overstrengths differ by {spread:.2f} times, where {advised:g} is advised."
        )
    warnings += [*system.warnings(analysis), *stroke_warnings(analysis)]
    broken = [check.label for check in buildability_checks(analysis) if not check.passes]
    if broken:
        warnings.append(f"Buildability rules that are broken: {'; '.join(broken)}.")
    return warnings
