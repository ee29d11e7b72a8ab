"""Bounds on any objective from the work that waits for one set of machines."""

import math
from collections.abc import Iterator
from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np

from shoplab.baselines.flow_shop.machine_bound import weight_levels
from shoplab.baselines.plant.free_work import NEVER, FreeWork
from shoplab.baselines.plant.queues import Queue, queues_of
from shoplab.baselines.rounding import ROUNDING
from shoplab.models.problem import Rule
from shoplab.models.ticks import Ints

_MOST_LAYERS = 8  # of equal weight
_MOST_SUBSETS = 2_000  # of a queue, per order; they are timed in every calendar


class Visits(NamedTuple):
    """A queue by job, for the jobs whose cost it can raise. All of a job's visits count as one."""

    jobs: Ints
    last: Ints  # the operation of its last visit
    duration: Ints
    work: Ints
    head: Ints
    due: Ints  # for the end of its last visit; from then on it costs more than it must anyway
    weight: Ints


def route_bound(work: FreeWork) -> int:
    """The value if each job had the machines to itself."""
    return work.instance.criterion.cost(work.earliest.completions)


def queue_bounds(work: FreeWork, effort: float = math.inf, cuts: int = 1) -> Iterator[int]:
    """One bound after another. Under a maximum, `cuts` subsets of each queue are tried."""
    criterion = work.instance.criterion
    if criterion.takes_maximum:
        deliveries = work.deliveries(criterion)
        for queue in queues_of(work, effort):
            times = deliveries[queue.operations]
            levels = np.unique(times[times > -NEVER // 2])
            for level in levels[:: max(-(-len(levels) // cuts), 1)]:
                yield _last_delivery(work, queue.only(np.flatnonzero(times >= level)), deliveries)
        return
    certain, added = route_bound(work), _late_weight if criterion.counts_jobs else _tardiness
    for queue in queues_of(work, effort):
        if len((visits := visits_of(work, queue)).jobs):
            yield certain + added(queue, visits)


def visits_of(work: FreeWork, queue: Queue) -> Visits:
    criterion, completions = work.instance.criterion, work.earliest.completions
    can_rise = (criterion.weight > 0) & (
        (completions <= criterion.due) | (not criterion.counts_jobs)
    )
    queue = queue.only(np.flatnonzero(can_rise[work.plant.job[queue.operations]]))
    jobs, first, counts = np.unique(work.plant.job[queue.operations], True, return_counts=True)
    last = queue.operations[first + counts - 1]
    due = np.maximum(criterion.due, completions)[jobs] - work.tails[last]
    duration, amount = (np.add.reduceat(item, first) for item in (queue.duration, queue.work))
    head = work.earliest.starts[queue.operations[first]]
    return Visits(jobs, last, duration, amount, head, due, criterion.weight[jobs])


def _last_delivery(work: FreeWork, queue: Queue, deliveries: Ints) -> int:
    """Operations that cannot start before some time must all be done, and delivered, after it."""
    heads, tails = work.earliest.starts[queue.operations], deliveries[queue.operations]
    stride = len(heads) // _MOST_SUBSETS + 1 if work.has(Rule.CALENDARS) else 1
    bound, sizes = 0, slice(None, None, -stride)
    for order in (np.argsort(-heads), np.argsort(-tails)):
        head, tail = (np.minimum.accumulate(times[order])[sizes] for times in (heads, tails))
        ends = queue.capacity.finish(head, queue.work_so_far(order)[sizes])
        bound = max(bound, int((ends + tail).max()))
    # Each machine in use has a first operation and a last one of its own (Carlier, 1987).
    used = np.arange(1, min(queue.capacity.machines, len(heads)) + 1)
    idle = np.cumsum((np.sort(heads) + np.sort(tails))[: len(used)], dtype=object)
    total = idle + int(queue.work_so_far(order)[-1])
    return max(bound, int((-(-total // used)).min()))


def _tardiness(queue: Queue, visits: Visits) -> int:
    """The k-th job is done no earlier than the k shortest could be, and at best it is the k-th due.

    Weights are cut into layers, each of which is a set of jobs of equal weight.
    """
    levels, ranks = weight_levels(visits.weight, _MOST_LAYERS), []
    for level, thickness in zip(levels, np.diff(levels, prepend=0), strict=True):
        *_, duration, work, head, due, _ = (item[visits.weight >= level] for item in visits)
        done = np.maximum(np.cumsum(np.sort(duration)), np.cumsum(np.sort(work)) - queue.spared)
        ranks.append(np.broadcast_arrays(head.min(), done, np.sort(due), thickness))
    begin, done, due, weight = np.hstack(ranks)
    return int(weight @ np.maximum(queue.capacity.finish(begin, done) - due, 0))


def _late_weight(queue: Queue, visits: Visits) -> int:
    """Moore's rule, but a job may be late in part, and the least weight per tick goes first."""
    order = np.argsort(visits.due)
    room = np.maximum(queue.capacity.between(visits.head.min(), visits.due[order]), 0)
    columns = room + queue.spared, visits.work[order], visits.weight[order]
    on_time: list[tuple[float, int]] = []
    load, lost = 0, 0.0
    for limit, work, weight in zip(*(column.tolist() for column in columns), strict=True):
        heappush(on_time, (weight / work, work))
        load += work
        while load > limit:
            rate, left = heappop(on_time)
            dropped = min(left, load - limit)
            load, lost = load - dropped, lost + rate * dropped
            if dropped < left:
                heappush(on_time, (rate, left - dropped))
    return math.ceil(lost * (1 - ROUNDING))
