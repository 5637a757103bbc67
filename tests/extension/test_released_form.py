"""A system in the first release's form: each of its names can be called, and overriding one has its effect."""

import importlib.util
import pickle
from dataclasses import replace

import numpy as np
import pytest
from support import ROOT, write_problem

from fuseframe import extension as ff
from fuseframe.errors import InputError
from fuseframe.problem.measures import STROKE
from fuseframe.problem.problem import load_problem
from fuseframe.results.base import plain
from fuseframe.sections.catalogue import find_section
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import code_checks, design_warnings
from fuseframe.sizing.designs import require_range
from fuseframe.sizing.selection import design_from, sample_model
from fuseframe.sizing.sizer import Sizer
from fuseframe.sizing.variants import search_variants, variant, varied
from fuseframe.workflows.common.design_result import elf_result, pbpd_result

RELEASED_PACKAGE = ROOT / "tests" / "release" / "hinged-frame" / "hinged_frame"
EXAMPLE = RELEASED_PACKAGE / "problems" / "hinged-frame.toml"
EUROPE = {"code": "EN 1998-1", "agr": 0.3, "ground": "B", "partitions": "isolated"}
EUROPEAN_FACTORS = {"EN 1998-1": ff.SystemCoefficients(4.0, 4.0, 0.085, 0.75, {})}


