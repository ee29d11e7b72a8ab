"""Taillard's acceleration: the makespan of all insertions of a job, from fronts and tails."""

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.timed_order import LENGTH, SETTLED, Line, time_up_to
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.ticks import NO_VALUE, Ints


def tails_for(shop: FlowShop) -> Ints:
    jobs, machines = shop.duration.shape
    return np.zeros((jobs + 1, machines), np.int64)


@inlined
def prepend_job(shop: FlowShop, job: int, before: Ints, after: Ints) -> int:
    """The mirror of `append_job`, on tails. Return the earliest end of what starts with the job."""
    rest = 0
    for step in range(len(before)):
        machine = np.uint64(len(before) - 1 - step)
        tail, duration = before[machine], shop.duration[job, machine]
        if duration:
            tail = rest = max(rest, tail) + duration
        after[machine] = tail
    return shop.release[job] + rest


@subroutine
def shortest_insertion(shop: FlowShop, line: Line, tails: Ints, job: int) -> tuple[int, int]:
    """The first position at which `job` gives the least makespan, and that makespan.

    Row k of `tails` is for the last k jobs: the time from their first use of a machine to the end.
    """
    length = line.marks[LENGTH]
    time_up_to(shop, line, length)
    for count in range(line.marks[SETTLED], length):
        last = line.order[length - 1 - count]
        prepend_job(shop, last, tails[count], tails[count + 1])
    line.marks[SETTLED] = length
    best, least = 0, NO_VALUE
    for position in range(length + 1):
        front, tail = line.fronts[position], tails[length - position]
        ready = shop.release[job]
        # Paths that avoid the job are no longer than the line is without it.
        makespan = max(line.costs[length], ready)
        for machine in range(len(front)):
            duration = shop.duration[job, machine]
            if duration:
                ready = max(ready, front[machine]) + duration
                makespan = max(makespan, ready + tail[machine])
        if makespan < least:
            best, least = position, makespan
    return best, least
