"""Each design basis, through the checks that it gives a frame. Expected values are worked from the codes' clauses."""

import numpy as np
import pytest
from support import PROBLEMS, design_of, example, published, system_of, write_problem

import fuseframe
from fuseframe.basis import registry
from fuseframe.basis.american.basis import AmericanBasis
from fuseframe.basis.american.links import AiscLink, AiscLinkRules
from fuseframe.basis.american.members import AiscMembers
from fuseframe.basis.base import SystemKind
from fuseframe.sections.catalogue import find_section
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import code_checks
from fuseframe.sizing.load_cases import CAPACITY_CASE, ELF_CASE
from fuseframe.units import KSI

EUROPE = {"code": "EN 1998-1", "agr": 0.3, "ground": "B"}
INDIA = {"code": "IS 1893", "zone": "V", "soil": "medium"}


@pytest.fixture
def problem(tmp_path):
    return lambda name, **changes: write_problem(tmp_path / "problem.toml", name, **changes)


def checks_of(analysis, rule):
    found = [check for check in code_checks(analysis) if check.rule == rule]
    assert [check.storey for check in found] == list(range(1, analysis.system.storeys + 1))
    return np.array([(check.demand, check.capacity) for check in found]).T


def european_ebf(problem, **changes):
    design = design_of(4, beams="HEB280", columns="HEB400", braces="HEA220")
    return CodeAnalysis(system_of(problem("ebf-eurocode", **changes)), design)


@pytest.mark.parametrize(
    ("name", "site", "offered"),
    [
        ("ebf", INDIA, "ASCE 7-16, EN 1998-1"),
        ("ebf-replaceable-link", EUROPE, "ASCE 7-16"),
        ("stmf-vierendeel", EUROPE, "ASCE 7-16, IS 1893"),
        ("dual-shear-panel", INDIA, "EN 1998-1"),
    ],
)
def test_a_system_that_the_basis_does_not_cover_is_refused(problem, name, site, offered):
    with pytest.raises(fuseframe.InputError, match=f"has no factors here for this system. Use one of: {offered}.$"):
        system_of(problem(name, site=site))


def test_factors_that_are_borrowed_from_another_system_draw_a_warning(problem):
    def is_warned(name, **changes):
        return any("does not list" in each for each in fuseframe.design(problem(name, **changes), "elf").warnings)

    assert is_warned("tmf-aluminium-link", site={"sds": 0.8, "sd1": 0.4})
    assert not is_warned("tmf-aluminium-link", site=INDIA)
    assert not is_warned("stmf-vierendeel")


class RenamedLink(AiscLink):
    clauses = AiscLink.clauses._replace(shear="new link clause")


class RenamedLinkRules(AiscLinkRules):
    def link(self, section, steel, length, thrust_per_shear, *, is_at_column):
        return RenamedLink(section, steel, length, thrust_per_shear)


class RenamedMembers(AiscMembers):
    clauses = AiscMembers.clauses._replace(shear="new shear clause")


class Edition(AmericanBasis):
    clauses = AmericanBasis.clauses._replace(drift="new drift clause")
    members, links = RenamedMembers(), RenamedLinkRules()


@pytest.mark.parametrize("name", ["ebf", "ebf-replaceable-link", "stmf-x-diagonal", "hinged-frame"])
def test_one_basis_reaches_every_system_that_it_covers(name, tmp_path, added_package, monkeypatch):
    monkeypatch.setitem(registry.BASES, Edition.code, Edition)
    clauses = {check.clause for check in fuseframe.design(fuseframe.new(name, tmp_path).problem, "elf").checks}
    assert {"new drift clause", "new shear clause"} <= clauses
    assert ("new link clause" in clauses) == name.startswith("ebf")
    assert not clauses & {"ASCE 7-16 12.12.1", "AISC 360-16 G", "AISC 341-16 F3.5b.2"}


def test_a_new_basis_lists_its_systems_once(monkeypatch):
    monkeypatch.setitem(registry.BASES, "ASCE 7-99", Edition)
    assert list(registry.listed_coefficients(SystemKind.SPECIAL_TRUSS)) == ["ASCE 7-16", "IS 1893", "ASCE 7-99"]


