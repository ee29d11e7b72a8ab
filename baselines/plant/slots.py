"""A shop with rules on a grid of time slots, in which machines are paid for instead of shared.

Times are rounded down, which keeps any schedule feasible. A job also chooses its machines, and pays
for the slots from its least setup to its end, pauses included.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.baselines.plant.capacity import finish_of
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.models.criterion import Criterion
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.timing import job_cost
from shoplab.models.ticks import Floats, Ints


class Grid(NamedTuple):
    """Times are in slots, unless they are said to be in ticks."""

    first: Ints  # (jobs,) the first free operation
    stop: Ints  # (jobs,) past the last
    completion: Ints  # (jobs,) the earliest, in ticks
    head: Ints  # (operations,) the earliest start, and at most `slots`
    lag: Ints  # (operations,)
    tail: Ints  # (operations,) in ticks
    option_first: Ints  # (operations + 1,)
    machine: Ints  # (options,) numbered without gaps
    setup: Ints  # (options,)
    end: NDArray[np.int32]  # (options, slots + 1) for each start
    width: int  # ticks in a slot
    slots: int  # later ones are free of charge


class Tables(NamedTuple):
    """Scratch space for one job: (steps, slots + 1), for a step that is ready in a slot."""

    cost: Floats  # of this step and the rest of the job
    option: NDArray[np.int32]  # the best to take at once, or -1 if it is better to wait


def grid_of(work: FreeWork, horizon: int, most_slots: int) -> Grid:
    plant, width = work.plant, max(math.ceil(horizon / most_slots), 1)
    slots = horizon // width + 1
    times, end = np.arange(slots + 1) * width, np.empty((len(work.operation), slots + 1), np.int32)
    for machine in np.unique(plant.option_machine).tolist():
        options = np.flatnonzero(plant.option_machine == machine)
        durations, row = np.unique(plant.option_duration[options], return_inverse=True)
        ends = finish_of(work.instance.working_times.get(machine), times, durations[:, None])
        end[options] = np.minimum(ends // width, np.iinfo(np.int32).max)[row]
    return Grid(
        first=plant.first[1:] - np.add.reduceat(work.is_free, plant.first[:-1], dtype=np.int64),
        stop=plant.first[1:].copy(),
        completion=work.earliest.completions,
        head=np.minimum(work.earliest.starts // width, slots),
        lag=plant.lag // width,
        tail=work.tails,
        option_first=plant.option_first.copy(),
        machine=np.unique(plant.option_machine, return_inverse=True)[1],
        setup=work.setup_between // width,
        end=end,
        width=width,
        slots=slots,
    )


def new_tables(grid: Grid) -> Tables:
    shape = int((grid.stop - grid.first).max()), grid.slots + 1
    return Tables(np.zeros(shape), np.zeros(shape, np.int32))


@kernel
def cheapest_routes(
    grid: Grid, criterion: Criterion, paid: Floats, tables: Tables, change: Floats
) -> float:
    """Let each job pick its machines and times alone, and return the total of costs and prices.

    `paid[machine, slot]` is the price of all the machine's earlier slots. `change`, of the same
    shape, gets 1 added where an operation starts and 1 taken where it ends.
    """
    total = 0.0
    for job in range(len(grid.first)):
        first, stop = grid.first[job], grid.stop[job]
        if first == stop:
            total += job_cost(criterion, job, grid.completion[job])
            continue
        for operation in range(stop - 1, first - 1, -1):
            _prepend(grid, criterion, paid, tables, job, operation)
        slot = grid.head[first]
        total += tables.cost[0, slot]
        for operation in range(first, stop):
            slot = max(slot, grid.head[operation])
            if slot > grid.slots:
                break
            while tables.option[operation - first, slot] < 0:
                slot += 1
            option = tables.option[operation - first, slot]
            change[grid.machine[option], _begin(grid, slot, grid.setup[option])] += 1
            change[grid.machine[option], min(grid.end[option, slot], grid.slots)] -= 1
            slot = grid.end[option, slot] + grid.lag[operation]
    return total


@inlined
def _prepend(
    grid: Grid, criterion: Criterion, paid: Floats, tables: Tables, job: int, operation: int
) -> None:
    step, is_last = operation - grid.first[job], operation + 1 == grid.stop[job]
    head, lag, tail = grid.head[operation], grid.lag[operation], grid.tail[operation]
    cost, choice = tables.cost[step], tables.option[step]
    rest = tables.cost[step + (not is_last)]
    next_head = grid.head[operation + (not is_last)]
    for slot in range(head, grid.slots + 1):
        cost[slot] = math.inf
    for option in range(grid.option_first[operation], grid.option_first[operation + 1]):
        prices, ends, setup = paid[grid.machine[option]], grid.end[option], grid.setup[option]
        for slot in range(head, grid.slots + 1):
            at, end = np.uint64(slot), int(ends[np.uint64(slot)])
            now = prices[np.uint64(min(end, grid.slots))] - prices[_begin(grid, slot, setup)]
            if is_last or end + lag > grid.slots:
                now += job_cost(criterion, job, max(end * grid.width + tail, grid.completion[job]))
            else:
                now += rest[np.uint64(max(end + lag, next_head))]
            if now < cost[at]:
                cost[at], choice[at] = now, option
    for slot in range(grid.slots - 1, head - 1, -1):
        if cost[slot + 1] < cost[slot]:
            cost[slot], choice[slot] = cost[slot + 1], -1


@inlined
def _begin(grid: Grid, start: int, setup: int) -> np.uint64:
    """The last slot stands for any later start too, whose setup may be free of charge."""
    return np.uint64(max(start - setup, 0) if start < grid.slots else start)
