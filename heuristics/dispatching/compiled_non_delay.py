"""The simulation of non_delay.py as a kernel, for large shops and for many trials."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.dispatching.appending import append, span_of
from shoplab.heuristics.dispatching.opening import Opening
from shoplab.heuristics.dispatching.priorities import Priorities
from shoplab.heuristics.heap import Heaps, new_heaps, pop, push
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.timing import instant, worked
from shoplab.models.plant import ALWAYS_OPEN, FREE, Plant
from shoplab.models.ticks import NO_VALUE, Floats, Ints


class _Queues(NamedTuple):
    """Machine m has heap 2m for options with slack, and heap 2m + 1 for those without."""

    heaps: Heaps  # the last two: the events of this instant by number, and later ones by time
    keys: Floats  # (2, operations) in each kind of heap
    ranks: Ints  # (2, operations) of the keys, as the heaps compare them
    latest_start: Ints  # (operations,)
    least_duration: Ints  # (operations,)
    operation: Ints  # (options,)
    slope: float
    price: float
    thrift: int
    seen: Ints  # (shortlist, 2) a heap and an option
    picked: Ints  # (operations,)
    backlog: Ints  # (machines,)
    awake: Ints  # (machines,)
    starts: Ints  # (operations,)
    options: Ints  # (operations,)


def compiled_dispatch(
    plant: Plant, opening: Opening, priorities: Priorities
) -> tuple[Ints, Ints, Ints]:
    """The start and the option of every operation, and the completion of every job."""
    base, latest_start, slope, price, overdue, shortlist, thrift = priorities
    keys = np.array([base + slope * latest_start, base + (slope and overdue)], float)
    ranks = np.zeros(keys.shape, np.int64)
    for kind in (0, 1) if slope else (1,):
        ranks[kind, np.argsort(keys[kind], kind="stable")] = np.arange(len(base))
    loads = np.bincount(plant.option_machine, minlength=len(plant.first_row))
    queues = _Queues(
        heaps=new_heaps(np.append(np.repeat(loads, 2), [len(plant.release) + len(loads)] * 2)),
        keys=keys,
        ranks=ranks,
        latest_start=latest_start.copy(),  # writable, so the kernel has one signature
        least_duration=plant.least_duration,
        operation=plant.option_operation,
        slope=float(slope),
        price=float(price),
        thrift=int(thrift),
        seen=np.zeros((shortlist, 2), np.int64),
        picked=np.zeros_like(plant.job),
        backlog=np.zeros_like(loads),
        awake=np.zeros_like(loads),
        starts=plant.frozen_start.copy(),
        options=plant.frozen_option.copy(),
    )
    _simulate(plant, state := opening.copied(), queues)
    return queues.starts, queues.options, state.job_ready


@kernel
def _simulate(plant: Plant, state: Opening, queues: _Queues) -> None:
    heaps, count, now = queues.heaps, len(plant.job), 0
    present, future = len(heaps.size) - 2, len(heaps.size) - 1
    for job, operation in enumerate(state.next_operation):
        if operation < plant.first[job + 1] and not state.waits_for[job]:
            push(heaps, future, state.job_ready[job], operation)
    while heaps.size[present] or heaps.size[future]:
        if not heaps.size[present]:
            now = heaps.key[heaps.base[future]]
        while heaps.size[future] and heaps.key[heaps.base[future]] <= now:
            _, item = pop(heaps, future)
            push(heaps, present, item, item)
        _, item = pop(heaps, present)
        if item < count:
            option = _arrive(plant, state, queues, item, now)
        else:
            option = _choose(plant, state, queues, item - count, now)
        if option != FREE:
            _start(plant, state, queues, option)
            machine = item - count
            if machine >= 0 and heaps.size[2 * machine] + heaps.size[2 * machine + 1]:
                _wake(plant, state, queues, machine, now)


@inlined
def _arrive(plant: Plant, state: Opening, queues: _Queues, operation: int, now: int) -> int:
    """Join the queues; or return an option that needs no machine."""
    picked, stop = plant.option_first[operation], plant.option_first[operation + 1]
    options, best = range(picked, stop), NO_VALUE
    for option in options:
        if not plant.option_duration[option]:
            return option
        if len(options) > 1:
            promise = span_of(plant, state, plant.job[operation], option)[1]
            promise += queues.backlog[plant.option_machine[option]]
            promise += queues.thrift * plant.option_duration[option]
            if promise < best:
                best, picked = promise, option
    machine, duration = plant.option_machine[picked], plant.option_duration[picked]
    is_idle = not queues.backlog[machine] and state.machine_free[machine] <= now
    queues.picked[operation] = picked
    queues.backlog[machine] += duration
    kind = int(queues.slope == 0)
    for option in options:
        if option == picked or (not is_idle and plant.option_duration[option] <= duration):
            machine = plant.option_machine[option]
            push(queues.heaps, 2 * machine + kind, queues.ranks[kind, operation], option)
            _wake(plant, state, queues, machine, now)
    return FREE


@inlined
def _choose(plant: Plant, state: Opening, queues: _Queues, machine: int, now: int) -> int:
    queues.awake[machine] = False
    chosen, best, seen = FREE, np.inf, 0
    while seen < len(queues.seen):
        key, heap = _front(queues, machine, now)
        if heap < 0 or (seen and key >= best):
            break
        _, option = pop(queues.heaps, heap)
        operation, waste = queues.operation[option], 0
        if queues.price:
            waste = max(span_of(plant, state, plant.job[operation], option)[0] - now, 0)
            waste += plant.option_duration[option] - queues.least_duration[operation]
        if not seen or key + queues.price * waste < best:
            best, chosen = key + queues.price * waste, option
        queues.seen[seen, 0], queues.seen[seen, 1] = heap, option
        seen += 1
        if not waste:
            break
    for index in range(seen):
        heap, option = queues.seen[index, 0], queues.seen[index, 1]
        operation = queues.operation[option]
        if option != chosen:
            push(queues.heaps, heap, queues.ranks[heap & 1, operation], option)
        else:
            picked = queues.picked[operation]
            queues.backlog[plant.option_machine[picked]] -= plant.option_duration[picked]
    return chosen


@inlined
def _front(queues: _Queues, machine: int, now: int) -> tuple[float, int]:
    heaps, relaxed, urgent = queues.heaps, 2 * machine, 2 * machine + 1
    while heaps.size[relaxed]:
        one = queues.operation[heaps.item[heaps.base[relaxed]]]
        if queues.latest_start[one] > now and queues.options[one] == FREE:
            break
        push(heaps, urgent, queues.ranks[1, one], pop(heaps, relaxed)[1])
    while heaps.size[urgent]:
        other = queues.operation[heaps.item[heaps.base[urgent]]]
        if queues.options[other] == FREE:
            break
        pop(heaps, urgent)
    theirs = queues.keys[1, other] if heaps.size[urgent] else np.inf
    if heaps.size[relaxed]:
        ours = queues.keys[0, one] - queues.slope * now
        if not heaps.size[urgent] or ours < theirs or (ours == theirs and one < other):
            return ours, relaxed
    return theirs, urgent if heaps.size[urgent] else -1


@inlined
def _start(plant: Plant, state: Opening, queues: _Queues, option: int) -> None:
    operation, future = queues.operation[option], len(queues.heaps.size) - 1
    job = plant.job[operation]
    queues.starts[operation] = append(plant, state, operation, option)
    queues.options[operation] = option
    if operation + 1 < plant.first[job + 1]:
        push(queues.heaps, future, state.job_ready[job], operation + 1)
        return
    for index in range(plant.successor_first[job], plant.successor_first[job + 1]):
        successor = plant.successors[index]
        state.waits_for[successor] -= 1
        if not state.waits_for[successor]:
            push(queues.heaps, future, state.job_ready[successor], plant.first[successor])


@inlined
def _wake(plant: Plant, state: Opening, queues: _Queues, machine: int, now: int) -> None:
    if not queues.awake[machine]:
        queues.awake[machine] = True
        time, calendar = max(now, state.machine_free[machine]), plant.calendar_of[machine]
        if calendar != ALWAYS_OPEN:
            time = instant(plant.calendars, calendar, worked(plant.calendars, calendar, time))
        push(queues.heaps, len(queues.heaps.size) - 1, time, len(plant.job) + machine)
