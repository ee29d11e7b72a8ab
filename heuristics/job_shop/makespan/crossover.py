"""Children of two schedules. Each sorts the operations by times that rise along every route,
so it is feasible without repair."""

import numpy as np

from shoplab.heuristics.job_shop.makespan.shop import Order, order_by
from shoplab.models.ticks import Ints


def crossover(
    job: Ints, one: Ints, other: Ints, rng: np.random.Generator
) -> tuple[Order, float | np.ndarray]:
    """A child of the schedules that these times give, and the share of `one` in each operation."""
    kind = rng.integers(3)
    if kind == 0:
        time = rng.uniform(0.2, 0.8) * one.max()
        return splice(one, other, time), one < time
    weight = rng.uniform(0.3, 0.7) if kind == 1 else rng.random(job[-1] + 1)[job]
    return blend(one, other, weight), weight


def blend(one: Ints, other: Ints, weight: float | np.ndarray) -> Order:
    """A schedule between the two. With one weight for all, it lies on a shortest path of swaps."""
    return order_by(weight * one + (1 - weight) * other)


def splice(one: Ints, other: Ints, time: float) -> Order:
    """The first schedule up to `time`, and the remaining operations in the order of the other."""
    return order_by(np.where(one < time, one, other + one.max() + 1))
