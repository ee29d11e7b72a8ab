"""The simulation of non_delay.py as a kernel, for large shops."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.dispatching.priorities import Priorities
from shoplab.heuristics.heap import Heaps, new_heaps, pop, push
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Floats, Ints, Ticks

_ARRIVAL, _CHOICE = 0, 1  # the last bit of an event's key: at one time, arrivals come first


class _Queues(NamedTuple):
    """Machine m has heap 2m for operations with slack, and heap 2m + 1 for those without."""

    heaps: Heaps  # the last one holds the events
    keys: Floats  # (2, operations) in each kind of heap
    ranks: Ints  # (2, operations) of the keys, as the heaps compare them
    latest_start: Ints  # (operations,)
    slope: float
    free_at: Ints  # (machines,)


def compiled_starts(ticks: Ticks, priorities: Priorities) -> Ints:
    base, latest_start, slope = priorities
    keys = np.array([base + slope * latest_start, base], float)
    ranks = np.zeros(keys.shape, np.int64)
    for kind in (0, 1) if slope else (1,):
        ranks[kind, np.argsort(keys[kind], kind="stable")] = np.arange(len(base))
    loads = np.bincount(ticks.machine)
    heaps = new_heaps(np.append(np.repeat(loads, 2), len(ticks.due) + len(loads)))
    queues = _Queues(heaps, keys, ranks, latest_start.copy(), float(slope), np.zeros_like(loads))
    starts = np.zeros(len(base), np.int64)
    # Copies are all writable, so the kernel has one signature.
    _simulate(Ticks._make(array.copy() for array in ticks), queues, starts)
    return starts


@kernel
def _simulate(ticks: Ticks, queues: _Queues, starts: Ints) -> None:
    heaps, events = queues.heaps, len(queues.heaps.size) - 1
    for job in range(len(ticks.release)):
        push(heaps, events, 2 * ticks.release[job] + _ARRIVAL, ticks.first[job])
    while heaps.size[events]:
        key, operation = pop(heaps, events)
        now = key >> 1
        if key & 1 == _CHOICE:
            machine, operation = operation, _take(queues, operation, now)
            queues.free_at[machine] = now + ticks.duration[operation]
            _wake(queues, machine, now, _waiting(queues, machine) > 0)
        elif ticks.duration[operation]:
            machine, kind = ticks.machine[operation], int(queues.slope == 0)
            _wake(queues, machine, now, _waiting(queues, machine) == 0)
            push(heaps, 2 * machine + kind, queues.ranks[kind, operation], operation)
            continue
        starts[operation] = now
        if operation + 1 < ticks.first[ticks.job[operation] + 1]:
            push(heaps, events, 2 * (now + ticks.duration[operation]) + _ARRIVAL, operation + 1)


@inlined
def _waiting(queues: _Queues, machine: int) -> int:
    return queues.heaps.size[2 * machine] + queues.heaps.size[2 * machine + 1]


@inlined
def _wake(queues: _Queues, machine: int, now: int, is_due: bool) -> None:
    if is_due:
        key = 2 * max(now, queues.free_at[machine]) + _CHOICE
        push(queues.heaps, len(queues.heaps.size) - 1, key, machine)


@inlined
def _take(queues: _Queues, machine: int, now: int) -> int:
    heaps, relaxed, urgent = queues.heaps, 2 * machine, 2 * machine + 1
    while heaps.size[relaxed] and queues.latest_start[heaps.item[heaps.base[relaxed]]] <= now:
        _, operation = pop(heaps, relaxed)
        push(heaps, urgent, queues.ranks[1, operation], operation)
    chosen = relaxed if heaps.size[relaxed] else urgent
    if heaps.size[relaxed] and heaps.size[urgent]:
        one, other = heaps.item[heaps.base[relaxed]], heaps.item[heaps.base[urgent]]
        ours, theirs = queues.keys[0, one] - queues.slope * now, queues.keys[1, other]
        chosen = relaxed if ours < theirs or (ours == theirs and one < other) else urgent
    return pop(heaps, chosen)[1]
