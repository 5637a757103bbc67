import numpy as np
import pytest

from fuseframe.codes.asce7 import vertical_distribution


def test_parabolic_forces_match_table_4_2():
    shares = vertical_distribution(np.array([228.0, 228, 228, 96]), 4.5 * np.arange(1, 5), exponent=2)
    assert 495.32 * shares == pytest.approx([23.9, 95.5, 215.0, 160.9], rel=0.01)
