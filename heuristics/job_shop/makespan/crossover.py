"""Children of two schedules. Each sorts the operations by times that rise along every route,
so it is feasible without repair."""

import numpy as np

from shoplab.heuristics.job_shop.makespan.shop import Order, order_by
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Floats, Ints

_SPLICE, _BLEND, _BLEND_BY_JOB = range(3)


def crossover(job: Ints, one: Ints, other: Ints, random: RandomState) -> tuple[Order, Floats]:
    """A child of the schedules that these times give, and the share of `one` in each operation."""
    times, shares = np.empty(len(job)), np.empty(len(job))
    _cross(job, one, other, random, times, shares)
    return order_by(times), shares


def blend(one: Ints, other: Ints, weight: float) -> Order:
    """A schedule between the two, on a shortest path of swaps."""
    return order_by(weight * one + (1 - weight) * other)


@kernel
def _cross(
    job: Ints, one: Ints, other: Ints, random: RandomState, times: Floats, shares: Floats
) -> None:
    kind = random_below(random, 3)
    if kind == _SPLICE:
        splice(one, other, 0.2 + 0.6 * random_unit(random), times, shares)
        return
    weight = 0.3 + 0.4 * random_unit(random)
    for operation in range(len(job)):
        if kind == _BLEND_BY_JOB and (operation == 0 or job[operation] != job[operation - 1]):
            weight = random_unit(random)
        times[operation] = weight * one[operation] + (1 - weight) * other[operation]
        shares[operation] = weight


@inlined
def splice(one: Ints, other: Ints, cut: float, times: Floats, shares: Floats) -> None:
    """The first schedule up to this share of its time, and the rest in the order of the other."""
    last = 0
    for time in one:
        last = max(last, time)
    for operation in range(len(one)):
        is_early = one[operation] < cut * last
        times[operation] = one[operation] if is_early else other[operation] + last + 1
        shares[operation] = is_early
