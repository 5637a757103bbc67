import pytest
from hypothesis import given
from hypothesis import strategies as st

from fuseframe.parsing.quantities import _COMMON_SIZES, _size_by_pint, parse_quantity, parse_ratio
from fuseframe.units import show


@pytest.mark.parametrize(
    ("text", "dimension", "expected"),
    [
        ("12 ft", "length", 3.6576),
        ("48in", "length", 1.2192),
        ("1 kip", "force", 4448.2216),
        ("2 kips", "force", 8896.4432),
        ("1 tf", "force", 9806.65),
        ("1 psf", "pressure", 47.880259),
        ("3 kN/m2", "pressure", 3000),
        ("1 ft^2", "area", 0.09290304),
        ("5 m²", "area", 5),
        ("1 klf", "line load", 14593.903),
        ("12'-6\"", "length", 3.81),
        ("12 ft 6 1/2 in", "length", 3.8227),
        ('3/4"', "length", 0.01905),
        ("3,5 M", "length", 3.5),
        ("1.500 m", "length", 1.5),
        ("1 500 KN", "force", 1.5e6),
        ("1,500.5 kN", "force", 1500.5e3),
        ("1.500,5 kN", "force", 1500.5e3),
        ("1.5D+03 kn", "force", 1.5e6),
        ("2 mn", "force", 2e6),
        ("320 t", "force", 3138128),
        ("500 kg/m2", "pressure", 4903.325),
        ("355 mpa", "stress", 355e6),
        ("100 sq ft", "area", 9.290304),
        ("980.665 gal", "acceleration", 9.80665),
        ("1 G", "acceleration", 9.80665),
    ],
)
def test_quantities_match_the_defined_conversions(text, dimension, expected):
    assert parse_quantity(text, dimension) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize(
    "text",
    [
        "48",
        48,
        True,
        "1,590 m",
        "3 kg",
        "nan m",
        "1e999 m",
        "9**9**9 m",
        "2 blorps",
        "",
        "1 degC",
        "12'-14\"",
        "1.2.3 m",
    ],
)
def test_doubtful_lengths_are_refused(text):
    with pytest.raises(ValueError, match="Write it as"):
        parse_quantity(text, "length")


@pytest.mark.parametrize("text", ["300 ton", "300 Tons", "300 mt", "300 MT", "1,500 kip"])
def test_doubtful_weights_are_refused(text):
    with pytest.raises(ValueError, match="Write it as"):
        parse_quantity(text, "force")


@given(st.integers(1, 10**9), st.sampled_from([("", "."), (",", "."), (".", ","), (" ", ","), ("'", ".")]))
def test_numbers_read_back_in_any_countrys_form(cents, marks):
    text = f"{cents / 100:_.2f}".replace(".", marks[1]).replace("_", marks[0])
    assert parse_quantity(f"{text} N", "force") == pytest.approx(cents / 100)


@given(st.floats(1e-4, 100))
def test_percentages_are_hundredths(number):
    assert parse_ratio(f"{number} %") == pytest.approx(parse_ratio(number) / 100)


def test_display_follows_the_unit_system():
    assert (show(453.59237, "weight", "us"), show(1500, "weight", "si")) == ("1.00 kip", "1.50 t")


@pytest.mark.parametrize("dimension", _COMMON_SIZES)
def test_the_common_units_have_the_sizes_that_pint_gives(dimension):
    sizes = _COMMON_SIZES[dimension]
    assert sizes == pytest.approx({unit: _size_by_pint(unit, dimension) for unit in sizes}, rel=1e-15, abs=0)
