import numpy as np
import pytest
from support import SHARED, at2_text, burst, needs_shared, system_of, write_records

from fuseframe import InputError
from fuseframe.assessment.suite import build_suite
from fuseframe.hazard.response_spectrum import response_spectrum
from fuseframe.sizing.sizer import Sizer


def suite_of(path):
    return build_suite(Sizer(system_of(path)))


def lowest_mean_ratio(record_set, period):
    periods = np.geomspace(0.2 * period, 2 * period, 120)
    spectra = [
        m.scale * response_spectrum(r.acceleration, r.time_step, periods)
        for r, m in zip(record_set.records, record_set.motions, strict=True)
    ]
    target = np.minimum(np.minimum(1, 0.4 + 5 * periods), 0.6 / periods)
    return (np.mean(spectra, axis=0) / target).min()


def stations(record_set):
    return {record.station for record in record_set.records}


def test_generated_motions_say_so_and_reach_110_percent(problem_file):
    suite = suite_of(problem_file(records__period="1 s"))
    assert suite.generated and "generated" in suite.warnings[0]
    assert "The search set has 4 of the 11 records" in suite.warnings[1]
    assert [lowest_mean_ratio(each, 1.0) for each in suite.sets.values()] == pytest.approx([1.1, 1.1], abs=0.004)
    assert suite.period_warnings([1.2]) == []
    assert "far from" in suite.period_warnings([2.0])[0]


def test_files_are_dealt_by_station_and_reach_90_percent(problem_file, tmp_path):
    write_records(tmp_path / "motions", 5)
    suite = suite_of(problem_file(records={"files": "motions/*.AT2", "period": "1 s"}))
    search, check = suite.sets.values()
    assert (len(search.records), len(check.records), suite.generated) == (4, 4, False)
    assert not stations(search) & stations(check)
    assert min(lowest_mean_ratio(each, 1.0) for each in (search, check)) >= 0.9 - 1e-9


def test_the_deal_does_not_follow_the_seed_of_the_search(problem_file):
    first, second = (suite_of(problem_file(search__seed=seed)).sets["search"] for seed in (1, 2))
    assert [record.digest() for record in first.records] == [record.digest() for record in second.records]


def test_a_scale_takes_every_horizontal_file_once(problem_file, tmp_path):
    write_records(tmp_path / "motions", 2)
    (tmp_path / "motions/up.AT2").write_text(at2_text(burst(9).acceleration, component="UP"))
    (tmp_path / "motions/twin.AT2").write_text((tmp_path / "motions/S0_0.AT2").read_text())
    suite = suite_of(problem_file(records={"files": ["motions"], "scale": 4.5}))
    assert list(suite.sets) == ["search"]
    assert [motion.scale for motion in suite.sets["search"].motions] == [4.5] * 4
    assert all(
        words in " ".join(suite.warnings) for words in ("twin.AT2 is a copy", "left out: up.AT2", "factors above 4")
    )


@pytest.mark.parametrize(
    ("records", "message"),
    [
        ({"files": "nowhere/*.AT2"}, "matches no record"),
        ({"files": "motions", "search": 3, "check": 3}, "gives 6 from 3 stations"),
    ],
)
def test_too_few_records(problem_file, tmp_path, records, message):
    write_records(tmp_path / "motions", 3)
    with pytest.raises(InputError, match=message):
        suite_of(problem_file(records=records))


@needs_shared
def test_the_far_field_set_is_dealt_into_like_halves():
    suite = suite_of(SHARED / "problems/s6.toml")
    search, check = suite.sets.values()
    assert (len(search.records), len(check.records), len(stations(search) | stations(check))) == (22, 22, 22)
    assert not stations(search) & stations(check)
    assert all(0.9 - 1e-9 <= lowest_mean_ratio(each, suite.period) < 1.0 for each in (search, check))
