"""Compiled non-delay dispatching, and passes of it to and fro in time."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from shoplab.heuristics.heap import Heaps, new_heaps, pop, push
from shoplab.heuristics.job_shop.makespan.shop import Shop
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.compiling import kernel
from shoplab.models.ticks import Ints

# The last bit of an event's key. At one time, all operations arrive before any machine chooses.
_ARRIVAL, _CHOICE = 0, 1
# Each machine's queue is the heap of its own number. Resource 0 is a job, so that heap is free.
_EVENTS = 0


class Dispatcher:
    def __init__(self, shop: Shop) -> None:
        capacities = np.bincount(shop.machine)
        capacities[_EVENTS] = len(shop.ready)
        self._priority, self._ends = np.zeros((2, shop.size), np.int64)
        scratch = new_heaps(capacities), shop.ready.copy()
        self._simulate = bind(_simulate, shop, self._priority, *scratch, self._ends)

    def ends(self, priority: Ints) -> Ints:
        """Of the operations, if a free machine takes the waiting one with the lowest priority."""
        self._priority[:] = priority
        self._simulate()
        return self._ends.copy()


def forward_backward(shop: Shop, priority: Ints) -> Iterator[Ints]:
    """Schedules without end, each dispatched by the latest starts of a backward pass over the last.

    A backward pass learns which operations hold up the end, so the next forward pass serves them
    first (Li and Willis, 1992). The makespan tends to fall, but need not.
    """
    forward, backward = Dispatcher(shop), Dispatcher(shop.mirrored())
    while True:
        ends = forward.ends(priority)
        yield ends
        priority = -backward.ends(-ends[::-1])[::-1]


@kernel
def _simulate(shop: Shop, priority: Ints, heaps: Heaps, free_at: Ints, ends: Ints) -> None:
    events: Any = np.int64(_EVENTS)  # a literal would have the heap compiled a second time
    copy_into(free_at, shop.ready)
    for operation in range(len(ends)):
        job = shop.job[operation]
        if operation == 0 or job != shop.job[operation - 1]:
            push(heaps, events, 2 * shop.ready[job] + _ARRIVAL, operation)
    while heaps.size[events]:
        key, item = pop(heaps, events)
        now = key >> 1
        if key & 1 == _ARRIVAL:
            machine = shop.machine[item]
            if not heaps.size[machine]:
                push(heaps, events, 2 * max(now, free_at[machine]) + _CHOICE, machine)
            push(heaps, machine, priority[item], item)
        else:
            _, operation = pop(heaps, item)
            end = ends[operation] = free_at[item] = now + shop.duration[operation]
            if heaps.size[item]:
                push(heaps, events, 2 * end + _CHOICE, item)
            if operation + 1 < len(ends) and shop.job[operation + 1] == shop.job[operation]:
                push(heaps, events, 2 * end + _ARRIVAL, operation + 1)
