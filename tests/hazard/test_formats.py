import numpy as np
import pytest
import record_layouts as write
from hypothesis import given, settings
from hypothesis import strategies as st
from record_layouts import AGENCIES, LAYOUTS, G, motion, table, wrap

from fuseframe import InputError, limits
from fuseframe.hazard.formats import samples
from fuseframe.hazard.formats.given import Given
from fuseframe.hazard.formats.reading import read_file, readings_of

A, B, C = motion(0), motion(1, peak=2.0), motion(2, peak=1.0)
SI = {"units": "m/s2"}
ALL = SI | {"dt": 0.01}


def read(text, name="motion.dat", **given):
    data = text if isinstance(text, bytes) else text.encode()
    return readings_of(read_file(data, name, name, Given(**given)), Given(**given))


def needed(layout, dt=0.01):
    return {key: {"units": "m/s2", "dt": dt}[key] for key in LAYOUTS[layout].needs}


def assert_holds(readings, *motions, dt=0.01):
    assert [each.record.time_step for each in readings] == pytest.approx([dt] * len(motions), rel=1e-12)
    for reading, values in zip(readings, motions, strict=True):
        np.testing.assert_allclose(reading.record.acceleration, values, atol=1e-3 * np.abs(values).max())


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=10)
@given(
    values=st.builds(motion, st.integers(0, 999), st.integers(40, 150), st.floats(0.1, 9.9)),
    dt=st.sampled_from([0.0025, 0.005, 0.01, 0.02]),
    ending=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n", "\n\n", "  \n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    case=st.sampled_from([str, str.upper, str.lower]),
)
def test_a_record_reads_back_from_every_layout_however_it_is_saved(layout, values, dt, ending, encoding, case):
    text = case(LAYOUTS[layout].write(values, dt)).replace("\n", ending)
    assert_holds(read(text.encode(encoding), **needed(layout, dt)), values, dt=dt)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_chunks_may_end_anywhere(layout, monkeypatch):
    monkeypatch.setattr(samples, "_CHUNK", 100)
    assert_holds(read(LAYOUTS[layout].write(A, 0.01), **needed(layout)), A)


@pytest.mark.parametrize("layout", AGENCIES)
@settings(max_examples=15)
@given(share=st.floats(0, 1))
def test_a_cut_file_is_refused_unless_its_accelerations_are_whole(layout, share):
    text = LAYOUTS[layout].write(A, 0.01)
    try:
        assert_holds(read(text[: round(share * len(text))]), A)
    except InputError as error:
        assert str(error).startswith("motion.dat: ")


@pytest.mark.parametrize("layout", LAYOUTS)
@settings(max_examples=15)
@given(share=st.floats(0, 1), length=st.sampled_from([0, 1, 3, 50, 10**6]), junk=st.binary(max_size=4))
def test_a_damaged_file_gives_finite_samples_or_an_error_that_names_it(layout, share, length, junk):
    data = LAYOUTS[layout].write(A, 0.01).encode()
    place = round(share**2 * len(data))  # mostly in the header
    try:
        readings = read(data[:place] + junk + data[place + length :], **needed(layout))
    except InputError as error:
        assert str(error).startswith("motion.dat") and str(error).isprintable()
    else:
        assert readings
        assert all(np.isfinite(each.record.acceleration).all() for each in readings)


@pytest.mark.parametrize("layout", AGENCIES)
def test_every_format_gives_its_station_under_any_titles(layout):
    [reading] = read("Saved for the office\n\n" + LAYOUTS[layout].write(A, 0.01))
    assert (reading.record.station, reading.record.vertical, reading.notes) == ("ALPHA", False, ())


@pytest.mark.parametrize(
    "text",
    [
        write.esm(A, 0.01, component="HGZ"),
        write.itaca(A, 0.01, component="UP"),
        write.smc(A, 0.01, component="up"),
        write.csmip(A, 0.01, component="Up"),
        write.cosmos(A, 0.01, azimuth=400),
        write.cosmos(A, 0.01).replace("| 5 pts", "|<SCNL>ALPHA.HNZ.XX.--"),
        write.knet(A, 0.01, component="U-D"),
        table(0.01, A, top="Component: Z\nt,acc (m/s2)\n", gap=","),
    ],
    ids=range(8),
)
def test_vertical_channels_are_marked(text):
    assert read(text)[0].record.vertical


