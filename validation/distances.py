"""Distances between two schedules of one instance, measured on their disjunctive graphs.

They compare the order of operations on each machine, so a job that comes twice counts twice,
and a step of duration 0 does not count.
"""

from bisect import bisect_left
from itertools import zip_longest

import numpy as np

from shoplab.models.errors import InputError, InvalidScheduleError, UnsupportedError
from shoplab.models.schedule import Schedule, require_schedule
from shoplab.validation.graph import machine_queues


def i2_distance(a: Schedule, b: Schedule) -> int:
    """The sum, over operations, of the difference between their positions on their machine."""
    return sum(abs(here - there) for order in _orders(a, b) for here, there in enumerate(order))


def disagree_rate(a: Schedule, b: Schedule) -> float:
    """The share of machine positions, from 0 to 1, that hold different operations."""
    differs = [here != there for order in _orders(a, b) for here, there in enumerate(order)]
    return sum(differs) / max(len(differs), 1)


def successor_distance(a: Schedule, b: Schedule) -> int:
    """The number of operations whose successor on their machine differs (Brizuela and Sannomiya).

    Being last in one schedule and not in the other is a difference.
    """
    return sum(
        successor != position + 1
        for order in _orders(a, b)
        for position, successor in zip_longest(order, order[1:], fillvalue=len(order))
    )


def reversed_arcs(a: Schedule, b: Schedule) -> int:
    """The number of pairs of operations that one machine takes in opposite orders."""
    count = 0
    for order in _orders(a, b):
        seen: list[int] = []
        for position in order:
            rank = bisect_left(seen, position)
            count += len(seen) - rank
            seen.insert(rank, position)
    return count


def _orders(a: Schedule, b: Schedule) -> list[list[int]]:
    """For each machine, the operations in the order of `a`, given as their positions in `b`."""
    require_schedule(a)
    require_schedule(b)
    if a.instance != b.instance:
        raise InputError(
            f"the schedules belong to different instances: {a.instance!r} and {b.instance!r}"
        )
    if a.machine_positions != b.machine_positions:
        raise UnsupportedError(
            "this distance does not support alternative machines, on which the schedules differ"
        )
    ours, theirs = machine_queues(a), machine_queues(b)
    for which, orders in (("first", ours), ("second", theirs)):
        if absent := np.count_nonzero(a.durations) - sum(map(len, orders)):
            raise InvalidScheduleError(f"the {which} schedule is missing {absent} operation(s)")
    position = {operation: index for order in theirs for index, operation in enumerate(order)}
    return [[position[operation] for operation in order] for order in ours]
