"""Planted responses: each way to miss the targets must be caught, alone."""

import numpy as np
import pytest
from support import broken, design_of, system_of

from fuseframe.assessment.assessment import Assessment
from fuseframe.assessment.levels import Margins
from fuseframe.assessment.suite import RecordSet
from fuseframe.engines.response import MemberPeak, Outcome, Peaks, Response
from fuseframe.sizing.analysis import CodeAnalysis

RECORDS = 10
DBE, MCE = slice(0, RECORDS), slice(RECORDS, None)


@pytest.fixture
def judge(problem_file):
    def assessed(plant=(), margins=None, braces="W12X96", **changes):
        design = design_of(beams="W14X68", columns="W14X132", braces=braces)
        analysis = CodeAnalysis(system_of(problem_file(**changes)), design)
        peaks = Peaks.blank(analysis.model, 2 * RECORDS, Outcome.SOUND)
        peaks.drift[:], peaks.spring_demand[:], peaks.members[..., MemberPeak.INTERACTION] = 0.01, 0.01, 0.5
        for field, index, value in plant:
            getattr(peaks, field)[index] = value
        return Assessment(
            analysis, RecordSet("search", (None,) * RECORDS, ()), Response(peaks, np.ones(3), 0.0), margins
        )

    return assessed


def test_a_calm_response_meets_the_targets(judge):
    assessment = judge([("spring_demand", (DBE, 1), 0.06)])
    assert (assessment.meets_targets, assessment.violation, assessment.utilization) == (True, 0, pytest.approx(0.75))
    assert assessment.governing.label == "DBE rotation, link 2"


@pytest.mark.parametrize(
    ("plant", "rule"),
    [
        (("drift", (DBE, 2), 0.0201), "DBE drift, storey 3"),
        (("drift", (0, 2), np.nan), "DBE drift, storey 3"),
        (("spring_demand", (MCE, 0), 0.141), "MCE rotation, link 1"),
        (("residual_drift", (DBE, 1), 0.0051), "DBE residual drift, storey 2"),
        (("outcome", 0, Outcome.NOT_CONVERGED), "DBE failed analyses, frame"),
        (("outcome", slice(10, 12), Outcome.COLLAPSED), "MCE failed analyses, frame"),
        (("members", (MCE, 7, MemberPeak.INTERACTION), 1.01), "MCE peak axial force and bending, brace 1"),
        (("members", (DBE, 4, MemberPeak.SHEAR), 2e6), "DBE peak shear, column 1"),
    ],
)
def test_each_limit_fails_alone(judge, plant, rule):
    assessment = judge([plant])
    assert (broken(assessment.checks), assessment.governing.label) == ([rule], rule)
    assert not assessment.meets_targets
    assert assessment.violation > 0


def test_a_code_check_fails_a_design_whose_response_is_calm(judge):
    assert broken(judge(braces=["W14X90", "W12X96", "W12X96"]).checks) == [
        "flange slenderness (moderately ductile), brace 1"
    ]


def test_a_base_hinge_answers_to_its_own_limit(judge):
    assert broken(judge([("spring_demand", (MCE, 4), 0.021)], frame__base="fixed").checks) == [
        "MCE hinge rotation, column base 1"
    ]


def test_one_allowed_failure_passes_but_raises_the_means(judge):
    failure = ("outcome", 10, Outcome.FUSE_FAILED)
    assert judge([failure]).meets_targets
    assert broken(judge([failure, ("drift", (MCE, 0), 0.026)]).checks) == ["MCE drift, storey 1"]


def test_the_search_adds_its_margins(judge):
    spread = np.tile([-3.0, 3.0], 5)  # its standard error is 1
    plant = [
        ("drift", (DBE, 0), 0.019 + 0.002 * spread),
        ("members", (DBE, 7, MemberPeak.INTERACTION), 0.9 + 0.08 * spread),
    ]
    assert judge(plant).meets_targets
    assert [check.demand for check in judge(plant, Margins(1.0, 1.5)).broken] == pytest.approx([0.021, 1.02])


def test_the_search_sees_fractures_that_a_mean_hides(judge):
    plant = [("spring_demand", (MCE, 0), np.tile([0.02, 0.169], 5))]
    assert judge(plant).meets_targets
    assert "MCE nearness to failure (90% point), frame" in broken(judge(plant, Margins(0, 0)).checks)
