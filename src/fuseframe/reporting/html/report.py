"""report.html: the verdict on a run's design, and the evidence."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.suite import Suite
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import MemberPeak
from fuseframe.problem.design import Design
from fuseframe.problem.objectives import OBJECTIVES, USUAL, cheapest_in_words
from fuseframe.reporting.export.schedule import member_schedule
from fuseframe.reporting.html import charts
from fuseframe.reporting.html.elevation import elevation
from fuseframe.reporting.html.loops import loops_chart
from fuseframe.reporting.html.render import render
from fuseframe.results.design import PbpdResult, is_same_design
from fuseframe.results.optimize import OptimizeResult
from fuseframe.search.identity import library_versions
from fuseframe.sizing.pushover import first_mode_pushover
from fuseframe.sizing.reactions import base_reactions, end_forces
from fuseframe.sizing.variants import variant
from fuseframe.verification.candidates import Candidate


def report_page(
    result: OptimizeResult,
    candidate: Candidate,
    suite: Suite,
    pbpd: PbpdResult,
    history: Sequence[tuple[int, float, bool]],
) -> str:
    """The text of report.html. `history` has the number, weight and pass or fail of some evaluations."""
    best, deciding = result.recommended, candidate.deciding
    analysis = deciding.analysis
    system, problem, units = analysis.system, analysis.system.problem, result.units
    detailed = next((stage.hazards for stage in best.verification if stage.engine == "detailed"), {})
    pushed, code_shear = first_mode_pushover(analysis), analysis.strength_forces.base_shear
    period = best.deciding.periods_s[0] if best.deciding.periods_s else system.basis.period_cap
    on_front = [at for at, each in enumerate(result.front) if is_same_design(each, best)]
    return render(
        "report.html",
        units,
        result=result,
        best=best,
        problem=problem,
        system=system,
        suite=suite,
        pbpd=pbpd,
        pbpd_system=variant(system, {}),
        elevation=elevation(analysis.model, units),
        schedule=member_schedule(analysis),
        reactions=base_reactions(analysis),
        connections=_connection_forces(deciding),
        is_on_front=bool(on_front),
        is_rejected=charts.rejected_on_front(result),
        picked=min(on_front, default=0),
        cheapest_in_words=cheapest_in_words(result.objectives),
        scored={name: OBJECTIVES[name] for name in result.objectives if name not in USUAL},
        front_chart=charts.front_chart(result),
        front_drawings=[
            elevation(
                variant(system, each.frame).build_model(
                    Design.from_names(each.sections, each.frame, system.problem.catalogue)
                ),
                units,
            )
            for each in result.front
        ],
        profiles_chart=charts.profiles_chart(deciding, best.deciding.hazards, detailed, units),
        spectra_chart=charts.spectra_chart(suite, problem.site.design_spectrum, period),
        records=[_record_rows(each) for each in (candidate.on_search, candidate.on_check) if each],
        pushed=pushed,
        code_shear=code_shear,
        pushover_chart=pushed and charts.pushover_chart(pushed, code_shear, system.fuse_type.measure, units),
        loops=_loops(deciding) if pushed else None,
        history_chart=charts.history_chart(history, units),
        versions=library_versions(),
    )


def _connection_forces(assessment: Assessment) -> list[tuple[str, list[float]]]:
    """The end forces of each part: the larger of the design load cases and the mean peaks at any hazard level."""
    forces = [end_forces(assessment.analysis)]
    forces += [level.typical(level.peaks.members[..., : MemberPeak.INTERACTION]) for level in assessment.levels]
    largest = np.max(forces, axis=0)
    return [
        (part.name, largest[members].max(axis=0).tolist())
        for part, members in assessment.analysis.members.of_part.items()
        if assessment.analysis.model.members[members[0]].section.mass_per_length
    ]


def _record_rows(assessment: Assessment) -> dict[str, Any]:
    """A set's table of records, from the one that deforms a fuse most at the strongest hazard level."""
    strongest = max(assessment.levels, key=lambda level: level.level.scale)
    rotations, chosen = strongest.fuse_demands.max(axis=1), assessment.record_set
    rows = [
        (
            chosen.records[i].name,
            chosen.motions[i].scale,
            rotations[i],
            any(level.failed[i] for level in assessment.levels),
        )
        for i in np.argsort(-rotations).tolist()
    ]
    return {"name": chosen.name, "level": strongest.name, "rows": rows}


def _loops(assessment: Assessment) -> dict[str, Any]:
    """The fuses' loops under the record that deforms one most without failing, at the strongest hazard level."""
    analysis, strongest = assessment.analysis, max(assessment.levels, key=lambda level: level.level.scale)
    index = int(np.argmax(strongest.fuse_demands.max(axis=1) * ~strongest.failed))
    motion = assessment.record_set.motions[index].scaled(strongest.level.scale)
    history = get_engine("fast").history(analysis.model, motion).history
    assert history is not None
    system = analysis.system
    drawn = loops_chart(analysis.model, history, system.fuse_type.name, system.fuse_type.measure, system.problem.units)
    return {"record": assessment.record_set.records[index].name, "level": strongest.name, "chart": drawn}
