"""The fast engine works out member forces only where they can peak. Here they are worked out at every step."""

import numpy as np
import pytest
from frames import UNIT_LAWS, link_frame, truss, x_braced
from hypothesis import given, settings
from hypothesis import strategies as st
from support import burst, published

from fuseframe.engines.fast.engine import history
from fuseframe.engines.fast.lanes import LANES
from fuseframe.engines.fast.state import STRETCH
from fuseframe.engines.linear import condense
from fuseframe.engines.response import Outcome
from fuseframe.hazard.record import Motion
from fuseframe.model.strength import beam_column_ratio, largest_moment, largest_shear

MODELS = {
    "ebf": published(3).model,
    "link": link_frame(is_pinched=True),
    "truss": truss(2, bars=True),
    "braces": x_braced(UNIT_LAWS["half-brace"], 2),
}


def measures_at_every_step(model, states):
    """(steps, members, MemberPeak), by statics from the floors' displacements and the springs' q."""
    frame, span = condense(model), model.expected_span_moments
    causes = np.zeros((len(states.displacement), frame.displacement.shape[1]))
    causes[:, frame.springs] = states.spring_deformation - states.spring_force / model.spring_stiffnesses
    causes[:, frame.gravity] = 1.0, model.live_share
    causes[:, frame.forces] = (states.displacement - causes @ frame.displacement.T) @ frame.stiffness
    axial, start, end = (frame.member_force @ causes.T).transpose(1, 2, 0)
    at_start, at_end = model.counted_ends
    ratio = beam_column_ratio(axial, at_start * start, at_end * end, span, model.strength_table())
    moment, shear = largest_moment(start, end, span), largest_shear(start, end, span, model.lengths)
    return np.maximum(np.stack([axial, -axial, moment, shear, ratio], axis=2), 0)


def misfit(peaks, measures):
    """As a share of the largest peak of its kind. Tension and compression are one kind."""
    scale = measures.max(axis=(0, 1))
    scale[:2] = scale[:2].max()
    return (np.abs(peaks - measures.max(axis=0)) / scale).max()


@pytest.mark.parametrize("name", MODELS)
def test_member_peaks_are_those_of_every_step(name):
    response = history(MODELS[name], burst(3, 0.6))
    measures = measures_at_every_step(MODELS[name], response.history)
    assert response.peaks.spring_demand.max() > 0
    assert misfit(response.peaks.members[0], measures) < 1e-5
    assert misfit(response.peaks.members[0], measures[::LANES]) > 1e-3, "the knots alone must miss some peaks"


def test_member_peaks_end_at_the_step_where_a_link_breaks():
    response = history(MODELS["ebf"], burst(4, 2.0))
    assert response.peaks.outcome[0] == Outcome.FUSE_FAILED
    assert misfit(response.peaks.members[0], measures_at_every_step(MODELS["ebf"], response.history)) < 1e-5


@settings(max_examples=60)
@given(
    name=st.sampled_from(list(MODELS)),
    steps=st.integers(1, 4 * STRETCH) | st.sampled_from([LANES, LANES + 1, STRETCH - 1, STRETCH, STRETCH + 1]),
    time_step=st.sampled_from([0.002, 0.01, 0.04]),
    noise=st.floats(0.1, 10),
    jolts=st.lists(st.tuples(st.integers(0, 4 * STRETCH), st.floats(-100, 100)), max_size=4),
)
def test_no_jolt_hides_between_knots(name, steps, time_step, noise, jolts):
    samples = noise * np.random.default_rng(steps).standard_normal(steps)
    for step, size in jolts:
        samples[step % steps] += size
    response = history(MODELS[name], Motion(time_step, samples))
    assert misfit(response.peaks.members[0], measures_at_every_step(MODELS[name], response.history)) < 2e-5
