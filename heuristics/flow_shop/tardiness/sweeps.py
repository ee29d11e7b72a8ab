"""The tardiness of 32 neighbouring job orders at once, one order per lane.

The orders differ only in a window of positions. There each lane picks its own job's durations;
after it, all lanes append the same jobs to their different fronts.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.timed_order import LENGTH, Line, time_up_to
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.lanes import (
    LANES,
    Vector,
    aligned_zeros,
    blend,
    load,
    maximum,
    spread,
    store,
)


class Sweep(NamedTuple):
    """A shop in the narrowest types that hold its times and its costs, and one thread's scratch."""

    duration: NDArray[Any]  # (jobs, machines)
    release: NDArray[Any]  # (jobs,)
    due: NDArray[Any]  # (jobs,) from 0 to the horizon; see `without_sunk_cost`
    weight: NDArray[Any]  # (jobs,) in the type of costs
    skips: bool  # whether any duration is 0
    fronts: NDArray[Any]  # (machines, LANES)
    column: NDArray[Any]  # (machines + 2, LANES) one job per lane: durations, release, due date
    costs: NDArray[Any]  # (LANES,) the result of a sweep


def horizon_of(shop: FlowShop) -> int:
    """No order ends later: each operation of a path is its first of that job or on that machine."""
    longest = int(shop.duration.max(axis=0).sum()) + int(shop.duration.max(axis=1).sum())
    return int(shop.release.max()) + min(longest, int(shop.duration.sum()))


def without_sunk_cost(shop: FlowShop) -> tuple[FlowShop, int]:
    """The shop with due dates from 0 to the horizon, and the cost that this takes off any order."""
    sunk = int(shop.weight @ np.maximum(-shop.due, 0)) if shop.tardiness else 0
    return shop._replace(due=np.clip(shop.due, 0, horizon_of(shop))), sunk


def sweep_for(shop: FlowShop) -> Sweep:
    """`shop` comes from `without_sunk_cost`."""
    horizon, machines = horizon_of(shop), shop.duration.shape[1]
    worst = int(shop.weight @ (horizon - shop.due))
    time: type[np.integer[Any]] = np.uint16 if horizon < 2**16 else np.uint32
    cost: type[np.integer[Any]] = np.int32 if time is np.uint16 and worst < 2**31 else np.int64
    if horizon >= 2**32:
        time = np.uint64
    return Sweep(
        shop.duration.astype(time),
        shop.release.astype(time),
        shop.due.astype(time),
        shop.weight.astype(cost),
        not shop.duration.all(),
        aligned_zeros((machines, LANES), time),
        aligned_zeros((machines + 2, LANES), time),
        aligned_zeros((LANES,), cost),
    )


@subroutine
def sweep_insertions(shop: FlowShop, line: Line, sweep: Sweep, job: int, begin: int) -> int:
    """Cost the line with `job` inserted at `begin + lane`. Return the mask of lanes that exist."""
    order, length = line.order, line.marks[LENGTH]
    lanes = min(LANES, length + 1 - begin)
    costs = _start(shop, line, sweep, begin)
    for lane in range(lanes):
        position, here = begin + lane, 1 << lane
        # Lower lanes have inserted the job already, so they are one behind in the line.
        behind, ahead = order[max(position - 1, 0)], order[min(position, len(order) - 1)]
        costs += _append_mixed(sweep, ahead, (here - 1, behind), (here, job))
    store(sweep.costs, 0, _append_all(sweep, order[begin + lanes - 1 : length], costs))
    return (1 << lanes) - 1


@subroutine
def sweep_swaps(shop: FlowShop, line: Line, sweep: Sweep, pivot: int, begin: int) -> int:
    """Cost the line with positions `pivot` and `begin + lane` swapped; return the lanes' mask."""
    order, length = line.order, line.marks[LENGTH]
    end = min(begin + LANES, length)
    costs = _start(shop, line, sweep, min(begin, pivot))
    for position in range(min(begin, pivot), max(end, pivot + 1)):
        if position == pivot:
            costs += _append_each(sweep, order[begin:end])
        else:
            here = 1 << (position - begin) if begin <= position < end else 0
            partner = (here, order[pivot])
            costs += _append_mixed(sweep, order[position], partner, partner)
    store(sweep.costs, 0, _append_all(sweep, order[max(end, pivot + 1) : length], costs))
    return (1 << (end - begin)) - 1


