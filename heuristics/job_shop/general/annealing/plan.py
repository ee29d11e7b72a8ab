"""A schedule, held as a list of its operations by start time."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Ints

UNLISTED = 2**32 - 1  # a rank


class Plan(NamedTuple):
    """The list may hold only a part of the operations. The other nodes keep their times."""

    order: Nodes
    rank: Nodes  # (nodes,) the position in `order`
    start: Ints  # (nodes,)
    end: Ints  # (nodes,) with the lag that follows
    option: Nodes  # (nodes,)
    machine: Nodes  # (nodes,) `n_machines` for an option of duration 0
    # These two are kept only where there are rules.
    worked: Ints  # (nodes,) the end in the machine's working time
    is_held: NDArray[np.bool_]  # (nodes,) whether the job was ready before the machine


def new_plan(problem: Problem) -> Plan:
    times = np.concatenate([np.zeros(problem.n_operations, np.int64), problem.ready, [0]])
    return Plan(
        order=problem.listed.copy(),
        rank=np.full(len(times), UNLISTED, np.uint32),
        start=times,
        end=times.copy(),
        option=np.zeros(len(times), np.uint32),
        machine=np.zeros(len(times), np.uint32),
        worked=np.zeros_like(times),
        is_held=np.zeros(len(times), np.bool_),
    )


@inlined
def copy_span(rules: Rules | None, target: Plan, source: Plan, low: int, high: int) -> None:
    """Make two plans equal that differ only at the positions from `low` up to `high`."""
    for position in range(np.uint64(low), np.uint64(high)):
        operation = target.order[position] = source.order[position]
        target.rank[operation] = position
        target.start[operation] = source.start[operation]
        target.end[operation] = source.end[operation]
        if rules is not None:
            target.option[operation] = source.option[operation]
            target.machine[operation] = source.machine[operation]
            target.worked[operation] = source.worked[operation]
            target.is_held[operation] = source.is_held[operation]


@inlined
def sort_from(plan: Plan, low: int) -> int:
    """Sort by start time again after a change from `low` on. Return the first position changed.

    Insertion sort suits a list in which few operations are far from their place.
    """
    order, start, lowest = plan.order, plan.start, low
    for position in range(low, len(order)):
        operation, place = order[np.uint64(position)], position
        while place and start[order[np.uint64(place - 1)]] > start[operation]:
            order[np.uint64(place)] = order[np.uint64(place - 1)]
            place -= 1
        order[np.uint64(place)] = operation
        lowest = min(lowest, place)
    for index in range(np.uint64(lowest), np.uint64(len(order))):
        plan.rank[order[index]] = index
    return lowest
