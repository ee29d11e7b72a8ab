"""Turns orders into start times, and start times back into orders. Everything is in ticks."""

import heapq
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.plant import FREE, Plant
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.ticks import NO_VALUE, Ints, Ticks


def starts_of_operation_order(ticks: Ticks, order: Iterable[int]) -> list[int | None]:
    """Start each operation as early as those before it allow. One not listed has no start."""
    job_of, machine_of, duration = (
        ticks.job.tolist(),
        ticks.machine.tolist(),
        ticks.duration.tolist(),
    )
    job_ready = ticks.release.tolist()
    machine_ready = [0] * (max(machine_of) + 1)
    starts: list[int | None] = [None] * len(duration)
    for operation in order:
        job = job_of[operation]
        start = job_ready[job]
        if duration[operation]:
            machine = machine_of[operation]
            start = max(start, machine_ready[machine])
            machine_ready[machine] = start + duration[operation]
        starts[operation] = start
        job_ready[job] = start + duration[operation]
    return starts


def starts_of_job_order(ticks: Ticks, order: Ints) -> Ints:
    """For a flow shop or one machine, a machine at a time: quicker where there are many jobs."""
    durations = ticks.duration.reshape(len(order), -1)[order]
    starts, ready = np.empty_like(durations), ticks.release[order]
    for machine, duration in enumerate(np.ascontiguousarray(durations.T)):
        before = np.cumsum(duration) - duration
        idle = np.maximum.accumulate(np.where(duration, ready - before, 0))
        start = starts[order, machine] = np.where(duration, before + idle, ready)
        ready = start + duration
    return starts.ravel()


def operations_of_jobs(ticks: Ticks | Plant, jobs: Iterable[int]) -> list[int]:
    first = ticks.first.tolist()
    return [operation for job in jobs for operation in range(first[job], first[job + 1])]


def starts_under_rules(instance: Instance, order: Iterable[int], options: Ints) -> list[int | None]:
    """`starts_of_operation_order` for any instance, with each operation on this option."""
    if instance.is_plain:
        return starts_of_operation_order(instance.ticks, order)
    partial, option_of = PartialSchedule(instance.plant, instance.working_times), options.tolist()
    for operation in order:
        partial.append(operation, option_of[operation])
    return partial.starts


def merge_machine_orders(
    plant: Plant, orders: Sequence[Sequence[int]], durations: Ints
) -> list[int]:
    """One order that follows routes, precedences and machine orders.

    It leaves out the operations that cannot start.
    """
    count = len(plant.job)
    listed = {operation for order in orders for operation in order}
    job_of = plant.job.tolist()
    arcs = [
        (before, before + 1) for before in range(count - 1) if job_of[before] == job_of[before + 1]
    ]
    arcs += [arc for order in orders for arc in pairwise(order)]
    waiting = np.repeat(plant.first[:-1], np.diff(plant.predecessor_first))
    arcs += zip(plant.last[plant.predecessors].tolist(), waiting.tolist(), strict=True)
    unlisted = [item for item in np.flatnonzero(durations).tolist() if item not in listed]
    # An operation that waits for itself never becomes ready, and holds back the rest of its job.
    arcs += [(operation, operation) for operation in unlisted]
    return _topological_order(range(count), arcs)


def machine_neighbours(ticks: Ticks, starts: Ints) -> tuple[Ints, Ints]:
    """The pairs of operations that follow each other on a machine: the earlier and the later."""
    busy = np.flatnonzero(ticks.duration)
    busy = busy[np.lexsort((starts[busy], ticks.machine[busy]))]
    shared = ticks.machine[busy[:-1]] == ticks.machine[busy[1:]]
    return busy[:-1][shared], busy[1:][shared]


def operations_in_job_order(plant: Plant, jobs: Iterable[int]) -> list[int]:
    """The operations of these jobs in turn, after those that are frozen."""
    order = np.array(operations_of_jobs(plant, jobs), np.int64)
    turn = np.where(plant.frozen_start == FREE, NO_VALUE, plant.frozen_start)
    return order[np.argsort(turn[order], kind="stable")].tolist()


def job_order_under_rules(plant: Plant, starts: Ints) -> list[int]:
    """`job_order_of_starts` for a flow shop or one machine with any rules."""
    dates = plant.release
    ticks = Ticks(plant.first, plant.job, plant.option_machine, plant.option_duration, *[dates] * 3)
    if len(plant.job) == len(dates):  # where precedences may join jobs of duration 0
        return plant.order_by_start(starts).tolist()
    return job_order_of_starts(ticks, starts)


def job_order_of_starts(ticks: Ticks, starts: Ints) -> list[int]:
    """The job order of a flow shop schedule. No one machine shows it where jobs skip some."""
    if ticks.duration.all():
        return np.argsort(starts[ticks.first[:-1]]).tolist()
    earlier, later = (ticks.job[ends] for ends in machine_neighbours(ticks, starts))
    completion = starts[ticks.last] + ticks.duration[ticks.last]
    return _topological_order(
        completion.tolist(), zip(earlier.tolist(), later.tolist(), strict=True)
    )


def _topological_order(priority: Sequence[int], arcs: Iterable[tuple[int, int]]) -> list[int]:
    successors: list[list[int]] = [[] for _ in priority]
    waiting = [0] * len(priority)
    for before, after in arcs:
        successors[before].append(after)
        waiting[after] += 1
    ready = [(priority[node], node) for node, count in enumerate(waiting) if not count]
    heapq.heapify(ready)
    order = []
    while ready:
        _, node = heapq.heappop(ready)
        order.append(node)
        for successor in successors[node]:
            waiting[successor] -= 1
            if not waiting[successor]:
                heapq.heappush(ready, (priority[successor], successor))
    return order
