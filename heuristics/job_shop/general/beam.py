"""Beam search over active schedules (Giffler and Thompson, 1960), guided by `Prices`.

A partial schedule is rated by its tardiness so far, plus what its jobs have yet to pay, plus the
price of the machine time that it has used or let pass.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.heap import Heaps, new_heaps, pop, push
from shoplab.heuristics.job_shop.general.prices import Prices, cost_from, interpolated
from shoplab.heuristics.job_shop.general.problem import Problem
from shoplab.models.kernels.arrays import copy_into, fill
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE, Floats, Ints

_RESOLUTION = 1024  # heap keys per unit of cost
_SLOTS_PER_NODE = 16  # fewer make unlike nodes pass for twins


class Guide(NamedTuple):
    delay: float  # how long a machine may wait: 0 in non-delay schedules, 1 in all active ones
    margin: float  # how much dearer to its job than the cheapest a start may be


class Beam(NamedTuple):
    """Two levels of nodes take turns in the first four arrays."""

    next_node: NDArray[np.int32]  # (2, width, jobs) an operation, or the job's sentinel
    ready: Ints  # (2, width, jobs + machines)
    signature: Ints  # (2, width) of the set of operations placed
    parent: NDArray[np.int32]  # (levels, width)
    placed: NDArray[np.int32]  # (levels, width)
    children: Heaps  # by rating; an item is a parent times the jobs, plus a job
    is_taken: NDArray[np.bool_]  # by signature
    marks: Ints  # (operations,) random bits
    start: Ints  # (jobs,) the remaining arrays are scratch
    cost: Floats  # (jobs,)
    rivals: Ints  # (jobs,)
    surcharge: Floats  # (jobs,)
    earliest: Ints  # (machines,)


def new_beam(problem: Problem, width: int, rng: np.random.Generator) -> Beam:
    jobs, machines, levels = len(problem.ready), problem.n_machines, len(problem.listed)
    beam = Beam(
        np.zeros((2, width, jobs), np.int32),
        np.zeros((2, width, jobs + machines), np.int64),
        np.zeros((2, width), np.int64),
        *np.zeros((2, levels, width), np.int32),
        new_heaps(np.array([width * jobs])),
        np.zeros(1 << (_SLOTS_PER_NODE * width).bit_length(), np.bool_),
        rng.integers(NO_VALUE, size=problem.n_operations),
        *(np.zeros(jobs, kind) for kind in (np.int64, float, np.int64, float)),
        np.zeros(machines, np.int64),
    )
    beam.next_node[0, 0] = problem.following[problem.n_operations :]
    beam.ready[0, 0, :jobs] = problem.ready
    return beam


@kernel
def search_beam(
    problem: Problem, prices: Prices, guide: Guide, beam: Beam, turns: Ints, stop_flag: Ints
) -> bool:
    """Give each operation its turn in the best schedule found. Return False if halted first."""
    count = 1
    for level in range(len(beam.parent)):
        if halted(stop_flag):
            return False
        for node in range(count):
            _branch(problem, prices, guide, beam, level & 1, node)
        count = _select(problem, beam, level)
    node = 0
    for level in range(len(beam.parent) - 1, -1, -1):
        turns[beam.placed[level, node]], node = level, beam.parent[level, node]
    return True


@inlined
def _branch(
    problem: Problem, prices: Prices, guide: Guide, beam: Beam, side: int, node: int
) -> None:
    """Rate the operations that could go next on the machine where one can end soonest."""
    next_node, ready = beam.next_node[side, node], beam.ready[side, node]
    jobs, scale, free = len(next_node), prices.per_tick, ready[len(next_node) :]
    rating, soonest, machine = 0.0, NO_VALUE, 0
    fill(beam.earliest, NO_VALUE)
    for job, operation in enumerate(next_node):
        start = ready[job]
        if operation < len(beam.marks):
            on = problem.machine[operation]
            start = max(start, free[on])
            beam.earliest[on] = min(beam.earliest[on], start)
            if start + problem.duration[operation] < soonest:
                soonest, machine = start + problem.duration[operation], int(on)
        beam.start[job], beam.cost[job] = start, cost_from(prices, operation, start * scale)
        rating += beam.cost[job]
    for other in range(len(free)):
        if other != machine:
            time = max(free[other], min(soonest, beam.earliest[other]))
            rating += interpolated(prices.paid, other, time * scale)
    latest = beam.earliest[machine] + guide.delay * (soonest - beam.earliest[machine])
    rivals, cheapest = 0, np.inf
    for job, operation in enumerate(next_node):
        start = beam.start[job]
        if start < soonest and operation < len(beam.marks) and problem.machine[operation] == machine:
            rating -= beam.cost[job]
            surcharge = _cost_of_going(problem, prices, free, operation, start) - beam.cost[job]
            surcharge -= interpolated(prices.paid, machine, start * scale)
            beam.rivals[rivals], beam.surcharge[job] = job, surcharge if start <= latest else np.inf
            rivals, cheapest = rivals + 1, min(cheapest, beam.surcharge[job])
    for job in beam.rivals[:rivals]:
        if beam.surcharge[job] <= cheapest + guide.margin:
            operation, start = next_node[job], beam.start[job]
            total = rating + _cost_of_going(problem, prices, free, operation, start)
            end = (start + problem.duration[operation]) * scale
            for rival in beam.rivals[:rivals]:
                if rival != job:
                    total += interpolated(prices.cost_to_go, next_node[rival], end)
            push(beam.children, side & 0, int(total * _RESOLUTION), node * jobs + job)


@inlined
def _cost_of_going(problem: Problem, prices: Prices, free: Ints, operation: int, start: int) -> float:
    """The price of the machine up to the operation's end, and all that its job pays after that."""
    end, following = start + problem.duration[operation], problem.following[operation]
    paid = interpolated(prices.paid, problem.machine[operation], end * prices.per_tick)
    if following < len(prices.cost_to_go):
        end = max(end, free[problem.machine[following]])
    return paid + cost_from(prices, following, end * prices.per_tick)


@inlined
def _select(problem: Problem, beam: Beam, level: int) -> int:
    """Make the next level of the best children, one for each set of operations placed."""
    old, new, jobs, count = level & 1, 1 - (level & 1), len(problem.ready), 0
    fill(beam.is_taken, False)
    while beam.children.size[0] and count < beam.parent.shape[1]:
        parent, job = divmod(pop(beam.children, level & 0)[1], jobs)
        operation = beam.next_node[old, parent, job]
        signature = beam.signature[old, parent] ^ beam.marks[operation]
        slot = signature & (len(beam.is_taken) - 1)
        if beam.is_taken[slot]:
            continue
        beam.is_taken[slot], beam.signature[new, count] = True, signature
        beam.parent[level, count], beam.placed[level, count] = parent, operation
        ready, machine = beam.ready[new, count], jobs + problem.machine[operation]
        copy_into(ready, beam.ready[old, parent])
        copy_into(beam.next_node[new, count], beam.next_node[old, parent])
        ready[job] = ready[machine] = max(ready[job], ready[machine]) + problem.duration[operation]
        beam.next_node[new, count, job] = problem.following[operation]
        count += 1
    beam.children.size[0] = 0
    return count
