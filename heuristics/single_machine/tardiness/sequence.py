"""An order of the jobs on one machine with its times and costs, and the three moves on it."""

from typing import NamedTuple

import numpy as np

from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.ticks import Ints, Ticks

# A move rearranges the positions from `first` to `last`, both included.
NO_MOVE = 0
POSTPONE = 1  # the first job goes behind the last
ADVANCE = 2  # the last job goes before the first
SWAP = 3  # the two change places


class TimedSequence(NamedTuple):
    """Jobs of positive duration. Arrays go by position, so that scans read memory in order."""

    by_job: Ints  # (all jobs, 4) duration, release, due, weight
    job: Ints  # (positions,) and so are the next five
    duration: Ints
    release: Ints
    due: Ints
    weight: Ints
    cost: Ints
    free: Ints  # (positions + 1,) when the jobs before a position have ended


def sequence_of(ticks: Ticks, order: Ints) -> TimedSequence:
    by_job = np.column_stack([ticks.duration, ticks.release, ticks.due, ticks.weight])
    duration, release, due, weight = np.array(by_job[order].T, order="C")
    free = np.append(release.min(), ends_in_order(duration, release))
    cost = weight * np.maximum(free[1:] - due, 0)
    return TimedSequence(by_job, order.copy(), duration, release, due, weight, cost, free)


def ends_in_order(duration: Ints, release: Ints) -> Ints:
    work = np.cumsum(duration)
    return work + np.maximum.accumulate(release - (work - duration))


@inlined
def cost_at(sequence: TimedSequence, position: int, end: int) -> int:
    """The cost of the job at `position`, were it to end at `end`."""
    at = np.uint64(position)  # unsigned, which spares the test for a negative index
    return sequence.weight[at] * max(end - sequence.due[at], 0)


@inlined
def change_at(sequence: TimedSequence, position: int, end: int) -> int:
    return cost_at(sequence, position, end) - sequence.cost[np.uint64(position)]


@inlined
def end_after(sequence: TimedSequence, position: int, free: int) -> int:
    """When the job at `position` ends on a machine that is free from `free` on."""
    at = np.uint64(position)
    return max(free, sequence.release[at]) + sequence.duration[at]


@subroutine
def rearrange(order: Ints, move: int, first: int, last: int) -> None:
    if move == SWAP:
        order[first], order[last] = order[last], order[first]
    elif move == POSTPONE:
        move_item(order, first, last)
    elif move == ADVANCE:
        move_item(order, last, first)


@subroutine
def retime(sequence: TimedSequence, first: int, last: int) -> int:
    """Catch up with a change of `job` from `first` to `last`, and return the change in cost."""
    change = 0
    for position in range(first, len(sequence.job)):
        job = sequence.job[position]
        sequence.duration[position] = sequence.by_job[job, 0]
        sequence.release[position] = sequence.by_job[job, 1]
        sequence.due[position] = sequence.by_job[job, 2]
        sequence.weight[position] = sequence.by_job[job, 3]
        end = end_after(sequence, position, sequence.free[position])
        cost = cost_at(sequence, position, end)
        change += cost - sequence.cost[position]
        sequence.cost[position] = cost
        if position >= last and end == sequence.free[position + 1]:
            break
        sequence.free[position + 1] = end
    return change
