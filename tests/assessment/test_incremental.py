from types import SimpleNamespace

import numpy as np
import pytest
from support import PROBLEMS, system_of, write_one_storey

import fuseframe
from fuseframe.assessment.incremental import HIGHEST, trace_curves
from fuseframe.engines.oscillator import MASS, oscillator
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import Outcome, Peaks, Response
from fuseframe.hazard.record import Motion
from fuseframe.model.laws import Bilinear
from fuseframe.sizing.selection import sample_model


def test_impulses_break_an_oscillator_at_the_speed_that_its_energy_allows():
    model = oscillator(Bilinear(40 * MASS, 2 * MASS, 0.0), failure=0.2)
    breaking_speed, speeds = np.sqrt(2 * (2 * 0.2 + 2**2 / 40 / 2)), np.array([0.25, 0.5, 1.0, 0.01])
    motions = [Motion(0.001, np.append(speed / 0.001, np.zeros(1500))) for speed in speeds]
    curves = trace_curves(get_engine("fast"), model, motions[:3])
    assert curves.collapse == pytest.approx(breaking_speed / speeds[:3], abs=0.01)
    assert (curves.median, *curves.lognormal) == pytest.approx((breaking_speed / 0.5,) * 2 + (np.log(2),), rel=0.01)
    never = trace_curves(get_engine("fast"), model, motions[3:])
    assert (never.collapse[0], never.outcome[0]) == (HIGHEST, Outcome.SOUND)


def test_the_collapse_margin_is_the_median_over_the_mce_at_the_codes_period(problem_file):
    result = fuseframe.ida(problem_file(), PROBLEMS / "designs/ebf.toml")
    assert (result.period_s, result.mce_sa_g) == pytest.approx((0.617, 0.9 / 0.617), rel=1e-3)
    assert len(result.curves) == 8
    assert result.collapse_margin_ratio == pytest.approx(
        np.median([c.collapse_sa_g for c in result.curves]) / result.mce_sa_g
    )


@pytest.mark.slow
def test_opensees_finds_the_same_collapse_intensities(tmp_path):
    problem = write_one_storey(tmp_path, targets__MCE__scale=4.0)
    design = fuseframe.design(problem, "elf")
    ours, theirs = (fuseframe.ida(problem, design, records="check", engine=engine) for engine in ("fast", "opensees"))
    assert [curve.collapse_sa_g for curve in ours.curves] == [curve.collapse_sa_g for curve in theirs.curves]


def test_a_fuse_whose_fatigue_life_is_spent_ends_a_curve():
    model = sample_model(system_of(PROBLEMS / "fuseis-pin-link.toml"))

    def wearing(_, motions):
        """Miner's sum reaches 1 at an intensity of 2.1, and nothing else fails."""
        peaks = Peaks.blank(model, len(motions), Outcome.SOUND)
        peaks.damage[:, 0] = [motion.scale / 2.1 for motion in motions]
        return Response(peaks, np.ones(1), 0.0)

    curves = trace_curves(SimpleNamespace(analyse=wearing), model, [Motion(0.01, np.ones(1))])
    assert (curves.median, curves.outcome[0]) == (pytest.approx(2.1, abs=0.01), Outcome.FUSE_FAILED)
