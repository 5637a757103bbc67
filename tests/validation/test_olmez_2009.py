"""The special truss moment frames of Olmez (2009)."""

import pytest
from support import PROBLEMS, example, write_problem

import fuseframe
from fuseframe.codes import truss_segments
from fuseframe.sections.catalogue import find_section
from fuseframe.sections.steel import Steel

X_FRAME = (PROBLEMS / "stmf-x-diagonal.toml", PROBLEMS / "designs" / "stmf-x-diagonal.toml")


@pytest.mark.parametrize(
    ("name", "length", "megapascals", "published"),
    [("2C15X50", 2.0, 248, (6088, 4029, 1610)), ("2C10X30", 2.5, 345, (1070, 829, 652))],
)
def test_the_three_expected_strengths_match_tables_4_5_to_4_10(name, length, megapascals, published):
    chord, steel = find_section(name), Steel("", megapascals * 1e6, 0, 1.0, 200e9)
    shears = (
        truss_segments.expected_chord_shear_2005(chord, steel, 10, length),
        truss_segments.expected_chord_shear_chao_goel(chord, steel, 10, length),
        truss_segments.expected_chord_shear_olmez(chord, steel, length, 0.03),
    )
    assert [shear / 1e3 for shear in shears] == pytest.approx(published, rel=0.003)


@pytest.mark.parametrize(
    ("storeys", "kilonewtons", "periods"),
    [(6, 2184, (1.16, 0.28, 0.11)), (9, 3276, (1.71, 0.47, 0.21)), (12, 4368, (2.29, 0.67, 0.32))],
)
def test_strengths_and_periods_match_section_3_1_and_table_3_3(tmp_path, storeys, kilonewtons, periods):
    problem = write_problem(tmp_path / "frame.toml", "stmf-vierendeel", building__storeys=storeys)
    analysis = example("stmf-vierendeel", problem)
    assert analysis.strengths.nominal.sum() / 1e3 == pytest.approx(kilonewtons, rel=0.005)
    assert analysis.modes.periods[:3] == pytest.approx(periods, rel=0.12)


@pytest.mark.parametrize(("bar", "period"), [("FL30X12", 0.346), ("FL40X18", 0.333)])
def test_x_diagonal_periods_match_table_5_3(bar, period):
    assert example("stmf-x-diagonal", bars=bar).modes.periods[0] == pytest.approx(period, rel=0.06)


def test_x_diagonal_strength_is_near_the_1100_kn_of_section_5_2():
    """The source's steel yields at Fy and ours at 1.1 times it. Its figure is "about", and has no P-delta."""
    pushed = fuseframe.pushover(*X_FRAME, drift=0.03)
    assert pushed.outcome == "sound"
    assert pushed.base_shear_n[-1] / 1.1 == pytest.approx(1100e3, rel=0.1)
