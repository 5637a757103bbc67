import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import SHARED, at2_text, needs_shared, read_at2

from fuseframe import InputError
from fuseframe.units import GRAVITY

VALUES = [0.1, -0.2, 0.3, -0.4, 0.05, 0.01, -0.02]
GOOD = at2_text(VALUES)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "motion.AT2").write_bytes(text.encode(encoding))
    return read_at2(tmp_path / "motion.AT2")


@given(
    st.lists(st.floats(-2, 2), min_size=2, max_size=30).map(lambda values: [0.5, *values]),
    st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_record_reads_back_however_it_is_saved(tmp_path, values, ending, encoding):
    record = read(tmp_path, at2_text(values, 0.005, "Düzce").replace("\n", ending), encoding)
    assert (record.time_step, record.station) == (0.005, "DÜZCE")
    assert record.acceleration / GRAVITY == pytest.approx(values, abs=1e-6)


def test_the_older_header_and_numbers_that_touch(tmp_path):
    title = "TITLE\nQUAKE 01/17/94 1231, ARLETA, 360 (STATION 5)\nACCELERATION TIME HISTORY IN UNITS OF G\n"
    record = read(tmp_path, title + "3 0.0200 NPTS, DT\n .130E-02-.174E-02-.379D-02\n")
    assert (record.station, record.time_step) == ("ARLETA", 0.02)
    assert record.acceleration / GRAVITY == pytest.approx([0.0013, -0.00174, -0.00379])


@pytest.mark.parametrize(
    ("component", "vertical"),
    [(name, True) for name in ("UP", "DWN", "V", "HGZ", "UD2", "-UP")] + [("90", False), ("L", False), ("HNE", False)],
)
def test_vertical_components_are_marked(tmp_path, component, vertical):
    assert read(tmp_path, at2_text(VALUES, component=component)).vertical is vertical


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (GOOD.replace("ACCELERATION", "VELOCITY"), "line 3"),
        (GOOD.replace("UNITS OF G", "UNITS OF CM/S"), "line 3"),
        (GOOD.replace("UNITS OF G", "UNITS OF G/10"), "line 3"),
        (GOOD.replace("0.0100", "0.0000"), "DT = 0"),
        (GOOD.replace("0.0100", "0,0100"), "line 4"),
        (GOOD.replace("3.0000000E-01", "NaN"), "line 5"),
        (GOOD.rsplit("\n", 2)[0], "holds 5 values"),
        (GOOD + "0.1\n", "holds 8 values"),
        (at2_text([0, 0, 0]), "no motion"),
        ("0.1\n" * 20, "does not state its units or its time step"),
        ("", "empty"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_name_and_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=f"motion.AT2: .*{cause}"):
        read(tmp_path, text)


@needs_shared
def test_the_far_field_set_matches_its_index():
    folder, stations = SHARED / "records" / "far-field", {}
    for row in csv.DictReader((folder / "index.csv").read_text().splitlines()):
        record = read_at2(folder / row["file"])
        assert (record.time_step, len(record.acceleration), record.vertical) == (
            float(row["dt"]),
            int(row["npts"]),
            False,
        )
        assert np.abs(record.acceleration).max() / GRAVITY == pytest.approx(float(row["pga_g"]), rel=1e-4)
        stations.setdefault(record.station, []).append(row["pair"])
    assert sorted(stations.values()) == sorted([str(pair)] * 2 for pair in range(1, 23))
