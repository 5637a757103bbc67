import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PROBLEMS, archetype, broken, system_of, write_problem

import fuseframe
from fuseframe.search.genome import Genome
from fuseframe.sizing.analysis import CodeAnalysis
from fuseframe.sizing.checks import buildability_checks, code_checks
from fuseframe.sizing.designs import elf_design, pbpd_design
from fuseframe.sizing.selection import design_from
from fuseframe.sizing.sizer import Sizer


@pytest.mark.parametrize("method", ["pbpd", "elf"])
@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.toml")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_both_methods_size_every_example(path, method):
    assert broken(fuseframe.design(path, method).checks) == []


@settings(max_examples=30)
@given(
    heights=st.lists(st.floats(3.2, 4.4), min_size=1, max_size=7),
    bay=st.floats(6, 10),
    link=st.floats(0.8, 1.4),
    sds=st.floats(0.3, 1.2),
    base=st.sampled_from(["pinned", "fixed"]),
    method=st.sampled_from(["pbpd", "elf"]),
)
def test_ordinary_buildings_get_a_design_that_passes(tmp_path, heights, bay, link, sds, base, method):
    path = write_problem(
        tmp_path / "any.toml",
        building__storeys=len(heights),
        building__storey_height=[f"{height} m" for height in heights],
        frame__bays=[f"{bay} m"],
        frame__link_length=f"{link} m",
        frame__base=base,
        site={"sds": sds, "sd1": 0.6 * sds},
    )
    result = fuseframe.design(path, method)
    assert broken(result.checks) == []
    assert not any("Buildability" in warning for warning in result.warnings)


def test_no_member_of_the_code_design_could_be_a_tenth_lighter():
    system = system_of(archetype(3))
    frame, sizer, tried = elf_design(system), Sizer(system), 0
    for number in sizer.others:
        options = sizer.section_lists[number]
        for index in (options.mass < 0.9 * options.mass[frame.indices[number]]).nonzero()[0]:
            lighter = sizer.design([*frame.indices[:number], index, *frame.indices[number + 1 :]])
            assert broken(code_checks(CodeAnalysis(system, lighter))), lighter.key
            tried += 1
    assert tried > 20


@pytest.mark.parametrize("example", ["ebf", "ebf-eurocode"])
def test_a_section_that_is_ductile_under_infinite_compression_is_so_under_any(example):
    """`SectionList` relies on it."""
    system, stocky = system_of(PROBLEMS / f"{example}.toml"), 0
    for group in system.groups:
        required = system.requirements[group.parts[0]]
        for section in (each for each in group.sections if required.is_ductile(each, math.inf)):
            squash_load, stocky = section.area * required.grades.of(section).yield_stress, stocky + 1
            assert all(required.is_ductile(section, share * squash_load) for share in (0, 0.05, 0.12, 0.5, 1.5))
    assert stocky > 100


@pytest.mark.parametrize("example", ["ebf", "ebf-replaceable-link", "stmf-x-diagonal", "trsh", "fuseis-beam-link"])
def test_a_design_is_checked_alike_whatever_was_analysed_before(example):
    used, fresh = (system_of(PROBLEMS / f"{example}.toml") for _ in range(2))
    indices = [len(group.sections) // 2 for group in used.groups]
    for neighbour in indices - np.eye(len(indices), dtype=int):
        used.build_model(design_from(used, neighbour))
    first, second = (CodeAnalysis(system, design_from(system, indices)) for system in (used, fresh))
    assert (first.model.members, first.model.springs) == (second.model.members, second.model.springs)
    assert code_checks(first) == code_checks(second)


@pytest.fixture(scope="module")
def genome(tmp_path_factory):
    changes = {"frame__brace_group": 3, "frame__beam_group": 2, "search__distinct_sections": 6}
    return Genome(Sizer(system_of(write_problem(tmp_path_factory.mktemp("genome") / "s6.toml", "ebf-s6", **changes))))


@given(st.data())
def test_any_moderate_genes_decode_into_a_buildable_frame_that_passes_the_code(genome, data):
    analysis = genome.decode(tuple(data.draw(st.integers(0, int(upper) // 3)) for upper in genome.upper))
    assert broken(code_checks(analysis) + buildability_checks(analysis)) == []
    names = analysis.design.names()
    assert names["columns"][0::2] == names["columns"][1::2] and names["beams"][0::2] == names["beams"][1::2]
    assert len(set(names["braces"][:3])) == 1


def test_the_pbpd_design_survives_as_genes():
    sizer = Sizer(system_of(archetype(6)))
    frame, genome = pbpd_design(sizer).frame, Genome(sizer)
    assert genome.decode(genome.encode(frame.indices)).design.key == frame.analysis.design.key


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"building__seismic_weight": "200000 kip"}, "strength"),
        ({"frame__link_length": "4 in"}, "not covered"),
    ],
)
@pytest.mark.parametrize("method", ["pbpd", "elf"])
def test_a_problem_that_no_section_meets_gets_the_nearest_miss(problem_file, tmp_path, method, changes, rule):
    result = fuseframe.design(problem_file(**changes), method, out=tmp_path / "design.toml")
    assert not result.passes_checks
    assert not result.governing_check.passes
    assert any(rule in label for label in broken(result.checks))
    assert "NEAREST MISS" in (tmp_path / "design.toml").read_text()


def test_a_link_under_gravity_thrust_is_made_larger(problem_file):
    loads = {"building__dead_load": "78 psf", "building__live_load": "65 psf", "frame__tributary_width": "30 ft"}
    assert fuseframe.design(problem_file(frame__link_length="36 in", **loads), "elf").passes_checks


def test_links_far_stronger_than_needed_do_not_inflate_the_columns(tmp_path):
    calm = write_problem(tmp_path / "calm.toml", "ebf-s6", site={"sds": 0.5, "sd1": 0.2})
    assert fuseframe.design(calm, "pbpd").weight_kg < 1.25 * fuseframe.design(calm, "elf").weight_kg


def test_a_frame_too_tall_for_its_columns_stops_near_the_limits(problem_file):
    result = fuseframe.design(problem_file(building__storeys=30, building__frames=5), "elf")
    assert not result.passes_checks
    assert result.governing_check.ratio < 3
