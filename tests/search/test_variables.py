"""Keys of [frame] that the search varies, and a system from another package."""

import tomllib

import pytest
from support import ROOT, system_of, write_one_storey

import fuseframe
from fuseframe import extension
from fuseframe.problem.design import Design
from fuseframe.sizing.space import Space
from fuseframe.sizing.variants import choices_of, search_variants

LENGTHS = {"link_length": ["3 ft", "48 in", "60 in"]}


def test_the_frame_s_own_value_is_one_variant_however_it_is_written(problem_file):
    def choices(values):
        system = system_of(problem_file(search__vary={"link_length": values}))
        return [choices_of(each) for each in search_variants(system).values()]

    assert choices(["3 ft", "36 in", "4 ft"]) == [{"link_length": "36 in"}, {}]
    assert choices(["3 ft"]) == [{"link_length": "3 ft"}, {}]


def test_the_last_gene_sets_the_geometry(problem_file):
    space = Space(system_of(problem_file(search__vary=LENGTHS)))
    for place, inches in enumerate((36, 48, 60)):
        analysis = space.decode((*space.upper[:-1].tolist(), place))
        assert analysis.model.springs[0].gauge == pytest.approx(0.0254 * inches)
        assert Design.from_key(analysis.design.key).frame == analysis.design.frame


def test_a_design_keeps_its_geometry_through_the_run_and_its_file(tmp_path):
    # No link is as short as the frame's own, so the answer must be a variant.
    problem = write_one_storey(tmp_path, frame__link_length="4 in", search__vary={"link_length": ["48 in"]})
    best = (
        result := fuseframe.optimize(problem, out=tmp_path / "run", evaluations=120, jobs=1, verify=False)
    ).recommended
    assert best.on_search.meets_targets and dict(best.frame) == {"link_length": "48 in"}
    assert tomllib.loads((result.run / "design.toml").read_text())["frame"] == {"link_length": "48 in"}
    assert set(result.front_table["link_length"]) == {"48 in"}
    assert "link_length = &#34;48 in&#34;" in (result.run / "report.html").read_text()
    for design in (best, result.run / "design.toml"):
        assert fuseframe.modal(problem, design).periods_s == pytest.approx(best.on_search.periods_s)
    assert fuseframe.assess(problem, best).records == best.on_search.records


@pytest.mark.parametrize(
    ("line", "words"),
    [('link_length = "20 ft"', "can be half of it at most"), ('steel = "A36"', "not one of this system's variables")],
)
def test_a_fault_in_a_design_s_frame_table_names_the_design_file(tmp_path, line, words):
    problem, design = fuseframe.new("ebf", tmp_path).files
    design.write_text(f"{design.read_text()}\n[frame]\n{line}\n")
    with pytest.raises(fuseframe.InputError, match=rf"designs.ebf.toml: line 10: frame.*{words}"):
        fuseframe.modal(problem, design)


def test_an_added_system_is_listed_optimized_and_reported(added_package, tmp_path):
    assert "hinged-frame" in [example.system for example in fuseframe.new()]
    problem = fuseframe.new("hinged-frame", tmp_path).problem
    problem.write_text(f"{problem.read_text()}\n[records]\nsearch = 4\ncheck = 4\n")
    result = fuseframe.optimize(problem, out=tmp_path / "run", evaluations=40, jobs=1, verify=False)
    assert result.recommended.on_search.meets_targets
    assert "hinge moment" in (result.run / "report.html").read_text()


def test_an_added_system_that_does_not_load_is_named(added_package):
    (added_package / "entry_points.txt").write_text("[fuseframe.systems]\nhinged-frame = hinged_frame:Missing\n")
    with pytest.raises(fuseframe.FuseframeError, match=r'The system "hinged-frame" does not load'):
        fuseframe.new()


def test_the_manual_describes_every_public_name_for_added_systems():
    page = (ROOT / "docs" / "development" / "add-a-system.md").read_text(encoding="utf-8")
    assert [name for name in extension.__all__ if f"`{name}" not in page] == []
