import numpy as np
import pytest

from fuseframe.codes import asce7

EBF = asce7.SystemCoefficients(8, 4, 0.03, 0.75, {})


def site(sds=1.0, sd1=0.6, s1=0.5, risk="II"):
    return asce7.SiteParameters(sds, sd1, s1, 4.0, risk)


def test_the_spectrum_has_its_four_branches():
    spectrum = asce7.design_spectrum(np.array([0, 0.06, 0.12, 0.6, 2, 4, 8]), 1.0, 0.6, 4.0)
    assert spectrum == pytest.approx([0.4, 0.7, 1, 1, 0.3, 0.15, 0.6 * 4 / 64])


@pytest.mark.parametrize(
    ("where", "period", "for_drift", "expected"),
    [
        (site(), 0.3, False, 1 / 8),
        (site(risk="IV"), 1.0, False, 0.6 * 1.5 / 8),
        (site(), 3.0, False, 0.044),
        (site(), 3.0, True, 0.6 / 24),
        (site(), 6.0, True, 0.6 * 4 / 36 / 8),
        (site(s1=0.9), 3.0, True, 0.45 / 8),
        (site(0.1, 0.05), 3.0, False, 0.01),
    ],
)
def test_response_coefficient_and_its_limits(where, period, for_drift, expected):
    assert asce7.response_coefficient(where, EBF, period, for_drift=for_drift) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("where", "category"),
    [
        (site(0.1, 0.05), "A"),
        (site(0.2, 0.05), "B"),
        (site(0.2, 0.15), "C"),
        (site(0.2, 0.05, risk="IV"), "C"),
        (site(), "D"),
        (site(s1=0.75), "E"),
        (site(s1=0.8, risk="IV"), "F"),
    ],
)
def test_design_category(where, category):
    assert asce7.design_category(where) == category


def test_stability_rules():
    assert asce7.stability_limit(EBF, np.array([1.2, 1.0, 0.8, 0.1])) == pytest.approx([0.125, 0.125, 0.15625, 0.25])
    assert asce7.p_delta_amplifier(np.array([0.1, 0.2])) == pytest.approx([1, 1.25])


def test_irregularity_limits():
    values = np.array([1.0, 10, 10, 10, 4])
    assert asce7.soft_storey_stiffness(values, extreme=False) == pytest.approx([8, 7, 7, 2.8, 0])
    assert asce7.soft_storey_stiffness(values[-2:], extreme=True) == pytest.approx([2.4, 0])
    assert asce7.weak_storey_strength(values, extreme=True) == pytest.approx([6.5, 6.5, 6.5, 2.6, 0])
