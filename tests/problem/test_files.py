import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, SHARED, design_of, needs_shared, system_of

import fuseframe
from fuseframe import InputError
from fuseframe.problem.design import load_design
from fuseframe.problem.problem import load_problem
from fuseframe.problem.writing import design_text
from fuseframe.sections.catalogue import catalogue
from fuseframe.units import FOOT, KIP

ROLES = ("beams", "columns", "braces")


def test_three_ways_to_give_a_value_by_storey(problem_file):
    building = load_problem(problem_file(building__storey_height=["5 m", "12 ft", "3000 mm"])).building
    assert building.storey_height == pytest.approx((5, 12 * FOOT, 3))
    assert building.seismic_weight == pytest.approx((1590 * KIP, 1590 * KIP, 770 * KIP))
    assert building.floor_area == pytest.approx((18819 * FOOT**2,) * 3)


def test_defaults(problem_file):
    problem = load_problem(problem_file(analysis=None, search=None, site__redundancy=None, targets__MCE__failures=None))
    assert [(level.scale, level.failures) for level in problem.targets.values()] == [(1, 0), (1.5, 0.1)]
    assert (problem.analysis.damping.ratio, problem.search.evaluations, problem.site.redundancy_factor) == (
        0.025,
        20000,
        1.3,
    )


def test_the_same_building_in_si_gets_the_same_design(problem_file):
    us = fuseframe.design(problem_file())
    weights = {"typical": "7072.672 kN", "roof": "3.425131 MN"}
    si = fuseframe.design(
        problem_file(
            units="si", building__storey_height="3657.6 mm", building__seismic_weight=weights, frame__bays="9.144 m"
        )
    )
    assert (si.sections, si.base_shear_n) == (us.sections, pytest.approx(us.base_shear_n))


@pytest.mark.parametrize(("encoding", "warned"), [("utf-8-sig", False), ("utf-16", False), ("cp1252", True)])
def test_a_problem_saved_on_windows(tmp_path, encoding, warned):
    text = (PROBLEMS / "ebf.toml").read_text().replace("Three-storey office", "Büro").replace("\n", "\r\n")
    (tmp_path / "saved.toml").write_bytes(text.encode(encoding))
    result = fuseframe.design(tmp_path / "saved.toml")
    assert (result.problem[:4], any("Windows-1252" in warning for warning in result.warnings)) == ("Büro", warned)


def test_a_table_gives_the_code_its_two_accelerations():
    assert load_problem(PROBLEMS / "ebf-si.toml").site.parameters[:2] == pytest.approx((0.8, 0.27 * 1.5))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"frame__link_length": "48"}, 'frame.link_length = "48" has no unit. Write it as "48 in" or "1.2 m".'),
        ({"frame__link_length": "48 ft"}, "frame.link_length is 1.60 times the bay"),
        ({"frame__link_lenght": "4 ft"}, 'frame.link_lenght is not a known key. Did you mean "link_length"?'),
        ({"frame__link_length": None}, 'frame.link_length is missing. Add it, as in link_length = "48 in".'),
        ({"frame__system": "ebff"}, 'Did you mean "ebf"?'),
        ({"frame__system": None}, "frame.system is missing"),
        ({"frame__layout": "X"}, "Use one of: chevron, D, V."),
        ({"frame__layout": ["chevron", "V", "V"]}, "frame.layout has V at storey 2, over chevron"),
        ({"frame__layout": "V", "frame__link_length": "8 ft"}, "a quarter of it at most in a V layout"),
        ({"frame__bays": []}, "must hold from 1 to 12 spans"),
        ({"frame__bays": ["30 ft", "30"]}, 'holds "30", which has no unit'),
        ({"search__vary": {"link_length": "3 ft"}}, "must give a list of values"),
        ({"search__vary": {"link_length": ["3"]}}, 'in search.vary, link_length = "3" has no unit'),
        ({"search__vary": {"link_lenght": ["3 ft"]}}, 'Did you mean "link_length"?'),
        ({"site": {"code": "is1893", "zone": "V"}}, 'site.soil is missing. Add it, as in soil = "medium"'),
        ({"site": {"code": "IS 1893", "zone": "V", "soil": "soft"}}, "has no factors here for this system"),
        ({"building__storey_height": "12 kip"}, "is not in a unit of length"),
        ({"building__storey_height": "12 in"}, "Check the number and its unit."),
        ({"building__storey_height": ["12 ft", "12 ft"]}, "has 2 entries, but the building has 3 storeys"),
        ({"building__storey_height": ["12 ft", 12, "12 ft"]}, "holds 12, which has no unit"),
        ({"building__dead_load": {"typical": "1 kPa", "rof": "1 kPa"}}, 'Did you mean "roof"?'),
        ({"building__storeys": 0}, "building.storeys = 0 should be greater than or equal to 1."),
        ({"building__storeys": True}, "building.storeys = true must be a whole number"),
        (
            {"targets__DBE__drift": 2},
            'targets.DBE.drift = 2 is over 0.1, the most that it can be. For a percentage, write "2 %".',
        ),
        ({"targets__DBE__drift": float("nan")}, "targets.DBE.drift = nan is not a ratio"),
        ({"targets__DBE__drfit": 0.02}, 'targets.DBE.drfit is not a known key. Did you mean "drift"?'),
        ({"targets__rare": {"drift": 0.02}}, "targets.rare.scale is missing"),
        ({"targets": {"drift": 0.02}}, "targets.drift belongs to a hazard level"),
        ({"targets": {}}, "targets has no drift or rotation"),
        ({"site__sds": None}, "site.sds is missing"),
        ({"site__sds": float("inf")}, "site.sds = inf must be a finite number"),
        ({"site__spectrum": [["1 s", 0.5], ["0.5 s", 1]]}, "periods that do not rise"),
        ({"site__spectrum": [["0 s", 9.8], ["1 s", 1]]}, "Sa is in g"),
        ({"analysis__damping": {"ratio": 5}}, 'write "5 %"'),
        ({"records__scale": 2}, "records.scale needs files"),
        ({"search__objectives": ["weight", "utilisation"]}, 'Did you mean "utilization"?'),
        ({"sight": {}}, 'sight is not a known key. Did you mean "site"?'),
        ({"format": 2}, "upgrade fuseframe"),
        ({"format": None}, "format is missing"),
    ],
)
def test_a_mistake_names_the_file_the_key_and_the_cure(problem_file, changes, message):
    with pytest.raises(InputError) as raised:
        system_of(path := problem_file(**changes))
    assert str(raised.value).startswith(f"{path}: ")
    assert message in str(raised.value)


