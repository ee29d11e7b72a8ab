"""Estimates with 95% confidence intervals."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri, stdtrit

from shoplab.models.errors import InputError

_QUANTILE = 0.975
_Z = float(ndtri(_QUANTILE))


class Estimate(NamedTuple):
    """A figure, and the ends of its 95% confidence interval."""

    value: float
    low: float
    high: float

    def __format__(self, spec: str) -> str:
        if not spec:
            return repr(self)
        value, low, high = (format(figure, spec.replace(".", "z.")) for figure in self)
        if math.isinf(self.high):
            return f"{value} (too few samples for an interval)"
        return f"{value} (95% interval {low} to {high})"


def all_positive(*estimates: Estimate) -> bool | None:
    """True if every interval lies above 0, False if one lies below, and else None."""
    if all(estimate.low > 0 for estimate in estimates):
        return True
    return False if any(estimate.high < 0 for estimate in estimates) else None


def within(estimate: Estimate, limit: float) -> bool | None:
    """True if the interval lies within `limit` of 0, False if it lies beyond, and else None."""
    if -limit < estimate.low and estimate.high < limit:
        return True
    return False if estimate.low > limit or estimate.high < -limit else None


def share(hits: int, trials: int) -> Estimate:
    """Wilson's score interval, which stays sound at no hits and at all hits."""
    centre = (hits + _Z**2 / 2) / (trials + _Z**2)
    radius = _Z * math.sqrt(hits * (trials - hits) / trials + _Z**2 / 4) / (trials + _Z**2)
    return Estimate(hits / trials, max(centre - radius, 0.0), min(centre + radius, 1.0))


def share_difference(one: Estimate, other: Estimate) -> Estimate:
    """Newcombe's interval for one share less another, from their Wilson intervals."""
    difference = one.value - other.value
    below = math.hypot(one.value - one.low, other.high - other.value)
    above = math.hypot(one.high - one.value, other.value - other.low)
    return Estimate(difference, difference - below, difference + above)


def mean_difference(one: NDArray[Any], other: NDArray[Any]) -> Estimate:
    """Welch's interval for one mean less another. A single value leaves it without ends."""
    difference, sizes = float(one.mean() - other.mean()), np.array([len(one), len(other)])
    if sizes.min() < 2:
        return Estimate(difference, -math.inf, math.inf)
    variances = np.array([one.var(ddof=1), other.var(ddof=1)]) / sizes
    if not variances.any():
        return Estimate(difference, difference, difference)
    freedom = variances.sum() ** 2 / (variances**2 / (sizes - 1)).sum()
    radius = float(stdtrit(freedom, _QUANTILE) * np.sqrt(variances.sum()))
    return Estimate(difference, difference - radius, difference + radius)


def correlation(one: NDArray[Any], other: NDArray[Any]) -> Estimate:
    """Pearson's correlation with Fisher's interval. Both must vary."""
    value = float(np.corrcoef(one - one.min(), other - other.min())[0, 1])
    if len(one) <= 3:
        return Estimate(value, -1.0, 1.0)
    slack = math.tanh(_Z / math.sqrt(len(one) - 3))
    return Estimate(
        value, (value - slack) / (1 - value * slack), (value + slack) / (1 + value * slack)
    )


def require_variance(values: NDArray[Any], what: str) -> None:
    if values.min() == values.max():
        raise InputError(f"{what} is {values[0]:.15g} throughout, so there is nothing to correlate")
