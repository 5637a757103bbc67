"""Problems as people type them, their mistakes, and their names."""

import ast
import csv
import json
import tomllib

import jsonschema
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PROBLEMS, ROOT, write_one_storey

import fuseframe
from fuseframe import InputError, limits
from fuseframe.cli.exits import run
from fuseframe.problem.problem import load_problem
from fuseframe.sections.catalogue import find_section

EBF = (PROBLEMS / "ebf.toml").read_text()
SCHEMA = json.loads((ROOT / "docs" / "reference" / "problem.schema.json").read_text())


def retyped(path, **lines):
    """The example, with other text on the lines that set some keys. Returns their numbers."""
    text, numbers = EBF.split("\n"), {}
    for key, line in lines.items():
        numbers[key] = next(n for n, each in enumerate(text, 1) if each.startswith(f"{key} ="))
        text[numbers[key] - 1] = line
    path.write_text("\n".join(text))
    return numbers


def test_keys_units_and_feet_as_typed(tmp_path):
    retyped(
        path := tmp_path / "p.toml",
        storey_height='Storey_Height = ["12\'-6"", "12\' 6 1/2\\"", "3,5 M"]  # 12\'-6" is "usual"',
        seismic_weight='SEISMIC_WEIGHT = { Typical = "720 t", ROOF = "1 500 Kips" }',
    )
    path.write_text(path.read_text().replace("[building]", "[Building]"))
    problem = load_problem(path)
    assert problem.building.storey_height == pytest.approx([3.81, 3.8227, 3.5])
    assert problem.building.seismic_weight[1:] == pytest.approx([720 * 9806.65, 1500 * 4448.2216])
    assert list(problem.targets) == ["DBE", "MCE"]
    assert tomllib.loads(problem.text)["building"]["storey_height"][0] == "12'-6\""


@pytest.mark.parametrize("written", [r"data\site\new.csv", r"tables\new.csv", r"tables\\new.csv", r".\tables\new.csv"])
def test_windows_paths_with_single_backslashes(tmp_path, written):
    table = tmp_path.joinpath(*written.split("\\"))
    table.parent.mkdir(parents=True)
    table.write_text("T,Sa (g)\n0,0.4\n4,0.125\n")
    retyped(tmp_path / "p.toml", sds=f'spectrum = "{written}"')
    assert load_problem(tmp_path / "p.toml").site.spectrum.accelerations == (0.4, 0.125)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("w14x68", "W14X68"),
        ("HE 300 B", "HEB300"),
        ("HE-B 300", "HEB300"),
        ("IPE-400", "IPE400"),
        ("chs 168,3 x 8.0", "CHS168.3X8"),
        ("HSS 5-1/2 x 5-1/2 x 3/8", "HSS5-1/2X5-1/2X3/8"),
        ("hss7.5x0.5", "HSS7.500X0.500"),
    ],
)
def test_sections_as_typed(typed, name):
    assert find_section(typed).name == name


def test_mistakes_come_together_each_with_its_line(tmp_path):
    lines = {
        "storey_height": 'storey_height = [\n  "12 ft",\n  "12 ft",\n]',
        "floor_area": "floor_area = 18000",
        "dead_load": 'dead_load = "78 ft"',
        "link_length": 'link_length = "48 ft"',
        "layout": 'layuot = "V"',
        "sds": "sds = nan",
        "search": 'files = ["nowhere/*.AT2"]',
        "drift": "drift = 2",
    }
    numbers = retyped(path := tmp_path / "p.toml", **lines)
    with pytest.raises(InputError) as caught:
        fuseframe.design(path)
    found = [line.removeprefix(f"{path}: ") for line in str(caught.value).split("\n")]
    causes = [
        "has 2 entries",
        "has no unit",
        "not in a unit of pressure",
        "times the bay",
        "Did you mean",
        "finite",
        "matches no",
        '"2 %"',
    ]
    assert len(found) == len(lines)
    for (key, number), cause in zip(numbers.items(), causes, strict=True):
        start = f"line {number + 3 * (key != 'storey_height')}: "
        assert [line for line in found if line.startswith(start) and cause in line], key


def test_only_a_command_that_needs_the_records_stops_for_them(tmp_path):
    line = retyped(path := tmp_path / "p.toml", search=r'files = "records\new\*.AT2"')["search"]
    assert fuseframe.design(path).passes_checks
    with pytest.raises(InputError, match=rf"line {line}: records.files.*records/new/\*.AT2"):
        fuseframe.optimize(path, out=tmp_path / "run")


