"""Verdicts from 95% intervals. None means that the sample can neither confirm nor refute."""

from typing import Any

import numpy as np

from shoplab.landscape.intervals import Estimate, mean_difference

Verdict = bool | None


def mean(values: Any) -> Estimate:
    """Student's interval for the mean of the values that are not NaN."""
    known = np.asarray(values, float)
    known = known[~np.isnan(known)]
    if not len(known):
        return Estimate(np.nan, -np.inf, np.inf)
    return mean_difference(known, np.zeros_like(known))


def ratio(numerators: Any, denominators: Any) -> Estimate:
    """The geometric mean of paired ratios. Pairs with a 0 are left out."""
    above, below = np.asarray(numerators, float), np.asarray(denominators, float)
    usable = (above > 0) & (below > 0)
    with np.errstate(over="ignore"):
        return Estimate(*np.exp(mean(np.log(above[usable] / below[usable]))).tolist())


def at_most(estimate: Estimate, limit: float) -> Verdict:
    return True if estimate.high <= limit else False if estimate.low > limit else None


def at_least(estimate: Estimate, limit: float) -> Verdict:
    return True if estimate.low >= limit else False if estimate.high < limit else None


def all_of(*verdicts: Verdict) -> Verdict:
    return False if False in verdicts else None if None in verdicts else True
