"""What a walk through the orders of one window keeps."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_orders.moves import Window
from shoplab.heuristics.job_orders.timed_order import CAPPED_VALUE, VALUE, TimedOrder
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState
from shoplab.models.ticks import Floats, Ints


class Walk(NamedTuple):
    best: Ints  # (jobs,) only the window's positions count
    best_value: Ints  # (1,)
    best_cost: Floats  # (1,)
    accepted: Ints  # (jobs,) the local optimum before a kick
    rises: Floats  # (2,) the sum and number of the rises from one local optimum to the next
    random: RandomState
    stop_flag: Ints


def walk_for(jobs: int, random: RandomState, stop_flag: Ints) -> Walk:
    best, best_value, accepted = (np.zeros(size, np.int64) for size in (jobs, 1, jobs))
    return Walk(best, best_value, np.zeros(1), accepted, np.zeros(2), random, stop_flag)


@inlined
def keep_if_best(timed: TimedOrder, window: Window, walk: Walk, cost: float) -> None:
    """Where the window's horizon is the end of the order, the best has the least value under the
    cap, and the guide's cost breaks ties. Elsewhere only that cost is known."""
    value = walk.best_value[0]
    if window.horizon == len(timed.order):
        if timed.values[window.horizon, CAPPED_VALUE] > timed.cap:
            return
        value = timed.values[window.horizon, VALUE]
    if value < walk.best_value[0] or (value == walk.best_value[0] and cost < walk.best_cost[0]):
        walk.best_value[0], walk.best_cost[0] = value, cost
        copy_into(walk.best[window.begin : window.end], timed.order[window.begin : window.end])