def test_kik_net_numbers_its_borehole_channels_first():
    readings = [read(write.knet(A, 0.01, component=str(number)))[0] for number in range(1, 7)]
    assert [each.borehole for each in readings] == [True, True, True, False, False, False]
    assert [each.record.vertical for each in readings] == [False, False, True, False, False, True]
    assert read(write.esm(A, 0.01, depth=50))[0].borehole


@pytest.mark.parametrize(
    "text",
    [
        write.csmip(A, 0.01) + write.csmip(B, 0.01, component="Up") + write.csmip(C, 0.01),
        write.cosmos(A, 0.01)
        + write.cosmos(A / 7, 0.01, quantity="velocity", units="cm/sec (05)")
        + write.cosmos(B, 0.01, azimuth=401)
        + write.cosmos(C, 0.01),
        table(0.01, A, B, C, top="time,NS (m/s2),UD (m/s2),EW (m/s2)\n", gap=","),
        table(0.01, A, 100 * B, C / G, top="t ax az ay\n[s] [m/s2] [gal] [g]\n"),
    ],
    ids=range(4),
)
def test_several_channels_in_one_file(text):
    readings = read(text)
    assert_holds(readings, A, B, C)
    assert [each.record.name for each in readings] == ["motion.dat#1", "motion.dat#2", "motion.dat#3"]
    assert [each.record.vertical for each in readings] == [False, True, False]
    assert len({each.record.station for each in readings}) == 1


def test_full_fields_touch_with_no_sign_between_them():
    values = np.array([1, 12.5, 11.25, -2, 13, 14, 0.5, 1, 10.5, 12])
    text = write.csmip(values, 0.01)
    assert "1250.000001125.00000-200.00000" in text
    assert_holds(read(text), values)


def test_fortran_drops_the_letter_of_a_long_exponent():
    assert_holds(read("0.5E+00\n0.25-100\n-0.1D+01\n", **ALL), np.array([0.5, 0, -1]))


def test_an_uncorrected_smc_file_is_read_only_if_it_is_evenly_sampled():
    times, kind = 0.01 * np.arange(len(A)), "1 UNCORRECTED ACCELEROGRAM"
    readings = read(write.smc(A, 0.01, kind=kind, times=times))
    assert_holds(readings, A)
    assert "uncorrected" in readings[0].notes[0]
    with pytest.raises(InputError, match=r"uneven.*corrected accelerogram"):
        read(write.smc(A, 0.01, kind=kind, times=times**1.1))


def test_dt_comes_from_the_whole_span_of_rounded_times():
    times = np.round(np.arange(121) / 60, 4)  # steps of 0.0167 and 0.0166 s
    assert read(table(None, times, motion(count=121)), **SI)[0].record.time_step == pytest.approx(1 / 60, rel=1e-9)


@pytest.mark.parametrize("top", ["", "Time Acc Vel Disp\n", "t (s), a (m/s2), v (cm/s), d (cm)\n"])
def test_velocity_and_displacement_columns_are_not_channels(top):
    times = 0.01 * np.arange(200)
    columns = 3 * np.cos(20 * times), 100 * 3 / 20 * np.sin(20 * times), -100 * 3 / 400 * np.cos(20 * times)
    readings = read(table(0.01, *columns, top=top), **SI)
    assert_holds(readings, columns[0])
    assert "column 3 and 4" in readings[0].notes[0]


def test_a_column_that_counts_the_rows_is_not_a_channel():
    counter, times = np.arange(len(A)), 0.01 * np.arange(len(A))
    assert_holds(read(table(None, counter, times, A, top=",time,acc\n", gap=","), **SI), A)
    assert_holds(read(table(None, counter, A), **ALL), A)


@pytest.mark.parametrize("channels", [(A, B), (A, B, C), (A, B, C, -A)], ids=len)
def test_columns_with_no_time_are_not_taken_as_wrapped_by_guesswork(channels):
    text = table(None, *channels)
    with pytest.raises(InputError, match="--layout wrapped or --layout columns"):
        read(text, **ALL)
    assert_holds(read(text, layout="columns", **ALL), *channels)
    assert_holds(read(text, layout="wrapped", **ALL), np.column_stack(channels).ravel())