def test_a_missing_key_is_placed_at_its_table(tmp_path):
    retyped(path := tmp_path / "p.toml", storeys="")
    with pytest.raises(
        InputError, match=rf"line {EBF.splitlines().index('[building]') + 1}: building.storeys is missing"
    ):
        fuseframe.design(path)


@pytest.mark.parametrize(
    ("design", "message"),
    [("ebf-s6", "another building: it has 6 storeys, not 3"), ("trsh", "another system: it has devices")],
)
def test_a_design_for_another_building_is_called_that(design, message):
    with pytest.raises(InputError, match=rf"{design}.toml: line \d+: sections is for {message}"):
        fuseframe.modal(PROBLEMS / "ebf.toml", PROBLEMS / "designs" / f"{design}.toml")


@given(st.data())
def test_a_cut_or_damaged_problem_is_read_or_refused_but_never_crashes(tmp_path, data):
    start = data.draw(st.integers(0, len(EBF)))
    damaged = (
        EBF[:start]
        + data.draw(st.text("\"'[]{}=,.\\\n-e0 ", max_size=3))
        + EBF[start + data.draw(st.integers(0, 60)) :]
    )
    (path := tmp_path / "p.toml").write_text(damaged)
    try:
        assert fuseframe.modal(path, PROBLEMS / "designs" / "ebf.toml").periods_s
    except InputError as error:
        assert ".toml: " in str(error)


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with (path := tmp_path / "p.toml").open("wb") as file:
        file.truncate(limits.LARGEST_TEXT_FILE + 1)
    with pytest.raises(InputError, match="is over 10 MB"):
        fuseframe.design(path)


def test_the_published_schema_is_up_to_date():
    """If not: fuseframe schema --out docs/reference/problem.schema.json"""
    ours = fuseframe.schema()
    for each in (ours, published := json.loads(json.dumps(SCHEMA))):  # another package may have added a system
        each["properties"]["frame"] = each["properties"]["frame"]["allOf"][:17]
    assert ours == published


@pytest.mark.parametrize("path", sorted(PROBLEMS.glob("*.toml")), ids=lambda path: path.stem)
def test_every_example_keeps_to_the_schema(path):
    assert list(jsonschema.Draft7Validator(SCHEMA).iter_errors(tomllib.loads(path.read_text()))) == []


@pytest.mark.parametrize(
    ("old", "new"), [("link_length", "link_lenght"), ('"chevron"', '"X"'), ("storeys = 3", 'storeys = "3"')]
)
def test_the_schema_catches_a_slip(old, new):
    assert not jsonschema.Draft7Validator(SCHEMA).is_valid(tomllib.loads(EBF.replace(old, new)))


@pytest.mark.filterwarnings("ignore:Glyph")
def test_names_stay_text_everywhere(tmp_path, capsys):
    name, section = '=1+<script>alert("x")</script>[bold]$\\a$\nimport this\x1b[2J"""', "=W<b>'\"{{1}}"
    own = {"name": section, "shape": "I", "depth": "400 mm", "width": "400 mm", "web": "25 mm", "flange": "40 mm"}
    catalogue = {"sections": [own], "by_role": {"columns": {"stock": [section]}}}
    targets = {name: {"scale": 1.0, "drift": 0.02}}
    problem = write_one_storey(tmp_path, name=name, targets=targets, catalogue=catalogue)
    folder = tmp_path / "run"
    assert run(["optimize", str(problem), "--out", str(folder), "--evaluations", "3", "--jobs", "1", "--no-verify"]) < 2
    assert run(["export", str(problem), str(folder / "design.toml"), "--out", str(folder / "script")]) == 0
    printed = capsys.readouterr().out
    assert ("[bold]" in printed, section in printed, "\x1b" in printed, "\nimport this" in printed) == (
        True,
        True,
        False,
        False,
    )
    page = (folder / "report.html").read_text()
    assert ("&lt;script&gt;alert" in page, "<script>alert" in page, "W<b>" in page) == (True, False, False)
    cells = [cell for path in folder.rglob("*.csv") for row in csv.reader(path.open(newline="")) for cell in row]
    assert f"'{section}" in cells
    assert not [cell for cell in cells if cell.startswith("=")]
    (script,) = folder.glob("script/*.py")
    tree = list(ast.walk(ast.parse(script.read_text())))
    assert name in [node.value for node in tree if isinstance(node, ast.Constant)]
    assert "this" not in [alias.name for node in tree if isinstance(node, ast.Import) for alias in node.names]
