"""Every code check of a design, and the rules that make it buildable."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from fuseframe.codes import asce7
from fuseframe.codes.check import Check
from fuseframe.problem.measures import STROKE
from fuseframe.sizing.load_cases import CAPACITY_CASE, ELF_CASE, GRAVITY_CASE
from fuseframe.sizing.statics import CodeAnalysis
from fuseframe.units import Array, show

_IRREGULARITY = "ASCE 7-16 Table 12.3-2"


def by_storey(member: str, rule: str, clause: str, demands: Array, capacities: Array | float, kind: str) -> list[Check]:
    limits = np.full(demands.shape, capacities).tolist()
    return [
        Check(f"{member} {storey}", rule, clause, demand, limit, kind)
        for storey, (demand, limit) in enumerate(zip(demands.tolist(), limits, strict=True), 1)
    ]


def code_checks(analysis: CodeAnalysis) -> list[Check]:
    checks = [*analysis.fuse_checks, *_member_checks(analysis), *analysis.system.frame_checks(analysis)]
    for part in (part for group in analysis.system.groups for part in group.parts):
        checks += analysis.system.part_checks(analysis, part, analysis.design.sections[part.role][part.storey])
    if analysis.system.problem.design.minimum_strength:
        checks += _code_minimum_checks(analysis)
    code, clauses = analysis.system.elf, analysis.system.elf.clauses
    checks += by_storey("storey", "stability", clauses.stability, analysis.stability, analysis.stability_limit, "ratio")
    if code.forbids_weak_storeys is not None:
        checks += _weak_storeys(analysis, clauses.irregularity, extreme=code.forbids_weak_storeys)
    if code.forbids_soft_storeys is not None:
        checks += _soft_storeys(analysis, clauses.irregularity, extreme=code.forbids_soft_storeys)
    return checks


def _member_checks(analysis: CodeAnalysis) -> Iterator[Check]:
    system, clauses = analysis.system, analysis.system.elf.clauses
    loads = {GRAVITY_CASE: clauses.gravity, ELF_CASE: clauses.seismic, CAPACITY_CASE: clauses.capacity}
    ratios, kinds = _exact_interaction(analysis), analysis.case_kinds
    by_kind = {
        (f"axial force and bending ({kind})", loads[kind]): system.greatest_by_duty(
            ratios[:, kinds == kind].max(axis=1)
        )
        for kind in dict.fromkeys(kinds.tolist())
    }
    compressions, shear_ratios = map(system.greatest_by_duty, (analysis.compression, analysis.shear_ratio))
    for place, (part, duty) in enumerate(system.duties.items()):
        name, section, own = part.name, analysis.design.sections[part.role][part.storey], duty.clauses
        yield from duty.section_checks(name, section, compressions[place])
        if strength := duty.strength(section):
            for (rule, load), greatest in by_kind.items():
                yield Check(name, rule, f"{own.interaction}; {load}", greatest[place], 1.0)
            yield Check(name, "shear", own.shear, shear_ratios[place] * strength.shear, strength.shear, "force")


def _exact_interaction(analysis: CodeAnalysis) -> Array:
    """(members, load cases). For members under EN 1993-1-1, sizing uses a bound on these."""
    ratios = analysis.interaction.copy()
    for part, duty in analysis.system.duties.items():
        section = analysis.design.sections[part.role][part.storey]
        if duty.european and duty.strength(section):
            members = analysis.system.members_of[part]
            ratios[members] = duty.european.ratios(duty, section, analysis.demands.of(members))
    return ratios


def _code_minimum_checks(analysis: CodeAnalysis) -> list[Check]:
    system, design = analysis.system, analysis.design
    strengths, rotations = analysis.design_strengths, system.fuse_rotation_limits(design)
    fuse, clauses = system.fuse_name, system.elf.clauses
    checks = [
        *by_storey(fuse, "minimum strength", clauses.strength, analysis.fuse_demands, strengths, "force"),
        *by_storey("storey", "code drift", clauses.drift, analysis.design_drift, system.elf.drift_limit, "drift"),
    ]
    if clauses.rotation:
        clause = f"{clauses.rotation}; {system.rotation_source}"
        rule, kind = f"code {system.measure.key}", system.measure.kind
        checks += by_storey(fuse, rule, clause, analysis.design_rotation, rotations, kind)
    return checks + (_uniformity_checks(analysis) if system.holds_uniformity else [])


def _uniformity_checks(analysis: CodeAnalysis) -> list[Check]:
    system, spread = analysis.system, analysis.system.elf.overstrength_spread
    if np.isinf(spread):
        return []
    ratios, rule = analysis.overstrengths.max() / analysis.overstrengths, "greatest overstrength over its own"
    return by_storey(system.fuse_name, rule, system.elf.clauses.capacity, ratios, spread, "ratio")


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
    ] * system.racks
    for role in dict.fromkeys(group.role for group in system.groups if group.is_column):
        for storey, (below, above) in enumerate(pairwise(design.sections[role]), 2):
            ratio = above.mass_per_length / below.mass_per_length
            checks.append(Check(f"storey {storey}", f"{role} no heavier going up", "buildability", ratio, 1.0))
    if limit := system.problem.search.distinct_sections:
        checks.append(Check("frame", "distinct sections", "buildability", design.distinct_sections, limit, "count"))
    return checks


def stroke_warnings(analysis: CodeAnalysis) -> list[str]:
    """Where the fuses reach their own limit before the frame reaches a drift target."""
    system, limits, units = analysis.system, analysis.model.design_limits, analysis.system.problem.units
    if system.measure != STROKE and np.isinf(limits).all():
        return []
    key, kind = system.measure.key, system.measure.kind
    warnings, failures = [], analysis.model.by_storey(np.array([[s.failure for s in analysis.model.springs]]))[0]
    for name, level in system.problem.targets.items():
        strokes = limits if level.scale <= 1 else failures
        drifts = analysis.drifts_at(strokes)
        if level.drift and drifts[storey := int(drifts.argmin())] < level.drift:
            warnings.append(
                f"The {system.fuse_name}s' {key} caps the {name} drift: in storey {storey + 1} they reach their limit "
                f"of {show(strokes[storey], kind, units)} at about {show(drifts[storey], 'drift', units)}, short "
                f"of the target of {show(level.drift, 'drift', units)}."
            )
    return warnings


def design_warnings(analysis: CodeAnalysis) -> list[str]:
    system, problem = analysis.system, analysis.system.problem
    building, warnings = problem.building, [*problem.warnings, *system.elf.warnings(problem.units), *system.warnings()]
    if (np.array(building.seismic_weight) < 0.99 * np.multiply(building.dead_load, building.floor_area)).any():
        warnings.append("A floor's seismic_weight is less than its dead_load times its floor_area. Check all three.")
    if not problem.design.minimum_strength:
        warnings.append("minimum_strength is off: the code's lateral strength, drift and rotation are not checked.")
    if not system.holds_uniformity and not all(check.passes for check in _uniformity_checks(analysis)):
        spread, advised = analysis.overstrengths.max() / analysis.overstrengths.min(), system.elf.overstrength_spread
        warnings.append(
            f"The {system.fuse_name}s' overstrengths differ by {spread:.2f} times, where {advised:g} is advised."
        )
    warnings += [*system.device_warnings(analysis), *stroke_warnings(analysis)]
    broken = [check.label for check in buildability_checks(analysis) if not check.passes]
    if broken:
        warnings.append(f"Buildability rules that are broken: {'; '.join(broken)}.")
    return warnings
