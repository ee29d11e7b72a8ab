"""Simulates a shop in which no machine stands idle while an operation waits for it.

An operation with alternatives picks the machine that promises to end it soonest. Unless that one
is idle, it also waits for all that are no slower, and the first to want it gets it.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from heapq import heapify, heappop, heappush

import numpy as np

from shoplab.heuristics.dispatching.opening import opening_of
from shoplab.heuristics.dispatching.priorities import Priorities
from shoplab.models.plant import FREE, Plant
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.working_time import WorkingTime
from shoplab.models.ticks import Ints

# What Python dispatches in less time than it takes to load a kernel.
_MOST_INTERPRETED = 20_000
_MOST_OPTIONS = 60_000

_Entry = tuple[float, int, int]  # key, operation, option


def dispatch(
    plant: Plant, working_times: Mapping[int, WorkingTime], priorities: Priorities
) -> tuple[Ints, Ints]:
    """The start and the option of every operation."""
    if len(plant.job) <= _MOST_INTERPRETED and len(plant.option_machine) <= _MOST_OPTIONS:
        return Simulation(plant, working_times, priorities).run()
    from shoplab.heuristics.dispatching.compiled_non_delay import compiled_dispatch

    return compiled_dispatch(plant, opening_of(plant, working_times), priorities)[:2]


class Simulation:
    """Operations with slack all gain urgency at one rate, and those without gain none. So each
    kind keeps its order as time passes, and two heaps per machine find the best.
    """

    def __init__(
        self, plant: Plant, working_times: Mapping[int, WorkingTime], priorities: Priorities
    ) -> None:
        self._plant, self._working_times, self._priorities = plant, working_times, priorities
        self._base, self._latest = priorities.base.tolist(), priorities.latest_start.tolist()
        self._job, self._option_first = plant.job.tolist(), plant.option_first.tolist()
        self._machine = plant.option_machine.tolist()
        self._duration, self._least = plant.option_duration.tolist(), plant.least_duration.tolist()
        self._first, self._options = plant.first.tolist(), plant.frozen_option.tolist()
        self._partial = PartialSchedule(plant, working_times)
        self._partial.append_frozen()
        self._relaxed: dict[int, list[_Entry]] = defaultdict(list)
        self._urgent: dict[int, list[_Entry]] = defaultdict(list)
        self._entered = self._relaxed if priorities.slope else self._urgent
        self._key = (priorities.base + priorities.slope * priorities.latest_start).tolist()
        self._picked = [0] * len(self._job)  # the option whose machine counts on the operation
        self._backlog = [0] * len(plant.first_row)
        self._awake = [False] * len(plant.first_row)
        opening = opening_of(plant, working_times)
        self._waits_for = opening.waits_for.tolist()
        begun = (opening.waits_for == 0) & (opening.next_operation < plant.first[1:])
        # An event is a time and an operation that arrives or, numbered after all operations, a
        # machine that chooses.
        arrivals = opening.job_ready[begun].tolist(), opening.next_operation[begun].tolist()
        self._events = list(zip(*arrivals, strict=True))
        heapify(self._events)

    def run(self) -> tuple[Ints, Ints]:
        count = len(self._job)
        while self._events:
            now, item = heappop(self._events)
            if item < count:
                self._arrive(item, now)
            else:
                self._choose(item - count, now)
        return np.array(self._partial.starts, np.int64), np.array(self._options, np.int64)

    def _arrive(self, operation: int, now: int) -> None:
        picked, stop = self._option_first[operation], self._option_first[operation + 1]
        joined = [picked]
        if stop - picked > 1:
            picked, joined = self._pick(operation, range(picked, stop), now)
        if not (duration := self._duration[picked]):
            return self._start(operation, picked)
        self._picked[operation] = picked
        self._backlog[self._machine[picked]] += duration
        for option in joined:
            machine = self._machine[option]
            heappush(self._entered[machine], (self._key[operation], operation, option))
            if not self._awake[machine]:
                self._wake(machine, now)

    def _pick(self, operation: int, options: range, now: int) -> tuple[int, list[int]]:
        """The most promising option, and all whose queues the operation joins."""
        picked = min(options, key=lambda option: self._promise(operation, option))
        machine, duration = self._machine[picked], self._duration[picked]
        if not self._backlog[machine] and self._partial.machine_free[machine] <= now:
            return picked, [picked]
        return picked, [option for option in options if self._duration[option] <= duration]

    def _promise(self, operation: int, option: int) -> int:
        if not (duration := self._duration[option]):
            return -1
        end = self._partial.earliest(operation, option)[1]
        return end + self._backlog[self._machine[option]] + self._priorities.thrift * duration

    def _wake(self, machine: int, now: int) -> None:
        self._awake[machine] = True
        time = max(now, self._partial.machine_free[machine])
        if calendar := self._working_times.get(machine):
            time = calendar.instant(calendar.worked(time))
        heappush(self._events, (time, len(self._job) + machine))

    def _choose(self, machine: int, now: int) -> None:
        self._awake[machine] = False
        if not (front := self._front(machine, now)):
            return
        is_priced = self._priorities.price
        _, operation, option = self._cheapest(machine, now) if is_priced else heappop(front[1])
        picked = self._picked[operation]
        self._backlog[self._machine[picked]] -= self._duration[picked]
        self._start(operation, option)
        if self._relaxed[machine] or self._urgent[machine]:
            self._wake(machine, now)

    def _cheapest(self, machine: int, now: int) -> _Entry:
        """Take the best of the shortlist, with its waste priced in."""
        seen: list[tuple[list[_Entry], _Entry]] = []
        best, chosen = math.inf, 0
        while len(seen) < self._priorities.shortlist and (front := self._front(machine, now)):
            key, queue = front
            if seen and key >= best:
                break
            entry = heappop(queue)
            waste = self._waste(entry[1], entry[2], now)
            if (rating := key + self._priorities.price * waste) < best:
                best, chosen = rating, len(seen)
            seen.append((queue, entry))
            if not waste:
                break
        _, taken = seen.pop(chosen)
        for queue, entry in seen:
            heappush(queue, entry)
        return taken

    def _waste(self, operation: int, option: int, now: int) -> int:
        start = self._partial.earliest(operation, option)[0]
        return max(start - now, 0) + self._duration[option] - self._least[operation]

    def _front(self, machine: int, now: int) -> tuple[float, list[_Entry]] | None:
        """The key of the best operation that waits for the machine, and the heap that it tops."""
        relaxed, urgent = self._relaxed[machine], self._urgent[machine]
        while relaxed and (self._latest[top := relaxed[0][1]] <= now or self._options[top] != FREE):
            option = heappop(relaxed)[2]
            heappush(urgent, (self._base[top] + self._priorities.overdue, top, option))
        while urgent and self._options[urgent[0][1]] != FREE:
            heappop(urgent)
        if relaxed:
            key = relaxed[0][0] - self._priorities.slope * now
            if not urgent or (key, relaxed[0][1]) < urgent[0][:2]:
                return key, relaxed
        return (urgent[0][0], urgent) if urgent else None

    def _start(self, operation: int, option: int) -> None:
        plant, job, ready = self._plant, self._job[operation], self._partial.job_ready
        self._options[operation] = option
        self._partial.append(operation, option)
        if operation + 1 < self._first[job + 1]:
            return heappush(self._events, (ready[job], operation + 1))
        for index in range(plant.successor_first[job], plant.successor_first[job + 1]):
            successor = plant.successors.item(index)
            self._waits_for[successor] -= 1
            if not self._waits_for[successor]:
                heappush(self._events, (ready[successor], self._first[successor]))
