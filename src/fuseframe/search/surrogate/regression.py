"""A Bayesian linear fit of the logarithms of the ratios, weighted towards one design."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fuseframe.search.surrogate.features import Prior
from fuseframe.units import Array

_NOISE = 0.04  # assumed, in a logarithm
_REACH = 0.15  # the root-mean-square change of input at which a design counts half
_GROSS = 0.2  # and the excess, since a frame that fails early says little


class Fit(NamedTuple):
    """The posterior of a linear surrogate, from features to the logarithms of ratios."""

    slopes: Array  # (inputs, ratios)
    scatter: Array  # (ratios): the root-mean-square residual
    inputs: NDArray[np.int64]  # (ratios, most): those on which each ratio depends
    roots: Array  # (ratios, most, most): of the covariance of their slopes

    def drawn(self, spread: float, rng: np.random.Generator) -> Array:
        """Slopes sampled from the posterior, with its spread scaled. They explore what the fit knows least."""
        slopes, changes = self.slopes.copy(), self.roots @ rng.standard_normal((*self.inputs.shape, 1))
        slopes[self.inputs, np.arange(len(self.inputs))[:, None]] += spread * changes[..., 0]
        return slopes


def fit(inputs: Array, logs: Array, centre: int, prior: Prior) -> Fit:
    """The surrogate around the design at `centre`, from (designs, features) and (designs, ratios)."""
    weights = 1 / (1 + ((inputs - inputs[centre]) ** 2).mean(axis=1) / _REACH**2)
    weights /= 1 + (logs.max(axis=1, initial=0) / _GROSS) ** 2
    inputs, logs = (values - weights @ values / weights.sum() for values in (inputs, logs))
    weighted = inputs.T * weights / _NOISE**2
    most = int((prior.deviation > 0).sum(axis=0).max())
    chosen, ratios = np.argsort(-prior.deviation.T, kind="stable")[:, :most], np.arange(logs.shape[1])[:, None]

    # In units of the prior's deviations, so that an input with none drops out.
    deviation = prior.deviation[chosen, ratios]
    precision = (weighted @ inputs)[chosen[:, :, None], chosen[:, None]] * deviation[:, :, None] * deviation[:, None]
    roots = deviation[:, :, None] * np.linalg.inv(np.linalg.cholesky(precision + np.eye(most))).transpose(0, 2, 1)
    surprise = (weighted @ (logs - inputs @ prior.slope))[chosen, ratios]
    slopes = prior.slope.copy()
    slopes[chosen, ratios] += (roots @ (roots.transpose(0, 2, 1) @ surprise[..., None]))[..., 0]
    return Fit(slopes, np.sqrt(weights @ (logs - inputs @ slopes) ** 2 / weights.sum()), chosen, roots)
