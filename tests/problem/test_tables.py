"""Spectra, storeys and sections from spreadsheets."""

import csv
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import system_of, write_one_storey, write_problem

import fuseframe
from fuseframe import InputError, limits
from fuseframe.parsing.tables import parse_sheet
from fuseframe.problem.problem import load_problem
from fuseframe.problem.spreadsheets.spectrum import spectrum_rows
from fuseframe.problem.spreadsheets.storeys import storey_values
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.european import is_hot_finished

STOREYS = [
    ["Storey", "Height (m)", "Area (m2)", "Mass (t)", "Dead (kPa)", "Live (kPa)"],
    ["Roof", 3.5, 1600, 280.5, 1.6, 1],
    [2, 3.5, 1600, 1340, 5, 3],
    [1, 4.25, 1600, 1345, 5, 3],
]
FROM_A_TABLE = {
    f"building__{key}": None
    for key in ("storeys", "storey_height", "floor_area", "seismic_weight", "dead_load", "live_load")
}
OWN = "Name,h (mm),b (mm),tw (mm),tf (mm),r (mm),t (mm),A (cm2)\n"


def as_csv(rows, delimiter=",", mark=".", ending="\n"):
    text = io.StringIO()
    cells = [[str(cell).replace(".", mark) if isinstance(cell, float) else cell for cell in row] for row in rows]
    csv.writer(text, delimiter=delimiter, lineterminator=ending).writerows(cells)
    return text.getvalue()


def as_xlsx(**sheets):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


