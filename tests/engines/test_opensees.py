"""The two engines on the same models, and the care of OpenSees's workers."""

from dataclasses import replace

import numpy as np
import pytest
import worker_tasks
from support import PROBLEMS, SHARED, burst, needs_shared, published, read_at2, system_of

from fuseframe.engines.opensees import engine as opensees
from fuseframe.engines.registry import get_engine
from fuseframe.engines.response import LostAnalysisError
from fuseframe.hazard.record import motion_of
from fuseframe.model.damping import Damping
from fuseframe.sizing.designs import elf_design


def assert_engines_agree(model, motions, force_factor=1.0):
    ours, theirs = (get_engine(engine, 2).analyse(model, motions, force_factor) for engine in ("fast", "opensees"))
    assert ours.periods == pytest.approx(theirs.periods, rel=1e-6)
    ours, theirs = ours.peaks, theirs.peaks
    assert ours.spring_demand.max(axis=1).min() > 0.02, "the motions must yield the links"
    assert (ours.outcome.tolist(), ours.steps.tolist()) == (theirs.outcome.tolist(), theirs.steps.tolist())
    assert ours.drift == pytest.approx(theirs.drift, rel=0.01)
    assert ours.spring_demand == pytest.approx(theirs.spring_demand, rel=0.01, abs=1e-6)
    assert ours.spring_force == pytest.approx(theirs.spring_force, rel=0.01)
    assert ours.acceleration == pytest.approx(theirs.acceleration, rel=0.01)
    assert (theirs.acceleration > 0).all() if model.tracks_acceleration else not theirs.acceleration.any()
    assert ours.residual_drift == pytest.approx(theirs.residual_drift, abs=1e-4)
    assert np.allclose(ours.members, theirs.members, rtol=0.01, atol=1e-5 * theirs.members.max(axis=(0, 1)))
    return ours


@pytest.mark.parametrize("kind", ["modal", "rayleigh", "mass", "stiffness"])
def test_engines_agree_with_each_kind_of_damping(kind):
    model = replace(published(3).model, damping=Damping(kind, 0.03), tracks_acceleration=True)
    assert_engines_agree(model, [burst(3), burst(4, 1.2)], 1.3)


def test_engines_agree_where_fixed_bases_yield():
    peaks = assert_engines_agree(
        elf_design(system_of(PROBLEMS / "ebf-si.toml")).analysis.model, [burst(3, 0.7), burst(5, 0.7)]
    )
    assert peaks.spring_demand[:, -2:].max() > 0.002


@needs_shared
@pytest.mark.parametrize("storeys", [6, 14])
@pytest.mark.slow
def test_engines_agree_on_real_records(storeys):
    files = [SHARED / "records/far-field" / name for name in ("RSN960_NORTHR_LOS270.AT2", "RSN829_CAPEMEND_RIO270.AT2")]
    assert_engines_agree(published(storeys).model, [motion_of(read_at2(file), 0.01, 3.0).scaled(1.5) for file in files])


def test_a_lost_analysis_is_an_error_and_not_an_outcome(monkeypatch):
    monkeypatch.setattr(opensees, "run_history", worker_tasks.die)
    with pytest.raises(LostAnalysisError, match=r"1 of 1 analyses on opensees gave no result: the worker died \(7\)"):
        get_engine("opensees").analyse(published(3).model, [burst(1)])
