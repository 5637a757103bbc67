"""Statistics over records, which run along the first axis. Failed analyses are never dropped."""

import math
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from fuseframe.units import Array

FAILED_SET_FACTOR = 1.2  # on the median. ASCE 7-16 16.4


def mean_demand(values: Array, failed: NDArray[np.bool_], *, expect_failures: bool = False) -> Array:
    """The mean; or, where some failed, the largest of 1.2 times the median, the sound mean and the mean of all."""
    estimates = [values.mean(axis=0)]
    if failed.any() or expect_failures:
        ranked = values.copy()
        ranked[failed] = values.max(axis=0)
        estimates.append(FAILED_SET_FACTOR * np.median(ranked, axis=0))
    if failed.any() and not failed.all():
        estimates.append(values[~failed].mean(axis=0))
    return np.max(estimates, axis=0)


def standard_error(values: Array) -> Array:
    """The standard error of the mean over the records. It is zero for one record."""
    if len(values) < 2:
        return np.zeros(values.shape[1:])
    return values.std(axis=0, ddof=1) / math.sqrt(len(values))


def lognormal_percentile(values: Array, exceeded_share: float) -> Array:
    """The value that this share of records exceeds. The fit is by moments, so records that stay elastic count too."""
    mean = values.mean(axis=0)
    variance = np.log1p(len(values) * (standard_error(values) / np.maximum(mean, 1e-12)) ** 2)
    return mean * np.exp(NormalDist().inv_cdf(1 - exceeded_share) * np.sqrt(variance) - variance / 2)


def allowed_failures(share: float, records: int) -> int:
    """How many records of a set may fail, for a permitted share."""
    return math.floor(share * records + 1e-9)