@pytest.fixture
def problem(tmp_path):
    def write(data, example="ebf", **changes):
        (tmp_path / "table.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        return write_problem(tmp_path / "problem.toml", example, **changes)

    return write


@given(
    weights=st.lists(st.floats(100, 99_999).map(lambda each: round(each, 2)), min_size=1, max_size=6),
    delimiter=st.sampled_from(",;\t|"),
    mark=st.sampled_from(".,"),
    ending=st.sampled_from(["\n", "\r\n", "\r"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "cp1250"]),
    heading=st.sampled_from(["Weight (kN)", "WEIGHT [KN]", " seismic weight, kN", "weight_kN", "Weight kN"]),
    top=st.sampled_from([[], [["Büro, 2nd issue"], []], [["# made by us"], ["", ""]]]),
    downwards=st.booleans(),
)
def test_storeys_read_back_however_they_are_saved(weights, delimiter, mark, ending, encoding, heading, top, downwards):
    rows = [[number, weight, "a note"] for number, weight in enumerate(weights, 1)][:: -1 if downwards else 1]
    text = as_csv([*top, ["Level", heading, "Notes"], *rows, []], delimiter, mark, ending)
    (read,) = storey_values(parse_sheet(text.encode(encoding), "t.csv")).values()
    assert [float(each.removesuffix(" N")) for each in read] == pytest.approx([1e3 * each for each in weights])


@pytest.mark.parametrize("whole", [as_xlsx(A=STOREYS), as_csv(STOREYS).encode()], ids=["xlsx", "csv"])
@given(data=st.data())
def test_a_cut_or_damaged_table_is_read_or_refused_but_never_crashes(whole, data):
    start = round(data.draw(st.floats(0, 1)) * len(whole))
    damaged = whole[:start] + data.draw(st.binary(max_size=4)) + whole[start + data.draw(st.integers(0, 300)) :]
    try:
        assert all(storey_values(parse_sheet(damaged, "t.csv")).values())
    except InputError as error:
        assert str(error).startswith("t.csv: ")


@pytest.mark.parametrize(
    "data",
    [
        as_csv(STOREYS),
        as_xlsx(Storeys=[["Our office"], [], *STOREYS, ["Total", 11.25]], Empty=[]),
        "Storey;Elevation;Area;Weight;DL;LL\n;m;m²;tf;kN/m2;kN/m2\n1;4,25;1.600;1 345;5;3\n2;7,75;1.600;1340;5;3\n"
        "3;11,25;1.600;280,5;1,6;1\n",
    ],
)
def test_a_table_gives_a_building_its_storeys(problem, data):
    building = load_problem(problem(data, building__table="table.csv", **FROM_A_TABLE)).building
    assert (building.storeys, building.storey_height, building.floor_area) == (3, (4.25, 3.5, 3.5), (1600,) * 3)
    assert building.seismic_weight == pytest.approx([9806.65 * mass for mass in (1345, 1340, 280.5)])
    assert building.dead_load == (5000, 5000, 1600)


def test_cells_may_have_their_own_units():
    sheet = parse_sheet(as_csv([["Story", "Height"], [1, "12'-6\""], [2, "3500 mm"]]).encode(), "t.csv")
    assert storey_values(sheet) == {"building.storey_height": ["3.81 m", "3.5 m"]}


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("Storey,Weight\n1,1500\n", r'"Weight" has no unit. Put it in the heading, as in "Weight \(kN\)"'),
        ("Storey,Weight (ton)\n1,1500\n", "short, long or metric"),
        ("Storey,Weight (m)\n1,1500\n", "not in a unit of force"),
        ("Storey;Weight (kN)\n1;1.500\n", "row 2: .* could be 1500 or 1.5"),
        ('Storey,Weight (kN)\n1,"1,500"\n', "could be 1500 or 1.5"),
        ("Storey,Weight (kN)\n1,1,500\n", "more numbers than there are headings"),
        ("Storey,Weight (kN)\n1,1500\n2,#REF!\n", "row 3: .*#REF!"),
        ("Storey,Weight (kN)\n1,NaN\n2,1500\n", "NaN|must be numbered"),
        ("Storey,Weight (kN),Area (m2)\n1,,500\n", '"Weight .kN." is empty'),
        ("Storey,Weight (kN)\n2,1500\n3,1500\n", "numbered once each, from 1"),
        ("Storey,Weight (kN),Mass (t)\n1,1500,150\n", "both stand for seismic_weight"),
        ("Storey,Height (m)\n1,4\n2,7.5\n3,11\n", 'head it "elevation"'),
        ("Weight (kN)\n1500\n", 'no row has the heading "storey"'),
        (as_xlsx(A=STOREYS, B=STOREYS), "has several sheets: A, B"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Save it as xlsx"),
        ("Storey,Weight (kN)\n" + "1,1\n" * limits.MOST_TABLE_ROWS, "over the limit of 20,000 rows"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 60 else "",
)
def test_a_doubtful_table_is_refused_with_one_message(problem, data, message):
    with pytest.raises(InputError, match=f"problem.toml: line 4: building.table: .*table.csv: .*({message})") as caught:
        fuseframe.design(problem(data, building__table="table.csv", **FROM_A_TABLE))
    assert "\n" not in str(caught.value)


def test_a_key_may_not_be_in_both_the_table_and_the_problem(problem):
    with pytest.raises(InputError, match=r"building.floor_area is also a column of building.table"):
        fuseframe.design(problem(as_csv(STOREYS), building__table="table.csv"))


def test_a_workbook_that_unpacks_past_the_limit_is_not_opened(monkeypatch):
    monkeypatch.setattr(limits, "LARGEST_WORKBOOK", limits.MEGABYTE)
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 2 * limits.MEGABYTE)
    with pytest.raises(InputError, match="unpacks to over 1 MB"):
        parse_sheet(data.getvalue(), "t.xlsx")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("T (s),Sa (g)\n0,0.4\n0.5,1\n4,0.125\n", {}),
        ("Site 7\nSe [m/s²];Period\n1,22583125;4\n9,80665;0,5\n3,92266;0\n", {}),
        ("0  4.0D-01\n0.5  1\n4  0.125\n", {"units": "g"}),
        ("period_ms\tSa/g\n0\t0.4\n500\t1\n4000\t0.125\n", {}),
        ("T,DBE (g),MCE (g)\n0,0.4,0.6\n0.5,1,1.5\n4,0.125,0.2\n", {"column": "DBE"}),
    ],
)
def test_a_spectrum_from_a_table(text, options):
    rows = spectrum_rows(parse_sheet(text.encode(), "t.csv"), **options)
    assert rows == [["0 s", pytest.approx(0.4)], ["0.5 s", pytest.approx(1)], ["4 s", pytest.approx(0.125)]]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("T,Sa\n0,0.4\n4,0.1\n", {}, "has no unit"),
        ("0,0.4\n4,0.1\n", {}, "has no unit"),
        ("T,Sa (m/s2)\n0,4\n4,1\n", {"units": "g"}, "is in m/s2, but units"),
        ("T,Sa (g)\n0,0.4\n0,0.5\n", {}, "a second Sa at 0 s"),
        ("Frequency (Hz),Sa (g)\n1,0.4\n4,0.5\n", {}, "no row has the headings"),
        ("T,Sa (g)\n0,392\n4,98\n", {}, "Sa is in g"),
    ],
)
def test_a_doubtful_spectrum_is_refused(problem, text, options, message):
    with pytest.raises(InputError, match=f"site.spectrum.*{message}"):
        fuseframe.design(problem(text, site__spectrum={"file": "table.csv", **options}))


