"""Distances between two schedules of one instance, measured on their disjunctive graphs.

They compare the order of operations on each machine, so a job that comes twice counts twice,
and a step of duration 0 does not count unless it has a choice of machines. Each is a metric.
"""

from bisect import bisect_left
from collections import defaultdict
from itertools import zip_longest
from typing import NamedTuple

from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.schedule import Schedule, require_schedule
from shoplab.validation.graph import machine_queues


class _Place(NamedTuple):
    """Where an operation is. One of duration 0 is first and last, in a queue of its own."""

    machine: int
    position: int
    successor: int | None
    head: int  # the first operation of its queue


def assignment_distance(a: Schedule, b: Schedule) -> int:
    """The number of operations that are on different machines."""
    return sum(here.machine != there.machine for here, there in _places(a, b))


def i2_distance(a: Schedule, b: Schedule) -> int:
    """The sum, over operations, of the difference between their positions on their machine.

    A change of machine adds 1.
    """
    return sum(
        abs(here.position - there.position) + (here.machine != there.machine)
        for here, there in _places(a, b)
    )


def disagree_rate(a: Schedule, b: Schedule) -> float:
    """The share of operations, from 0 to 1, whose machine or position on it differs."""
    differs = [
        (here.machine, here.position) != (there.machine, there.position)
        for here, there in _places(a, b)
    ]
    return sum(differs) / max(len(differs), 1)


def successor_distance(a: Schedule, b: Schedule) -> int:
    """The number of operations whose successor on their machine differs (Brizuela and Sannomiya).

    Being last in one schedule and not in the other is a difference, and so is a change of machine.
    """
    return sum(
        (here.machine, here.successor) != (there.machine, there.successor)
        for here, there in _places(a, b)
    )


def reversed_arcs(a: Schedule, b: Schedule) -> int:
    """The number of pairs of operations that one machine takes in opposite orders.

    A change of machine adds 1, and so does each pair that shares a machine in one schedule only.
    """
    count = 0
    met: dict[tuple[int, int], list[int]] = defaultdict(list)  # by their queues in both
    for here, there in sorted(_places(a, b), key=lambda pair: pair[0].position):
        companions = met[here.head, there.head]
        rank = bisect_left(companions, there.position)
        parted = here.position + there.position - 2 * len(companions)
        count += len(companions) - rank + parted + (here.machine != there.machine)
        companions.insert(rank, there.position)
    return count


def _places(a: Schedule, b: Schedule) -> list[tuple[_Place, _Place]]:
    """Where each operation that counts is in `a`, and in `b`."""
    require_schedule(a)
    require_schedule(b)
    if a.instance != b.instance:
        raise InputError(
            f"the schedules belong to different instances: {a.instance!r} and {b.instance!r}"
        )
    steps = (options for route in a.instance.options for options in route)
    pairs = zip(_places_in(a, "first"), _places_in(b, "second"), steps, strict=True)
    return [(here, there) for here, there, options in pairs if len(options) > 1 or options[0][1]]


def _places_in(schedule: Schedule, which: str) -> list[_Place]:
    queues, machines = machine_queues(schedule), schedule.machine_of.tolist()
    if absent := int((schedule.durations > 0).sum()) - sum(map(len, queues)):
        raise InvalidScheduleError(f"the {which} schedule is missing {absent} operation(s)")
    places = [_Place(machine, 0, None, operation) for operation, machine in enumerate(machines)]
    for queue in queues:
        for position, (operation, successor) in enumerate(zip_longest(queue, queue[1:])):
            places[operation] = _Place(machines[operation], position, successor, queue[0])
    return places
