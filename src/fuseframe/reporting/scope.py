"""What a frame's weight covers and leaves out, read from its model."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import compress

import numpy as np

from fuseframe.reporting.export.schedule import member_schedule
from fuseframe.reporting.wording import count_of, describe_bays, listed
from fuseframe.results.base import FrozenMapping
from fuseframe.results.choose import Scope
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.reactions import base_reactions
from fuseframe.units import UnitSystem, show

LEFT_OUT_OF_ALL = (
    "Each weight is the metal of one frame, on centre lines. It is not a cost.",
    "No weight has the gravity framing outside its frame, the frames in the other direction, or slabs and their rebar.",
    "No weight has connections, gussets, stiffeners, splices, lateral braces or foundations. These differ by system.",
    "Fabrication, the price and testing of devices, and repair after an earthquake are not counted.",
    "Drift and failure targets are common, but each system has its own fuse limits and code factors: equal "
    "utilization is not equal safety, or equal damage.",
)


def scope_of(analysis: CodeAnalysis) -> Scope:
    """The figures that show what a frame's weight includes, and what it asks of its foundations."""
    model, inputs, building = analysis.model, analysis.system.inputs, analysis.system.problem.building
    schedule, grades = member_schedule(analysis), defaultdict[str, float](float)
    for row in schedule:
        grades[row.steel] += row.weight_kg
    weightless = [member for member in model.members if member.is_tracked and not member.section.mass_per_length]
    devices = [device for device in model.devices if device.yields]
    columns = list(compress(model.members, analysis.members.is_column))
    grounded = [member for member in weightless if model.nodes[member.start].fixed or model.nodes[member.end].fixed]
    carried = building.frames * (sum(inputs.bays) + sum(inputs.overhangs)) * sum(inputs.tributary_width)
    _, compression, uplift, shear, moment = np.max(base_reactions(analysis), axis=0).tolist()
    return Scope(
        bays_m=inputs.bays,
        column_lines=len({round(model.nodes[member.start].x, 3) for member in columns}),
        floor_share=min(1.0, carried / sum(building.floor_area)),
        weightless=tuple(dict.fromkeys(member.section.name for member in weightless)),
        leans_on=tuple(dict.fromkeys(member.section.name for member in grounded)),
        devices=len(devices),
        devices_kg=float(sum(device.mass for device in devices)),
        grades_kg=FrozenMapping(dict(sorted(grades.items(), key=lambda entry: -entry[1]))),
        pieces=int(sum(row.pieces for row in schedule)),
        base=inputs.base,
        base_compression_n=compression,
        base_uplift_n=uplift,
        base_shear_n=shear,
        base_moment_nm=moment,
    )


def notes_on(analysis: CodeAnalysis, scope: Scope) -> FrozenMapping[str]:
    """Sentences on what a frame's weight includes and leaves out, by topic."""
    problem = analysis.system.problem
    units, frames = problem.units, problem.building.frames
    roles = dict.fromkeys(row.role.replace("_", " ") for row in member_schedule(analysis))
    topics = {
        "Weighed": (
            f"The {listed(list(roles))} of {describe_bays(scope.bays_m, units)}, on {scope.column_lines} column lines."
        ),
        "Gravity framing": (
            f"{f'The {frames} frames carry' if frames > 1 else 'The frame carries'} {scope.floor_share:.0%} of the "
            f"floor area; the {'secondary beams are' if scope.floor_share == 1 else 'framing of the rest is'} left out."
        ),
        "Weightless parts": " ".join(_weightless(scope)),
        "Slab": "Its beams act with the slab. The slab, its studs and its rebar are not weighed."
        * any(member.is_composite for member in analysis.model.members),
        "Devices and grades": " ".join(_make_up(analysis, scope, units)),
        "Foundations": _foundations(scope, units),
        "Fuse limits": " ".join(_fuse_limits(analysis, units)),
    }
    return FrozenMapping({topic: words for topic, words in topics.items() if words})


def _weightless(scope: Scope) -> Iterator[str]:
    for name in scope.weightless:
        if name in scope.leans_on:
            yield f"The {name} takes the seismic force to the ground, and none of it is weighed."
        else:
            yield f"Each {name} is in the model, but is not weighed."


def _make_up(analysis: CodeAnalysis, scope: Scope, units: UnitSystem) -> Iterator[str]:
    model, fuse = analysis.model, analysis.system.fuse_type.name
    pieces = count_of(scope.pieces, "piece")
    if scope.devices:
        mass, share = show(scope.devices_kg, "mass", units), scope.devices_kg / model.mass
        yield (
            f"Devices, {scope.devices} of its {pieces}, are {share:.1%} of the weight ({mass}). They count by mass "
            "alone, though they may cost far more a kilogram than rolled steel."
        )
    elif any(member.strength is None and member.section.mass_per_length for member in model.members):
        yield f"It has {pieces} and no devices: each {fuse} is weighed as a length of its section."
    else:
        yield f"It has {pieces}. Each {fuse} is a spring in the model, with no weight of its own."
    metals = {piece.steel.name: piece.steel.metal for each in (model.members, model.devices) for piece in each}
    shares = [
        f"{mass / model.mass:.1%} {grade}{f' {metals[grade]}' * (metals[grade] != 'steel')}"
        for grade, mass in scope.grades_kg.items()
    ]
    yield f"By weight it is {listed(shares)}." if len(shares) > 1 else f"All of it is {next(iter(scope.grades_kg))}."


def _foundations(scope: Scope, units: UnitSystem) -> str:
    forces = {"down": scope.base_compression_n, "of uplift": scope.base_uplift_n, "of shear": scope.base_shear_n}
    parts = [f"{show(force, 'force', units)} {words}" for words, force in forces.items()]
    parts += [f"{show(scope.base_moment_nm, 'moment', units)} of moment"] * (scope.base_moment_nm > 1)
    return f"Not weighed. Its columns' bases are {scope.base}, and a support takes up to {listed(parts)}."


def _fuse_limits(analysis: CodeAnalysis, units: UnitSystem) -> Iterator[str]:
    system, model = analysis.system, analysis.model
    measure, fuse = system.fuse_type.measure, system.fuse_type.name

    def spread(values: Iterable[float]) -> str:
        ends = [show(value, measure.kind, units) for value in sorted(values) if math.isfinite(value)]
        return " to ".join(dict.fromkeys(ends[:1] + ends[-1:]))

    targets = [
        f"{spread(target * model.target_shares)} at the {name}"
        for name, level in system.problem.targets.items()
        if (target := getattr(level, measure.key))
    ]
    yield f"The {measure.key} target is {listed(targets)}." if targets else f"It has no {measure.key} target."
    if own := spread(model.design_limits):
        yield f"Its {fuse}s have their own limit of {own}, up to the site spectrum."
    if failure := spread(spring.failure for spring in model.springs if spring.has_target):
        yield f"A {fuse} fails at {failure}."
