"""How [choices] is laid over a problem, and its faults."""

import re
import tomllib

import pytest
from support import ROOT, write_problem

from fuseframe import InputError
from fuseframe.assessment.choices import choice_systems
from fuseframe.assessment.suite import build_suite
from fuseframe.problem.writing import problem_text
from fuseframe.sizing.sizer import Sizer
from fuseframe.workflows.common.arguments import open_problem


@pytest.fixture
def laid_over(tmp_path):
    return lambda choices, **changes: choice_systems(
        open_problem(write_problem(tmp_path / "p.toml", "choose", choices=choices, **changes))
    )


def test_the_manuals_choices_inherit_what_it_says(laid_over):
    block = re.search(r"```toml\n(.*?)```", (ROOT / "docs" / "guide" / "choose.md").read_text(), re.DOTALL)[1]
    found = laid_over(tomllib.loads(block)["choices"], search__vary={"link_length": ["0.5 m"]}, design__period="0.5 s")
    assert list(found) == ["ebf", "plates", "long-links"]
    own, plates, long = (system.problem for system in found.values())
    assert long.frame == own.frame | {"link_length": "0.8 m"}
    assert (long.targets, long.design.period, long.search.vary) == (own.targets, 0.5, {})
    assert set(plates.frame) == {"system", "bays", "tributary_width", "steel", "column_shapes"}
    assert (plates.design.period, plates.design.second_pass, plates.search.vary) == (None, True, {})
    level = plates.targets["DBE"]
    assert (level.drift, level.rotation, level.stroke) == pytest.approx((0.015, None, 0.045))


def test_another_system_is_not_spared_a_fuse_target_that_applies_to_it(problem_file):
    other = {"system": "ebf-replaceable-link", "link_length": "36 in"}
    choices = {"same": other, "own": other | {"targets": {"DBE": {"rotation": 0.06}}}}
    found = choice_systems(open_problem(problem_file(choices=choices)))
    assert [system.problem.targets["DBE"].rotation for system in found.values()] == [0.08, 0.08, 0.06]


@pytest.mark.parametrize(
    ("choices", "words"),
    [
        ({"a": {"system": "trs"}}, 'choices.a.system = "trs" is not known here. Did you mean "trsh"?'),
        ({"a": {"link_lenght": "1 m"}}, "choices.a.link_lenght is not a known key"),
        ({"a": {"link_length": 3}}, "choices.a.link_length = 3 has no unit"),
        ({"a": {"targets": {"DBE": {"drift": 0.03}}}}, "choices.a.targets.DBE.drift is the same for every choice"),
        ({"a": {"targets": {"SLE": {"rotation": 0.03}}}}, "choices.a.targets.SLE is not a hazard level"),
        ({"a": {"targets": {"DBE": {"stroke": "4 cm"}}}}, "choices.a.targets.DBE.stroke does not apply"),
        ({"a": {"targets": 3}}, "choices.a.targets = 3 must be a table"),
        ({"a": {"records": {"seed": 1}}}, "choices.a.records is the same for every choice"),
        ({"a": {"search": {"margin": 0}}}, "choices.a.search.margin is the same for every choice"),
        ({"a": {"search": {"vary": {"nothing": [1]}}}}, "choices.a.search.vary.nothing is not one of"),
        ({"a": {"design": {"minimum_strength": False}}}, "choices.a.design.minimum_strength is the same"),
        ({"a": {"stroke": "4 cm"}}, "choices.a.stroke is out of place. Write it as targets.DBE.stroke"),
        ({"a": "trsh"}, 'choices.a = "trsh" must be a table'),
        ({"../a": {}}, 'choices."../a" cannot name a folder'),
        ({"EBF": {}}, "choices.EBF would share a folder with [frame]"),
    ],
)
def test_a_fault_is_named_at_its_place_in_the_users_file(laid_over, choices, words):
    with pytest.raises(InputError, match=rf"p.toml: line \d+: {re.escape(words)}"):
        laid_over(choices)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"records": {"same_as": "none.toml"}}, "names no problem that can be read"),
        ({"records": {"same_as": "p.toml"}}, "has same_as too"),
        ({"records": {"same_as": "source.toml", "seed": 1}}, "Take out seed"),
        ({"records": {"same_as": "source.toml"}, "site__agr": 0.3}, "another code or site spectrum"),
    ],
)
def test_records_are_borrowed_only_whole_and_for_the_same_site(tmp_path, changes, words):
    write_problem(tmp_path / "source.toml", "choose")
    with pytest.raises(InputError, match=words):
        build_suite(Sizer(open_problem(write_problem(tmp_path / "p.toml", "choose", **changes))))


def test_a_written_problem_reads_back_the_same():
    document = {
        "name": 'a "b" \\ \n\x7f é 🏗',
        "building": {"height": {"typical": "3 m", "roof": "4 m"}, "flag": True},
        "targets": {"a.b": {"scale": 1e-7}, "MCE": {}},
        "site": {"spectrum": [["0.5 s", 0.8]]},
    }
    assert tomllib.loads(problem_text(document)) == {"format": 1, **document}