def frame_class(package):
    spec = importlib.util.spec_from_file_location(f"frame_in_{package.parts[-3]}", package / "__init__.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.HingedFrame


Released = frame_class(RELEASED_PACKAGE)


def set_up(path=EXAMPLE, **names):
    """As the registry would set up a subclass with these attributes."""
    return type("Changed", (Released,), names)._adapter_class()(load_problem(path))


def analysed(system):
    design = design_from(system, [len(group.sections) // 3 for group in system.groups])
    return CodeAnalysis(system, design)


def times(factor, name):
    """An override that multiplies what the released class gives."""
    usual = getattr(Released, name)
    if callable(usual):
        return lambda self, *arguments: factor * getattr(Released, name)(self, *arguments)
    return property(lambda self: factor * getattr(super(type(self), self), name))


def demands(rule):
    return lambda system: [check.demand for check in code_checks(analysed(system)) if rule in check.rule]


def capacities(rule):
    return lambda system: [check.capacity for check in code_checks(analysed(system)) if rule in check.rule]


def pbpd_demands(system):
    return pbpd_result(system).fuse_demands_n


def capacity_sway(system):
    """The range of a column's moment over the cases of capacity design, which gravity does not enter."""
    analysis = analysed(system)
    moments = analysis.demands.end[1, analysis.cases.is_capacity]
    return moments[0] - moments[len(moments) // 2]


def test_the_example_gives_the_same_designs_in_both_forms():
    today = frame_class(ROOT / "examples" / "hinged-frame" / "hinged_frame")(load_problem(EXAMPLE))
    assert isinstance(today, ff.StructuralSystem)
    for result in (elf_result, pbpd_result):
        assert result(today).to_dict() == result(set_up()).to_dict()


@pytest.mark.parametrize(
    ("name", "observe"),
    [
        ("fuse_strength", capacities("minimum strength")),
        ("design_strength", capacities("minimum strength")),
        ("design_strengths", capacities("minimum strength")),
        ("resistance_factor", capacities("minimum strength")),
        ("overstrength_force", lambda system: analysed(system).overstrengths),
        ("fuse_strengths", capacities("weak storey")),
        ("storey_strengths", capacities("weak storey")),
        ("fuse_rotation_limits", capacities("code rotation")),
        ("kinematic_ratios", demands("code rotation")),
        ("fuse_force_ratios", pbpd_demands),
        ("mechanism_demands", pbpd_demands),
        ("loop_area_ratio", lambda system: pbpd_result(system).energy_balance.alpha),
        ("yield_drift", lambda system: pbpd_result(system).energy_balance.yield_drift),
        ("both_ways", lambda system: np.ptp(analysed(system).demands.end[1, [-1, -3]])),
        ("gravity_causes", lambda system: analysed(system).demands.axial[1, 0]),
        ("capacity_shares", capacity_sway),
        ("expected_yield_ratios", lambda system: analysed(system).demands.strength_factor[0, 0]),
    ],
)
def test_halving_a_released_name_halves_what_follows_from_it(name, observe):
    usual = np.array(observe(set_up()))
    assert usual.size and np.all(usual != 0)
    assert observe(set_up(**{name: times(0.5, name)})) == pytest.approx(0.5 * usual)


def test_the_mechanisms_work_can_be_overridden():
    usual = np.array(pbpd_demands(set_up()))
    assert (pbpd_demands(set_up(other_work=lambda self, design: 1e6)) > 1.1 * usual).all()
    lower_only = np.array(pbpd_demands(set_up(mechanism_heights=np.array([3.6, 0.0]))))
    assert lower_only != pytest.approx(usual, rel=1e-3)
    assert pbpd_result(set_up(racks=False)).force_height_m == pytest.approx(3.6)


def test_capacity_design_on_the_mechanism_can_be_overridden():
    doubled = set_up(mechanism_forces=lambda self, analysis, hardened: [2 * hardened])
    assert capacity_sway(doubled) == pytest.approx(2 * capacity_sway(set_up()))


def test_capacity_design_by_overstrength_can_be_overridden(tmp_path):
    path = write_problem(tmp_path / "p.toml", EXAMPLE, site=EUROPE)

    def european(**names):
        return set_up(path, coefficients_by_code=lambda self: EUROPEAN_FACTORS if self.inputs.bays else {}, **names)

    usual = capacity_sway(european())
    assert capacity_sway(european(capacity_multiple=times(2, "capacity_multiple"))) == pytest.approx(2 * usual)
    tripled = european(capacity_causes=lambda self, analysis, lateral: [3 * lateral])
    assert capacity_sway(tripled) == pytest.approx(3 * usual)
    assert capacity_sway(european(always_designs_for_mechanism=True)) == pytest.approx(capacity_sway(set_up()))
    assert len(demands("overstrength")(european())) == 2
    assert demands("overstrength")(european(holds_uniformity=False)) == []


def test_the_linear_model_can_be_overridden():
    def softened(self, model):
        return replace(model, springs=tuple(each._replace(law=each.law.scaled(1.0, 100.0)) for each in model.springs))

    assert (analysed(set_up(linear_model=softened)).elastic_drift > 1.2 * analysed(set_up()).elastic_drift).all()


def test_its_flags_and_words_reach_the_design_rules():
    given = {"rotation_source": "tests", "tapers_fuses": True, "fuses_take_all_shear": False, "sway_limit": 0.1}
    rules = set_up(**given).design_rules
    assert (rules.limit_source, rules.tapers_fuses, rules.fuses_take_all_shear, rules.sway_limit) == (*given.values(),)
    groups = set_up(stiffening_cost=lambda self, group: len(group.ladder), starts_stiff=lambda self, group: True).groups
    assert [(group.stiffening_cost, group.starts_stiff) for group in groups] == [
        (len(g.sections), True) for g in groups
    ]
    assert set_up(measure=STROKE, counts_fatigue=True).fuse_type == ("beam", STROKE, True)


def test_a_value_that_is_set_after_the_base_class_is_set_up_counts():
    def start(self, problem):
        Released.__init__(self, problem)
        self.rotation_source, self.yield_drift, self.fuse_name = "set late", 0.007, "hinge"

    result = pbpd_result(set_up(__init__=start))
    assert result.energy_balance.yield_drift == 0.007
    assert [check.member for check in result.checks if check.clause.endswith("set late")] == ["hinge 1", "hinge 2"]


def test_its_own_names_cannot_clash_with_todays():
    own = dict.fromkeys(["mechanism", "basis", "requirements", "fuse_type", "design_rules", "fuse_limits"], "mine")
    assert elf_result(set_up(**own)).to_dict() == elf_result(set_up()).to_dict()


def test_its_warnings_refusals_and_remedy_reach_the_user(tmp_path):
    system = set_up(warnings=lambda self: ["first"], device_warnings=lambda self, analysis: ["second"])
    assert {"first", "second"} <= set(design_warnings(analysed(system)))

    def refuse(self, design, path):
        raise InputError("not this one")

    with pytest.raises(InputError, match="not this one"):
        set_up(validate_design=refuse).validate_design(analysed(system).design, EXAMPLE)
    heavy = write_problem(tmp_path / "p.toml", EXAMPLE, building__seismic_weight="900000 kN")
    with pytest.raises(InputError, match="Add a bay"):
        require_range(set_up(heavy, remedy="Add a bay."))


def test_sizing_cures_its_checks_by_their_labels():
    def areas(system, role):
        return [find_section(name).area for name in elf_result(system).sections[role]]

    def least_area(member, section, area):
        return [ff.Check(member, "least area", "assumed", area, section.area)]

    beam, column = (1.5 * max(areas(set_up(), role)) for role in ("beams", "columns"))
    fuses = set_up(fuse_checks=lambda self, analysis: least_area("beam 2", analysis.design.at(1)["beams"], beam))
    assert areas(fuses, "beams")[1] >= beam
    parts = set_up(
        part_checks=lambda self, _, part, section: least_area(part.name, section, column * (part.role != "beams"))
    )
    assert min(areas(parts, "columns")) >= column

    def frame_checks(self, analysis):
        return least_area("frame", analysis.design.at(0)["columns"], column)

    def mended(self, analysis, rungs):
        return [rung + (place == 2 and not self.frame_checks(analysis)[0].passes) for place, rung in enumerate(rungs)]

    assert not elf_result(set_up(frame_checks=frame_checks)).passes_checks
    assert elf_result(set_up(frame_checks=frame_checks, mended=mended)).passes_checks


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("variant", lambda system: variant(system, {"hinge_share": 0.5})),
        ("varied", lambda system: varied(system, second_pass=True)),
        ("variants", search_variants),
        ("sample_model", sample_model),
        *((name, elf_result) for name in ("design_from", "greatest_by_duty", "members_of", "is_column")),
        *((name, Sizer) for name in ("members_in", "offered", "members", "model_of")),
    ],
)
def test_what_sizing_derives_goes_through_an_override(name, use):
    calls = []

    def through(self):
        calls.append(name)
        return getattr(super(type(self), self), name)

    use(set_up(**{name: property(through)}))
    assert calls


def test_the_derived_names_can_be_called():
    frame = Released(load_problem(EXAMPLE))
    assert [each.inputs.hinge_share for each in frame.variants.values()] == [0.5, 0.6, 0.7]
    weaker = frame.variant({"hinge_share": 0.5})
    assert (type(weaker), weaker.choices, weaker.variant({})) == (Released, {"hinge_share": 0.5}, frame)
    assert weaker.varied(second_pass=True).problem.design.second_pass
    design = weaker.design_from([0] * 4)
    assert (design.frame, design.at(0)["beams"]) == (weaker.choices, weaker.groups[0].sections_at(0)["beams"])
    assert frame.members_of[ff.Part("columns", 0)].tolist() == frame.members_in(frame.groups[2]).tolist() == [0, 1, 2]
    assert frame.is_column.tolist() == [True, True, True, False, False] * 2
    assert frame.greatest_by_duty(np.arange(10.0)) == [4, 2, 9, 7]
    assert frame.storey_strengths(design) == pytest.approx(frame.fuse_strengths(design) * 14 / 3.6)
    assert frame.design_strengths(design) == pytest.approx(0.9 * frame.fuse_strengths(design))


def test_a_duty_keeps_its_methods():
    duty = ff.Duty(ff.Grades("A992"), length=4.0, weak_length=4.0, twist_length=4.0, ductility=ff.Ductility.HIGH)
    stocky, slender = find_section("W14X132"), find_section("W14X90")
    assert duty.ladder([slender, stocky]) == (stocky,)
    assert (duty.is_ductile(stocky, 0.0), duty.is_ductile(slender, 0.0)) == (True, False)
    assert duty.strength(stocky).tension == pytest.approx(0.9 * 344.74e6 * stocky.area, rel=1e-4)
    found = [(check.member, check.passes) for check in duty.section_checks("post 1", slender, 0.0)]
    assert found == [("post 1", False), ("post 1", True)]
    assert (duty.clauses.shear, duty._replace(uses_expected_yield=True).expected_yield_ratio) == ("AISC 360-16 G", 1.1)


@pytest.mark.parametrize(
    ("member", "role", "storey"),
    [
        ("beam 2", "beams", 2),
        ("inner beam 12", "inner_beams", 12),
        ("storey 1", "storey", 1),
        ("frame", "frame", None),
        ("the roof's edge_beam", "the roof's edge_beam", None),
        ("edge_beam 3", "edge_beams", 3),
    ],
)
def test_a_label_is_read_as_a_role_and_a_storey_and_is_kept_as_written(member, role, storey):
    check = ff.Check(member=member, rule="depth", clause="assumed", demand=1.0, capacity=2.0)
    assert (check.role, check.storey, check.member, check.label) == (role, storey, member, f"depth, {member}")
    assert [plain(check)[key] for key in ("role", "storey", "member")] == [role, storey, member]
    assert pickle.loads(pickle.dumps(check)) == check
    assert replace(check, capacity=0.5) == ff.Check(member, "depth", "assumed", 1.0, 0.5)