def test_a_changed_table_is_a_changed_problem(tmp_path):
    path = write_one_storey(tmp_path, site__spectrum="table.csv")
    (tmp_path / "table.csv").write_text("T,Sa (g)\n0,0.4\n0.5,1\n4,0.125\n")
    fuseframe.optimize(path, out=tmp_path / "run", evaluations=2, jobs=1, verify=False)
    (tmp_path / "table.csv").write_text("T,Sa (g)\n0,0.4\n0.5,1.1\n4,0.125\n")
    with pytest.raises(InputError, match=r"site.spectrum"):
        fuseframe.optimize(path, out=tmp_path / "run", evaluations=2, jobs=1, verify=False)


def test_own_sections_have_the_properties_that_their_makers_publish(problem):
    """UB 457x191x67 and SHS 200x200x8, cold formed, with the values of the usual British tables (recalled)."""
    text = OWN + "457x191x67 UB,453.4,189.9,8.5,12.7,10.2,,85.5\nSHS 200x200x8,200,200,-,-,,8,59.2\n"
    catalogue = load_problem(problem(text, catalogue={"sections": "table.csv"})).catalogue
    beam, box = catalogue.find("457X191X67ub"), catalogue.find("SHS200X200X8")
    assert (beam.inertia, beam.plastic_modulus, beam.mass_per_length) == pytest.approx(
        (29400e-8, 1470e-6, 67.1), rel=0.005
    )
    assert (box.area, box.inertia) == pytest.approx((59.2e-4, 3570e-8), rel=0.005)
    assert (is_hot_finished(box), is_hot_finished(find_section("SHS200X200X8"))) == (False, True)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("UB1,45.34,18.99,0.85,1.27,1,,85.5", "row 2: .*outside"),
        ("UB1,453,190,8.5,12.7,10,,8550", "is far from the 85"),
        ("UB1,453,190,,12.7,10,,", "needs its web"),
        ("W14X68", "gives no section's dimensions"),
        ("Z1,453,190,8.5,12.7,10,,", "does not tell its shape"),
        ("UB1,453,190,8.5,12.7,10,,\nub 1,400,190,8.5,12.7,10,,", "twice"),
    ],
)
def test_a_doubtful_section_is_refused(problem, row, message):
    with pytest.raises(InputError, match=f"catalogue.sections.*{message}"):
        fuseframe.design(problem(OWN + row, catalogue={"sections": "table.csv"}))


def test_sizing_keeps_to_the_catalogues_limits(problem):
    roles = {"columns": {"families": ["W12"]}, "braces": {"stock": "table.csv"}}
    path = problem(
        "Section;Qty\nw10x112;4\nW 12 x 120;2\nW8X67;0\n", catalogue={"max_depth": "14 in", "by_role": roles}
    )
    result = fuseframe.design(path)
    assert result.passes_checks
    assert set(result.sections["braces"]) <= {"W10X112", "W12X120"}
    assert all(name.startswith("W12X") for name in result.sections["columns"])
    assert max(find_section(name).depth for name in result.sections["beams"]) <= 14 * 0.0254


@pytest.mark.parametrize("example", ["ebf", "stmf-vierendeel", "trsh", "fuseis-beam-link", "fuseis-bolted-splice"])
def test_every_family_of_systems_takes_the_users_columns(problem, example):
    own = {"sections": "table.csv", "by_role": {"columns": {"stock": "table.csv"}}}
    path = problem(OWN + "UC mine,480,420,48,77,15,,\n", example, catalogue=own)
    assert {group.sections[0].name for group in system_of(path).groups if group.role == "columns"} == {"UC mine"}


@pytest.mark.parametrize(
    ("catalogue", "message"),
    [
        ({"families": ["W1"]}, 'families holds "W1", which no section starts with'),
        ({"families": ["IPE"]}, "leaves no section that can serve for the beams"),
        ({"max_depth": "4 in"}, "leaves no section"),
        ({"stock": ["W14X68", "W14X69"]}, r'stock holds \["W14X69"\]'),
        ({"by_role": {"colums": {"max_depth": "14 in"}}}, 'not a role in this frame. Did you mean "columns"'),
        ({"sections": {"file": "table.csv", "shet": "A"}}, 'Did you mean "sheet"'),
    ],
)
def test_a_catalogue_that_cannot_serve_says_why(problem, catalogue, message):
    with pytest.raises(InputError, match=message):
        fuseframe.design(problem("", catalogue=catalogue))