@pytest.mark.parametrize(
    ("title", "across"),
    [("Time history of Kobe gal", 5), ("Acceleration record of the Kobe (cm/s2) quake", 6), ("Kobe, cm/s/s, NS", 8)],
)
def test_a_title_gives_units_and_is_not_taken_for_headings(title, across):
    assert_holds(read(f"{title}\n" + wrap(100 * A, "10.3f", across), dt=0.01), A)


def test_three_channels_with_no_headings_are_said_to_be_taken_as_horizontal():
    assert ["taken as horizontal" in each.notes[0] for each in read(table(0.01, A, B, C), **SI)] == [True] * 3


def without_line(text, place):
    lines = text.split("\n")
    return "\n".join(lines[:place] + lines[place + 1 :])


TIMED = table(0.01, A, form=".4f")
REFUSALS = {
    "no units": (TIMED, {}, "does not state its units. Give --units"),
    "no dt": (table(None, A), SI, "does not state its time step. Give --dt"),
    "peer, no units": (write.peer(A, 0.01).replace(" IN UNITS OF G", ""), {}, "does not state its units"),
    "esm velocity": (write.esm(A, 0.01).replace("ACCELERATION", "VELOCITY"), {}, "line 12.*not an acceleration"),
    "esm spectrum": (write.esm(A, 0.01).replace("TION\n", "TION RESPONSE SPECTRUM\n"), {}, "not an acceleration"),
    "itaca velocity": (write.itaca(A, 0.01).replace("Accelaration", "Velocity"), {}, "not an acceleration"),
    "smc displacement": (write.smc(A, 0.01, kind="4 DISPLACEMENT"), {}, "not an acceleration"),
    "cosmos velocity": (write.cosmos(A, 0.01, quantity="velocity"), {}, "not an acceleration"),
    "cosmos counts": (write.cosmos(A, 0.01, units="counts(50)"), {}, "raw readings"),
    "cosmos step": (write.cosmos(A, 0.05).replace("50.000000", " 0.500000"), {}, "time step is 0.0005"),
    "csmip volume 1": (without_line(write.csmip(A, 0.01), 0), {}, "Volume 1"),
    "csmip cut late": (write.csmip(A, 0.01).rsplit("\n", 4)[0], {}, "cut short"),
    "text velocity": ("time,velocity\n" + TIMED, SI, "not an acceleration"),
    "text in cm": ("t (s),x (cm)\n" + TIMED, SI, "not an acceleration"),
    "lone displacement": ("Displacement\n" + table(None, A), ALL, "not an acceleration"),
    "a spectrum": ("Period (s),Sa (g)\n" + TIMED, SI, "not an acceleration"),
    "a lost row": (without_line(TIMED, 50), SI, "line 51: the time steps are uneven"),
    "2 % uneven": (TIMED.replace("0.5000 ", "0.5002 "), SI, "uneven"),
    "time runs back": (TIMED + TIMED, SI, "uneven"),
    "times in ms": (table(10, A), SI, "milliseconds"),
    "nan": (TIMED.replace(f" {A[9]:.4f}", " NaN"), SI, "line 10.*NaN"),
    "nan first": ("nan\n" + table(None, A), ALL, "line 1.*NaN"),
    "a word": (TIMED.replace(f" {A[9]:.4f}", " abc"), SI, "line 10.*not all numbers"),
    "a bad first row": ("0.0 abc\n" + TIMED, SI, "line 1.*neither a title"),
    "a spoilt first time": ("t,a\nn/a,0.25\n" + TIMED.replace(" ", ","), SI, "line 2.*neither a title"),
    "a spoilt first value": ("acc\n#DIV/0!\n" + table(None, A), ALL, "line 2.*neither a title"),
    "a year": ("El Centro\n1940\n" + table(None, A), ALL, "a count or a year"),
    "a title in cm/s": ("Kobe ground motion (cm/s)\n" + table(None, A), ALL, "not an acceleration"),
    "t and v": ("t,v\n" + TIMED, SI, "not an acceleration"),
    "a peak's units": ("El Centro, PGA (g) = 0.3\n" + TIMED, {}, "does not state its units"),
    "an unplaced vertical": (table(0.01, A, B, top="Time North accel Vertical accel\n"), SI, "which column is vert"),
    "an empty cell": (TIMED.replace(f" {A[9]:.4f}", ""), SI, "line 10: the row holds 1 values"),
    "cut in a row": (TIMED + "1.2000", SI, "line 121: the row holds 1 values"),
    "cut in an exponent": (write.peer(A, 0.01)[:-2], {}, "middle of a number"),
    "title's count": ("NPTS = 100\n" + TIMED, SI, "gives 100 values, but it holds 120"),
    "title's dt": ("dt = 0.02\n" + TIMED, SI, "dt = 0.02 s, but its times 0.01"),
    "time as wrapped": (TIMED, ALL | {"layout": "wrapped"}, "first column is time"),
    "pairs over rows": (wrap(np.loadtxt(TIMED.split("\n")).ravel(), "9.4f", 4), SI, "column 3 only rises"),
    "time along a row": (wrap(np.loadtxt(TIMED.split("\n")).T.ravel(), "9.4f", 120), ALL, "layout"),
    "a bare count": ("120\n" + table(None, A), ALL, "looks like a count"),
    "a bare header": ("120 0.01\n" + wrap(A, "9.4f", 5), ALL, "line 2: the row holds 5"),
    "foreign keys": ("ADC: 24\nRANGE: 2\n" + table(None, A), ALL, "no format that is known"),
    "a gain": ("Gain 0.25\n" + table(None, A), ALL, "may need a factor"),
    "a unit with a factor": ("t,acc (0.1 g)\n" + TIMED, SI, "may need a factor"),
    "a long header": ("Some words\n" * 14 + table(None, A), ALL, "no format that is known"),
    "prose": ("Dear all,\nthe records follow.\n", ALL, "no format that is known"),
    "binary": (bytes(range(256)), ALL, "not a text file"),
    "both marks": ("0,00;1.234,5\n0,01;2,5\n0,02;1,5\n", SI, "points and commas"),
    "zeros": ("0\n" * 30, ALL, "no motion"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_names_the_file_and_the_cause(case):
    text, stated, cause = REFUSALS[case]
    with pytest.raises(InputError, match=f"^motion.dat: .*{cause}"):
        read(text, **stated)


def test_bare_numbers_named_as_velocity_are_refused():
    with pytest.raises(InputError, match="named as velocity"):
        read(TIMED, "kobe_vel.txt", **SI)


@pytest.mark.parametrize("layout", AGENCIES)
def test_a_count_that_disagrees_with_the_header_is_refused(layout):
    whole, short = (LAYOUTS[layout].write(values, 0.01).split("\n") for values in (A, np.append(A, np.zeros(40))))
    counts = [line for line in range(20 + 20 * (layout == "cosmos")) if whole[line] != short[line]]
    first = next(line for line in counts if "160" in short[line] or "1.6" in short[line])
    stated = [
        short[line] if "points of accel" in whole[line].lower() or line == first else whole[line]
        for line in range(len(whole))
    ]
    with pytest.raises(InputError, match="gives 160 values, but the file holds 120"):
        read("\n".join(stated))


@pytest.mark.parametrize(
    "text",
    [
        write.esm(A, 0.01).replace("UNITS: cm", "UNITS: m"),
        write.itaca(A, 0.01).replace("in m/s/s", "in cm/s/s"),
        write.smc(A, 0.01).partition("|")[0] + "|" + write.smc(2 * A, 0.01).partition("|")[2],
        write.csmip(A, 0.01).replace("in cm/sec2", "in g"),
        write.cosmos(A, 0.01).partition("|")[0] + "|" + write.cosmos(A / 2, 0.01).partition("|")[2],
        write.knet(A, 0.01).replace("7845(gal)", "3920(gal)"),
    ],
    ids=range(6),
)
def test_the_samples_are_held_against_the_peak_in_the_header(text):
    with pytest.raises(InputError, match=r"header gives a peak of 0\.3059 g"):
        read(text)


def test_too_many_values_in_a_table(monkeypatch):
    monkeypatch.setattr(limits, "MOST_VALUES_IN_A_TABLE", 300)
    with pytest.raises(InputError, match="limit of 300 values"):
        read(table(0.01, A, B), **SI)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_too_many_samples(layout, monkeypatch):
    monkeypatch.setattr(limits, "MOST_SAMPLES", 119)
    with pytest.raises(InputError, match="limit of 119 samples"):
        read(LAYOUTS[layout].write(A, 0.01), **needed(layout))
