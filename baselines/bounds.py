"""The bound that every solve starts from: a few sorts, with nothing to compile."""

import numpy as np

from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.queue_bounds import queue_bounds, route_bound
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.ticks import Ints, Ticks

_EFFORT = 200_000  # options to look at, which takes some tens of milliseconds


def lower_bound(instance: Instance) -> int:
    """A value in ticks that no schedule beats."""
    if not instance.is_plain:
        work = FreeWork(instance)
        return max([route_bound(work), *queue_bounds(work, _EFFORT)])
    ticks = instance.ticks
    if instance.objective is Objective.MAKESPAN:
        return max(int((ticks.release + ticks.work).max()), _machine_bound(ticks))
    return int(ticks.weight @ ticks.least_tardiness)


def heads_and_tails(ticks: Ticks) -> tuple[Ints, Ints]:
    """The least time before each operation starts, and after it ends, from its job alone."""
    remaining = ticks.remaining(ticks.duration)
    return (ticks.release + ticks.work)[ticks.job] - remaining, remaining - ticks.duration


def _machine_bound(ticks: Ticks) -> int:
    """The operations of a machine that cannot start before some time must all fit in after it."""
    busy = np.flatnonzero(ticks.duration)
    if not len(busy):
        return 0
    heads, tails = (times[busy] for times in heads_and_tails(ticks))
    # In a narrow type, a stable sort takes linear time.
    machines = ticks.machine[busy].astype(np.min_scalar_type(ticks.machine.max()))
    durations, counts = ticks.duration[busy], np.bincount(machines)
    counts = counts[counts > 0]
    begins = np.cumsum(counts) - counts
    bound = 0
    for before, after in ((heads, tails), (tails, heads)):
        order = np.argsort(before)
        order = order[np.argsort(machines[order], kind="stable")]
        done = np.cumsum(durations[order])
        work_from_here = np.repeat(done[begins + counts - 1], counts) - done + durations[order]
        least_after = np.repeat(np.minimum.reduceat(after[order], begins), counts)
        bound = max(bound, int((before[order] + work_from_here + least_after).max()))
    return bound


def operations_by_machine(ticks: Ticks) -> list[Ints]:
    """The operations that hold each machine in use, busiest machine first."""
    busy = np.flatnonzero(ticks.duration)
    busy = busy[np.argsort(ticks.machine[busy], kind="stable")]
    _, begins = np.unique(ticks.machine[busy], return_index=True)
    groups = np.split(busy, begins[1:])
    return [groups[index] for index in np.argsort(-np.add.reduceat(ticks.duration[busy], begins))]
