"""The plain evaluation of a job order, one job after another.

A *front* is a row that holds the time at which each machine is free after the jobs so far.
"""

from typing import NamedTuple

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.problem import Objective
from shoplab.models.ticks import Ints


class FlowShop(NamedTuple):
    """A flow shop, or one machine, in ticks."""

    duration: Ints  # (jobs, machines) 0: the job neither holds nor waits for that machine
    release: Ints  # (jobs,)
    due: Ints  # (jobs,)
    weight: Ints  # (jobs,)
    tardiness: bool  # the objective: weighted tardiness, or else makespan


def flow_shop_of(instance: Instance) -> FlowShop:
    ticks = instance.ticks
    columns = (ticks.duration.reshape(instance.n_jobs, -1), ticks.release, ticks.due, ticks.weight)
    # Copies are writable, so a kernel has one signature for these and for arrays made later.
    duration, release, due, weight = (np.array(column, np.int64) for column in columns)
    return FlowShop(duration, release, due, weight, instance.objective is Objective.TARDINESS)


@inlined
def append_job(shop: FlowShop, job: int, before: Ints, after: Ints) -> int:
    """Write the front `after` the job and return its completion. The rows may be the same."""
    ready = shop.release[job]
    for machine in range(len(before)):
        free, duration = before[machine], shop.duration[job, machine]
        if duration:
            free = ready = max(ready, free) + duration
        after[machine] = free
    return ready


@inlined
def add_cost(shop: FlowShop, cost: int, job: int, completion: int) -> int:
    """The objective of the jobs so far, which was `cost` before this one completed."""
    if shop.tardiness:
        return cost + shop.weight[job] * max(completion - shop.due[job], 0)
    return max(cost, completion)


@inlined
def cost_from(shop: FlowShop, jobs: Ints, front: Ints, cost: int) -> int:
    """Append `jobs` to a partial order that has this front and cost. `front` is overwritten."""
    for job in jobs:
        cost = add_cost(shop, cost, job, append_job(shop, job, front, front))
    return cost


@inlined
def order_cost(shop: FlowShop, order: Ints, front: Ints) -> int:
    """The objective of a whole or partial order. `front` is scratch, one entry per machine."""
    fill(front, 0)
    return cost_from(shop, order, front, np.int64(0))  # type: ignore[arg-type]


def evaluate(shop: FlowShop, order: Ints) -> int:
    """`order_cost`, for callers in Python."""
    front = np.empty(shop.duration.shape[1], np.int64)
    return _evaluate(shop, np.array(order, np.int64), front)


@kernel
def _evaluate(shop: FlowShop, order: Ints, front: Ints) -> int:
    return order_cost(shop, order, front)
