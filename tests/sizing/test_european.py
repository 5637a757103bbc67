"""The Eurocode's methods, on whole problems."""

import math

import numpy as np
import pytest
from support import broken, design_of, example, system_of, write_problem

import fuseframe
from fuseframe.assessment.assessment import assess_design
from fuseframe.assessment.suite import build_suite
from fuseframe.basis import n2
from fuseframe.codes import en1998
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.hazard.spectrum import EuropeanSpectrum
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.designs import elf_design
from fuseframe.sizing.sizer import Sizer
from fuseframe.units import GRAVITY


@pytest.fixture
def problem(tmp_path):
    return lambda name="ebf-eurocode", **changes: write_problem(tmp_path / "problem.toml", name, **changes)


@pytest.mark.parametrize(
    ("changes", "is_modal"),
    [
        ({}, False),
        ({"site__method": "modal"}, True),
        ({"site__regular": False, "site__method": "lateral force"}, True),
        ({"building__seismic_weight": ["3400 kN", "6000 kN", "3400 kN", "3400 kN"]}, True),
        ({"site__tb": "0.05 s", "site__tc": "0.1 s"}, True),  # T1 is past 4*TC
    ],
)
def test_the_modal_method_is_used_where_the_code_demands_it(problem, changes, is_modal):
    assert fuseframe.design(problem(**changes), "elf").is_modal is is_modal


def test_one_storey_has_the_same_shear_by_both_methods(problem):
    changes = {"building__storeys": 1, "site__tb": "0.03 s"}
    shears = [
        fuseframe.design(problem(**changes, site__method=m), "elf").base_shear_n for m in ("modal", "lateral force")
    ]
    assert shears == pytest.approx([0.3 * 1.2 * 2.5 / 6 * 1.3 * 1700e3] * 2, rel=1e-3)


def test_q_follows_the_class_the_regularity_and_the_user(problem):
    cases = [{}, {"site__ductility_class": "DCM"}, {"site__regular": False}, {"site__behaviour_factor": 2.5}]
    assert [system_of(problem(**each)).basis.behaviour_factor for each in cases] == pytest.approx([6, 4, 4.8, 2.5])
    assert system_of(problem("inerd-pin", frame__ends=1, site__ductility_class="DCM")).basis.behaviour_factor == 2
    with pytest.raises(fuseframe.InputError, match=r"site\.behaviour_factor = 7 is over 6"):
        system_of(problem(site__behaviour_factor=7))


def test_damage_limitation(problem):
    cases = [{}, {"site__partitions": "brittle"}, {"site__importance_class": "IV"}]
    assert [system_of(problem(**each)).basis.drift_limit for each in cases] == pytest.approx([0.015, 0.01, 0.01875])


def test_a_code_design_keeps_its_overstrengths_even_and_its_members_strong(problem):
    analysis = elf_design(system_of(problem())).analysis
    omega = analysis.overstrengths
    assert 1.5 <= omega.min() <= omega.max() <= 1.25 * omega.min()
    # By statics, a brace carries the storey's shear over twice its cosine, and gravity adds to that.
    braces = analysis.members.of_part["braces", 0]
    statics = 1.1 * 1.25 * omega.min() * analysis.strength_forces.base_shear / 2 * math.hypot(2.7, 3.5) / 2.7
    assert analysis.compression[braces].max() == pytest.approx(statics, rel=0.15)


@pytest.mark.parametrize(("weight", "passes"), [("60 kPa", False), ("12 kPa", True)])
def test_theta_amplifies_and_then_fails(problem, weight, passes):
    analysis = example("trsh", problem("trsh", building__dead_load=weight))
    theta = analysis.model.storey_gravity * 3 * analysis.elastic_drift / analysis.drift_forces.storey_shears
    assert analysis.stability == pytest.approx(theta)
    assert theta.max() > 0.1
    assert analysis.amplifier.max() >= 1 / (1 - min(theta.max(), 0.5))
    assert bool((analysis.stability <= analysis.stability_limit).all()) is passes


def test_records_reach_the_spectrum_and_the_peak_and_few_are_judged_by_the_worst(problem):
    system = system_of(problem("trsh"))
    suite, analysis = build_suite(Sizer(system)), example("trsh", problem("trsh"))
    periods = np.geomspace(0.2 * suite.period, 2 * suite.period, 30)
    for motions in (each.motions for each in suite.sets.values()):
        assert np.mean([m.scale * np.abs(m.acceleration).max() for m in motions]) >= 0.999 * 0.36 * 1.2 * GRAVITY
        mean = np.mean([m.scale * response_spectrum(m.acceleration, m.time_step, periods) for m in motions], axis=0)
        assert (mean >= 0.89 * system.problem.site.design_spectrum(periods)).all()
    level = assess_design(analysis, suite.sets["search"]).levels[0]
    assert level.demands["drift"] == pytest.approx(level.peaks.drift.max(axis=0))
    with pytest.raises(fuseframe.InputError, match="asks for 3 records or more"):
        build_suite(Sizer(system_of(problem("trsh", records={"search": 2, "check": 4}))))


def test_n2_on_an_elastic_plastic_curve():
    """Two equal masses in a linear shape: m* is 1.5 m and Gamma is 1.2."""
    roof = np.linspace(0, 0.4, 401)
    curve = n2.equivalent_oscillator(np.array([1e5, 1e5]), np.array([1, 2]) / 3, roof, np.minimum(6e6 * roof, 3e5))
    assert curve[:2] == pytest.approx((1.5e5, 1.2))
    period, spectrum = math.tau * math.sqrt(1.5e5 / 6e6), EuropeanSpectrum(0.3, en1998.GROUNDS[1]["B"])
    expected = 1.2 * 0.9 * 0.5 / period * GRAVITY * (period / math.tau) ** 2
    assert n2.target_displacement(curve, spectrum, 1.0, 0.5) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("changes", [{"frame__bays": ["6 m", "6 m"]}, {"frame__base": "fixed"}])
def test_other_ebfs_can_be_designed_to_the_eurocode(problem, changes):
    result = fuseframe.design(problem(**changes), "elf")
    assert broken(result.checks) == []
    assert not [check.clause for check in result.checks if "AISC" in check.clause or "ASCE" in check.clause]


def test_a_long_link_at_a_column_hands_on_its_whole_strength(problem):
    changes = {"building__storeys": 1, "frame__layout": "V", "frame__link_types": "any", "frame__link_length": "1.4 m"}
    design = design_of(1, beams="HEB280", columns="HEB400", braces="HEA220")
    analysis = CodeAnalysis(system_of(problem(**changes)), design)
    link = analysis.system.link(0, design.sections["beams"][0])
    both_hinges = 2 * link.plastic_moment(link.axial_ratio) / 1.4
    assert analysis.overstrengths * analysis.analysed_fuse_forces == pytest.approx(1.5 * both_hinges)


def test_the_period_formula_never_lowers_the_force(problem):
    changes = {"building__storeys": 1, "building__storey_height": "3 m", "site__ground": "D"}
    result = fuseframe.design(problem("inerd-u", **changes), "elf")
    assert result.cs == pytest.approx(0.24 * 2.5 / 3)
