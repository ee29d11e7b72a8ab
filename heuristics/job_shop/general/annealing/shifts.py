"""Shifts an operation in the list. Those that it depends on go along, so every list is feasible."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.machines import ANY_OPTION
from shoplab.heuristics.job_shop.general.annealing.plan import UNLISTED, Plan
from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules, signed
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import NO_VALUE, Ints

Span = tuple[int, int]  # the positions from the first up to the second
EARLIER, LATER = -1, 1
# How the rest of the job goes along: as far as the list requires; as far as it takes to keep the
# steps apart in time; or that, on whichever machines suit it there.
ALONE, WHOLE, REROUTED = range(3)


class Pending(NamedTuple):
    """The operations that have yet to be shifted."""

    stack: Nodes  # (nodes,)
    time: Ints  # (nodes,) times the direction; -NO_VALUE off the stack


def new_pending(problem: Problem) -> Pending:
    nodes = len(problem.previous)
    return Pending(np.zeros(nodes, np.uint32), np.full(nodes, -NO_VALUE))


@inlined
def shift(
    problem: Problem,
    rules: Rules | None,
    plan: Plan,
    pending: Pending,
    operation: int,
    direction: int,
    time: int,
    company: int,
) -> Span:
    """List an operation before all that start from `time` on, or after all that start by then.

    The shifted operations get their places in time as starts, which keeps the list sorted.
    """
    low, high = len(plan.order), 0
    pending.stack[0], pending.time[operation], size = operation, direction * time, 1
    while size:
        size -= 1
        node = pending.stack[size]
        time, pending.time[node] = direction * pending.time[node], -NO_VALUE
        origin = signed(plan.rank[node])
        length = plan.end[node] - plan.start[node]
        position = _slide(plan, node, direction, time)
        low, high = min(low, origin, position), max(high, origin + 1, position + 1)
        plan.start[node], plan.end[node] = time, time + length
        on_route = problem.previous[node] if direction == EARLIER else problem.following[node]
        size = _bring(plan, pending, size, node, on_route, direction, company)
        if rules is not None:
            if company == REROUTED:
                plan.option[node] = ANY_OPTION
            first = rules.before_first if direction == EARLIER else rules.after_first
            for index in range(first[node], first[node + 1]):
                other = rules.before[index] if direction == EARLIER else rules.after[index]
                size = _bring(plan, pending, size, node, other, direction, company)
    return low, high


@inlined
def _bring(
    plan: Plan, pending: Pending, size: int, node: int, other: int, direction: int, company: int
) -> int:
    """Put a neighbour of a shifted node on the stack if it is in the way. Return the new size."""
    if plan.rank[other] == UNLISTED:
        return size
    first = other if direction == EARLIER else node
    distance = 1 if company == ALONE else max(plan.end[first] - plan.start[first], 1)
    time = direction * plan.start[node] + distance
    if direction * plan.start[other] >= time:
        return size
    pending.stack[size] = other
    size += pending.time[other] == -NO_VALUE
    pending.time[other] = max(pending.time[other], time)
    return size


@inlined
def _slide(plan: Plan, operation: int, direction: int, time: int) -> int:
    order, position = plan.order, signed(plan.rank[operation])
    edge = 0 if direction == EARLIER else len(order) - 1
    while position != edge:
        other = order[np.uint64(position + direction)]
        if direction * plan.start[other] > direction * time:
            break
        order[np.uint64(position)], plan.rank[other] = other, position
        position += direction
    order[np.uint64(position)], plan.rank[operation] = operation, position
    return position