def test_a_spectrum_that_stops_short_is_not_extended(problem_file):
    with pytest.raises(InputError, match=r"site.spectrum does not reach 0.62 s"):
        fuseframe.design(problem_file(site__spectrum=[["0 s", 0.4], ["0.5 s", 1]]))


KEYS = (
    "name units building building__storeys building__storey_height building__live_load frame frame__bays frame__steel"
)
MORE_KEYS = (
    "frame__link_length site site__spectrum analysis__damping records__files targets targets__DBE search__objectives"
)
scalars = st.one_of(st.booleans(), st.integers(-9, 200), st.floats(), st.text("0123456789. ftm%e-", max_size=6))
values = st.recursive(
    scalars,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["typical", "roof", "scale"]), inner),
    max_leaves=5,
)


@pytest.mark.parametrize("key", f"{KEYS} {MORE_KEYS}".split())
@given(value=values)
def test_any_value_is_either_taken_or_refused_cleanly(problem_file, key, value):
    path = problem_file(**{key: value})
    try:
        assert system_of(path).storeys >= 1
    except InputError as error:
        assert str(error).startswith(f"{path}: ")


@given(st.lists(st.sampled_from(sorted(catalogue())), min_size=3, max_size=3), st.text())
def test_a_design_file_reads_back(tmp_path, names, remark):
    design = design_of(beams=names, columns=names[::-1], braces=names[0])
    (tmp_path / "design.toml").write_text(design_text(design.names(), {}, [remark]), encoding="utf-8")
    assert load_design(tmp_path / "design.toml", ROLES, 3).key == design.key


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("W12X96", "W12X97", 'holds "W12X97", which is not in the catalogue. Did you mean "W12X'),
        ('"W12X96", ', "", "has 2 entries, but the building has 3 storeys"),
        ("braces", "brace", 'Did you mean "braces"?'),
        ('["W12X53"', '["HSS8X8X1/2"', "a link cannot be an HSS"),
        ("[sections]", "[sections", "is not valid TOML"),
    ],
)
def test_a_mistake_in_a_design_file(problem_file, tmp_path, old, new, message):
    (tmp_path / "design.toml").write_text((PROBLEMS / "designs/ebf.toml").read_text().replace(old, new))
    with pytest.raises(InputError, match=r"design\.toml: ") as raised:
        fuseframe.assess(problem_file(), tmp_path / "design.toml")
    assert message in str(raised.value)


@needs_shared
@pytest.mark.parametrize(
    ("shared", "bundled"), [("s3", "ebf"), ("s6", "ebf-s6"), ("s10", "ebf-s10"), ("s14", "ebf-s14")]
)
def test_the_bundled_archetypes_are_the_shared_ones(shared, bundled):
    theirs, ours = system_of(SHARED / f"problems/{shared}.toml"), system_of(PROBLEMS / f"{bundled}.toml")
    assert (theirs.inputs, theirs.problem.site.parameters) == (ours.inputs, ours.problem.site.parameters)
    assert all(
        getattr(theirs.problem, key) == getattr(ours.problem, key) for key in ("building", "analysis", "targets")
    )