@pytest.mark.parametrize(
    ("category", "limit", "importance"), [("I", 0.02, 1.0), ("II", 0.02, 1.0), ("III", 0.015, 1.25), ("IV", 0.01, 1.5)]
)
def test_drift_follows_asce_7_eq_12_8_15_and_table_12_12_1(problem, category, limit, importance):
    analysis = published(3, problem("ebf", site__risk_category=category))
    drifts, limits = checks_of(analysis, "code drift")
    assert limits == pytest.approx(limit)
    assert drifts == pytest.approx(4 / importance * analysis.elastic_drift * analysis.amplifier)


@pytest.mark.parametrize(("partitions", "limit"), [("brittle", 0.005), ("ductile", 0.0075), ("isolated", 0.01)])
def test_drift_follows_en_1998_4_4_3_2(problem, partitions, limit):
    analysis = european_ebf(problem, site__partitions=partitions)
    drifts, limits = checks_of(analysis, "code drift")
    assert 0.5 * limits == pytest.approx(limit)
    assert drifts == pytest.approx(6 * analysis.elastic_drift * analysis.amplifier)


def test_drift_follows_is_1893():
    analysis = example("tmf-aluminium-link")
    drifts, limits = checks_of(analysis, "code drift")
    assert limits == pytest.approx(0.004)
    assert drifts == pytest.approx(analysis.elastic_drift * analysis.amplifier)


@pytest.mark.parametrize("frames", [1, 12])
def test_stability_follows_asce_7_eq_12_8_17(problem, frames):
    analysis = published(3, problem("ebf", building__frames=frames))
    beta = np.minimum(analysis.strength_forces.storey_shears / analysis.strengths.storey, 1)
    limits = checks_of(analysis, "stability")[1]
    assert limits == pytest.approx(np.minimum(0.5 / (beta * 4), 0.25))
    assert (limits.min() == 0.25) == (frames == 12)


def test_stability_follows_en_1998_4_4_2_2(problem):
    assert checks_of(european_ebf(problem), "stability")[1] == pytest.approx(0.3)


@pytest.mark.parametrize(("shapes", "hardening"), [("W", 1.25), ("welded box", 1.40)])
def test_a_link_delivers_its_adjusted_strength_by_aisc_341_f3_3(problem, shapes, hardening):
    system = system_of(problem("ebf", frame__beam_shapes=shapes))
    beam = system.groups[0].sections[0]
    design = design_of(beams=beam.name, columns="W14X132", braces="W12X96")
    shear = 0.6 * 50 * KSI * beam.clear_web_area
    assert system.build_model(design).springs[0].hardened_force == pytest.approx(hardening * 1.1 * shear)


@pytest.mark.parametrize(("changes", "gamma_ov"), [({}, 1.25), ({"site__gamma_ov": 1.4}, 1.4)])
def test_capacity_design_follows_en_1998_6_8_3(problem, changes, gamma_ov):
    analysis, beam = european_ebf(problem, **changes), find_section("HEB280")
    shear = 355e6 / 3**0.5 * beam.web_thickness * (beam.depth - beam.flange_thickness)
    assert analysis.model.springs[0].hardened_force == pytest.approx(1.1 * gamma_ov * 1.5 * shear)
    least = (1.5 * shear / analysis.analysed_fuse_forces).min()
    axial = analysis.demands.axial[analysis.members.of_part["braces", 0][0]]
    amplified, plain = (np.ptp(axial[analysis.case_kinds == kind]) for kind in (CAPACITY_CASE, ELF_CASE))
    assert amplified / plain == pytest.approx(1.1 * gamma_ov * least)


@pytest.mark.parametrize("gamma_ov", [1.25, 1.4])
def test_a_device_delivers_its_strength_times_the_material_overstrength(problem, gamma_ov):
    system = system_of(problem("inerd-pin", site__gamma_ov=gamma_ov))
    fuse = system.fuse(system.groups[0].sections[0], 0)
    assert fuse.hardened_force == pytest.approx(1.1 * gamma_ov * fuse.design_strength)


@pytest.mark.parametrize(("overstrength", "factor"), [(1.0, 1.25), (1.35, 1.35)])
def test_a_moment_frame_resists_the_greater_of_gamma_ov_and_its_fuses_own(tmp_path, overstrength, factor):
    path = write_problem(tmp_path / "p.toml", PROBLEMS / "fuseis-beam-link.toml", frame__fuse_overstrength=overstrength)
    assert system_of(path).design_rules.capacity_multiple(2.0) == pytest.approx(1.1 * factor * 2.0)