@inlined
def _start(shop: FlowShop, line: Line, sweep: Sweep, position: int) -> Vector:
    """Put all lanes at this position of the line, and return their costs."""
    cost = time_up_to(shop, line, position)
    for machine in range(len(sweep.fronts)):
        store(sweep.fronts[machine], 0, spread(line.fronts[position, machine], sweep.fronts))
    return spread(cost, sweep.costs)


@inlined
def process(ready: Vector, free: Vector, duration: Vector, skips: bool) -> tuple[Vector, Vector]:
    """When the job is ready, and when the machine is free, after one operation."""
    end = maximum(ready, free) + duration
    if skips:
        return blend(duration == 0, ready, end), blend(duration == 0, free, end)
    return end, end


@inlined
def _tardiness(completion: Vector, due: Any, weight: Vector) -> Vector:
    return weight * (maximum(completion, due) - due)


@inlined
def _mixed(values: NDArray[Any], job: int, one: tuple[int, int], other: tuple[int, int]) -> Vector:
    usual = spread(values[np.uint64(job)], values)
    usual = blend(one[0], values[np.uint64(one[1])], usual)
    return blend(other[0], values[np.uint64(other[1])], usual)


@inlined
def _append_mixed(sweep: Sweep, job: int, one: tuple[int, int], other: tuple[int, int]) -> Vector:
    """Append `job`, save in the lanes of two (mask, job) pairs. Return the added costs."""
    ready = _mixed(sweep.release, job, one, other)
    usual, first, second = sweep.duration[job], sweep.duration[one[1]], sweep.duration[other[1]]
    for machine in range(len(sweep.fronts)):
        duration = blend(one[0], first[machine], spread(usual[machine], usual))
        duration = blend(other[0], second[machine], duration)
        ready, free = process(ready, load(sweep.fronts[machine], 0), duration, sweep.skips)
        store(sweep.fronts[machine], 0, free)
    due, weight = _mixed(sweep.due, job, one, other), _mixed(sweep.weight, job, one, other)
    return _tardiness(ready, due, weight)


@inlined
def _append_each(sweep: Sweep, jobs: NDArray[Any]) -> Vector:
    """Append a job of its own in each lane. Return the added costs."""
    column, machines = sweep.column, len(sweep.fronts)
    for lane in range(len(jobs)):
        job = jobs[lane]
        for machine in range(machines):
            column[machine, lane] = sweep.duration[job, machine]
        column[machines, lane], column[machines + 1, lane] = sweep.release[job], sweep.due[job]
        sweep.costs[lane] = sweep.weight[job]
    ready = load(column[machines], 0)
    for machine in range(machines):
        free, duration = load(sweep.fronts[machine], 0), load(column[machine], 0)
        ready, free = process(ready, free, duration, sweep.skips)
        store(sweep.fronts[machine], 0, free)
    return _tardiness(ready, load(column[machines + 1], 0), load(sweep.costs, 0))


@inlined
def _append_all(sweep: Sweep, jobs: NDArray[Any], costs: Vector) -> Vector:
    """Append the same jobs in every lane; two per pass, since storing the fronts is slow."""
    for index in range(0, len(jobs), 2):
        first, second = jobs[index], jobs[min(index + 1, len(jobs) - 1)]
        times, next_times = sweep.duration[first], sweep.duration[second]
        ready, next_ready = (
            spread(sweep.release[first], times),
            spread(sweep.release[second], times),
        )
        for machine in range(len(sweep.fronts)):
            free = load(sweep.fronts[machine], 0)
            ready, free = process(ready, free, spread(times[machine], times), sweep.skips)
            duration = spread(next_times[machine], times)
            next_ready, free = process(next_ready, free, duration, sweep.skips)
            store(sweep.fronts[machine], 0, free)
        costs += _tardiness(ready, sweep.due[first], spread(sweep.weight[first], costs))
        if index + 1 < len(jobs):
            costs += _tardiness(next_ready, sweep.due[second], spread(sweep.weight[second], costs))
    return costs
