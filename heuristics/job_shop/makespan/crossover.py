"""Children of two schedules. Each sorts the operations by times that rise along every route,
so it is feasible without repair."""

import numpy as np

from shoplab.heuristics.job_shop.makespan.shop import Order, Shop, order_by
from shoplab.models.ticks import Ints


def crossover(shop: Shop, one: Ints, other: Ints, rng: np.random.Generator) -> Order:
    """A child of the schedules that these times give."""
    kind = rng.integers(3)
    if kind == 0:
        return splice(one, other, rng.uniform(0.2, 0.8) * one.max())
    if kind == 1:
        return blend(one, other, rng.uniform(0.3, 0.7))
    return blend(one, other, rng.random(shop.n_jobs)[shop.job])


def blend(one: Ints, other: Ints, weight: float | np.ndarray) -> Order:
    """A schedule between the two. With one weight for all, it lies on a shortest path of swaps."""
    return order_by(weight * one + (1 - weight) * other)


def splice(one: Ints, other: Ints, time: float) -> Order:
    """The first schedule up to `time`, and the remaining operations in the order of the other."""
    return order_by(np.where(one < time, one, other + one.max() + 1))
