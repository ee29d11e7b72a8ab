"""A job shop on a grid of time slots, in which machines are paid for instead of shared."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Floats, Ints, Ticks


class Grid(NamedTuple):
    """Times are in slots, rounded down. Any schedule stays feasible when rounded like that."""

    first: Ints  # (jobs + 1,) as in `Ticks`
    machine: Ints  # (operations,) numbered without gaps
    length: Ints  # (operations,)
    head: Ints  # (operations,) the start if the job never waits
    lateness: Ints  # (jobs,) in ticks, if the job never waits, and rounded down with it
    unavoidable: Ints  # (jobs,) tardiness in ticks
    weight: Ints  # (jobs,)
    width: int  # ticks in a slot
    slots: int  # later ones are free of charge


class Tables(NamedTuple):
    """Scratch space for one job. A column is a total wait, in slots."""

    cost: Floats  # (slots + 1,) of the rest of the job, having waited at least that long
    goes: NDArray[np.bool_]  # (steps, slots + 1) whether it is best to wait no longer


def grid_of(ticks: Ticks, horizon: int, most_slots: int) -> Grid:
    unit = max(int(np.gcd.reduce(np.concatenate([ticks.duration, ticks.release]))), 1)
    width = unit * max(math.ceil(horizon / unit / most_slots), 1)
    length = ticks.duration // width
    before = np.cumsum(length) - length
    head = (ticks.release // width - before[ticks.first[:-1]])[ticks.job] + before
    return Grid(
        first=ticks.first.copy(),
        machine=np.unique(ticks.machine, return_inverse=True)[1],
        length=length,
        head=head,
        lateness=head[ticks.last] * width + ticks.duration[ticks.last] - ticks.due,
        unavoidable=ticks.least_tardiness,
        weight=ticks.weight.copy(),
        width=width,
        slots=horizon // width + 1,
    )


def new_tables(grid: Grid) -> Tables:
    steps = int(np.diff(grid.first).max())
    return Tables(np.zeros(grid.slots + 1), np.zeros((steps, grid.slots + 1), np.bool_))


@kernel
def cheapest_routes(grid: Grid, paid: Floats, tables: Tables, change: Floats) -> float:
    """Let each job pick its times alone, and return the total of tardiness and prices paid.

    `paid[machine, slot]` is the price of all the machine's earlier slots. `change`, of the same
    shape, gets 1 added where an operation starts and 1 taken where it ends.
    """
    total = 0.0
    for job in range(len(grid.weight)):
        first, stop = grid.first[job], grid.first[job + 1]
        waits = _longest_wait(grid, paid, job) + 1
        for wait in range(waits):
            tables.cost[wait] = _tardiness(grid, job, wait)
        for operation in range(stop - 1, first - 1, -1):
            _prepend(grid, paid, operation, tables.cost[:waits], tables.goes[operation - first])
        total += tables.cost[0]
        wait = 0
        for operation in range(first, stop):
            while not tables.goes[operation - first, wait]:
                wait += 1
            start, end = _span(grid, operation, wait)
            change[grid.machine[operation], start] += 1
            change[grid.machine[operation], end] -= 1
    return total


@inlined
def _longest_wait(grid: Grid, paid: Floats, job: int) -> int:
    """Beyond it all slots are free, or the tardiness alone costs more than not waiting at all."""
    longest = max(grid.slots - grid.head[grid.first[job]], 0)
    if not grid.weight[job]:
        return longest
    at_once = _tardiness(grid, job, 0)
    for operation in range(grid.first[job], grid.first[job + 1]):
        start, end = _span(grid, operation, 0)
        at_once += paid[grid.machine[operation], end] - paid[grid.machine[operation], start]
    return int(min((at_once / grid.weight[job] - grid.lateness[job]) / grid.width + 2, longest))


@inlined
def _prepend(
    grid: Grid, paid: Floats, operation: int, cost: Floats, goes: NDArray[np.bool_]
) -> None:
    prices, least = paid[grid.machine[operation]], math.inf
    for wait in range(len(cost) - 1, -1, -1):
        start, end = _span(grid, operation, wait)
        now = cost[np.uint64(wait)] + (prices[end] - prices[start])
        goes[np.uint64(wait)] = now <= least
        cost[np.uint64(wait)] = least = min(least, now)


@inlined
def _span(grid: Grid, operation: int, wait: int) -> tuple[np.uint64, np.uint64]:
    start = grid.head[np.uint64(operation)] + wait
    end = start + grid.length[np.uint64(operation)]
    return np.uint64(min(start, grid.slots)), np.uint64(min(end, grid.slots))


@inlined
def _tardiness(grid: Grid, job: int, wait: int) -> float:
    return float(grid.weight[job]) * max(
        grid.lateness[job] + wait * grid.width, grid.unavoidable[job]
    )
