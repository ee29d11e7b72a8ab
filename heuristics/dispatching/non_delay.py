"""Simulates a shop in which no machine stands idle while an operation waits for it."""

from collections import defaultdict
from heapq import heapify, heappop, heappush

import numpy as np

from shoplab.heuristics.dispatching.priorities import Priorities
from shoplab.models.ticks import Ints, Ticks

# Operations that Python dispatches in less time than it takes to load a kernel.
_MOST_INTERPRETED = 20_000


class _Queues:
    """The operations that wait for each machine.

    Those with slack all gain urgency at one rate, and those without gain none. So each kind keeps
    its order as time passes, and two heaps a machine find the best in logarithmic time.
    """

    def __init__(self, priorities: Priorities) -> None:
        self._base, self._slope = priorities.base.tolist(), priorities.slope
        self._latest = priorities.latest_start.tolist()
        self._relaxed: dict[int, list[tuple[float, int]]] = defaultdict(list)
        self._urgent: dict[int, list[tuple[float, int]]] = defaultdict(list)

    def add(self, machine: int, operation: int) -> None:
        key = self._base[operation] + self._slope * self._latest[operation]
        heappush((self._relaxed if self._slope else self._urgent)[machine], (key, operation))

    def take(self, machine: int, now: int) -> int | None:
        relaxed, urgent = self._relaxed[machine], self._urgent[machine]
        while relaxed and self._latest[relaxed[0][1]] <= now:
            _, operation = heappop(relaxed)
            heappush(urgent, (self._base[operation], operation))
        if relaxed and (
            not urgent or (relaxed[0][0] - self._slope * now, relaxed[0][1]) < urgent[0]
        ):
            return heappop(relaxed)[1]
        return heappop(urgent)[1] if urgent else None


def non_delay_starts(ticks: Ticks, priorities: Priorities) -> Ints:
    """The start of every operation."""
    if len(ticks.job) <= _MOST_INTERPRETED:
        return interpreted_starts(ticks, priorities)
    from shoplab.heuristics.dispatching.compiled_non_delay import compiled_starts

    return compiled_starts(ticks, priorities)


def interpreted_starts(ticks: Ticks, priorities: Priorities) -> Ints:
    machine_of, duration = ticks.machine.tolist(), ticks.duration.tolist()
    last = set(ticks.last.tolist())
    queues, starts = _Queues(priorities), [0] * len(duration)
    free_at: dict[int, int] = defaultdict(int)
    # At one time, all operations arrive before any machine chooses.
    arrives, chooses = 0, 1
    releases = zip(ticks.release.tolist(), ticks.first[:-1].tolist(), strict=True)
    events = [(time, arrives, operation) for time, operation in releases]
    heapify(events)

    def start(operation: int, now: int) -> None:
        starts[operation] = now
        if operation not in last:
            heappush(events, (now + duration[operation], arrives, operation + 1))

    while events:
        now, kind, item = heappop(events)
        if kind == chooses:
            if free_at[item] <= now and (operation := queues.take(item, now)) is not None:
                start(operation, now)
                free_at[item] = now + duration[operation]
                heappush(events, (free_at[item], chooses, item))
        elif duration[item]:
            queues.add(machine_of[item], item)
            if free_at[machine_of[item]] <= now:
                heappush(events, (now, chooses, machine_of[item]))
        else:
            start(item, now)
    return np.array(starts, np.int64)
