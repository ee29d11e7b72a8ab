"""The one kind of move: two blocks of consecutive jobs change places.

A move (a, b, c, d) exchanges the positions [a, b) with [c, d). Where b = c, it is the insertion of
a block further on or further back.
"""

import math
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_orders.guide import Guide, guide_cost
from shoplab.heuristics.job_orders.problem import FREE_AT, SETUP_ROW, Problem, append_job
from shoplab.heuristics.job_orders.timed_order import (
    LAST_END,
    LAST_ROW,
    NEXT_COLUMN,
    NEXT_START,
    TimedOrder,
    priced_front,
)
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.lanes import aligned_zeros
from shoplab.models.kernels.random import RandomState, random_bits
from shoplab.models.ticks import NO_VALUE, Floats, Ints

Move = tuple[int, int, int, int]

SHAPES = 4096  # rows of a table of move shapes


class Window(NamedTuple):
    """The positions from `begin` up to `end` may change, and are timed up to `horizon`.

    The jobs after that are stood in for by a price for each tick of each machine's time.
    """

    begin: int
    end: int
    horizon: int
    prices: Floats  # (machines,)
    total_price: float
    shapes: Ints  # (SHAPES, 3) b - a, c - a and d - a of the moves to draw from
    # Whether moves are rejected by the guide's tangent. That loses nothing if the guide is convex
    # and each delay is passed on in full, as it is without release dates and calendars.
    uses_tangent: bool


class Scratch(NamedTuple):
    front: Ints  # (machines, 3)
    starts: Ints  # (machines,)
    jobs: Ints  # (jobs,)
    completions: Ints  # (jobs,)


def scratch_for(problem: Problem) -> Scratch:
    jobs, machines, _ = problem.operations.shape
    shapes = (machines, 3), (machines,), (jobs,), (jobs,)
    return Scratch(*(aligned_zeros(shape, np.int64) for shape in shapes))


@inlined
def window_cost(problem: Problem, timed: TimedOrder, window: Window) -> float:
    beyond = priced_front(problem, timed.fronts[window.horizon], window.prices)
    return timed.costs[window.horizon] + beyond


@inlined
def draw_move(window: Window, random: RandomState) -> Move:
    bits = np.int64(random_bits(random) >> np.uint64(1))
    shape = window.shapes[bits & (SHAPES - 1)]
    a = window.begin + ((bits >> 32) * (window.end - window.begin - shape[2] + 1) >> 31)
    return a, a + shape[0], a + shape[1], a + shape[2]


@inlined
def keeps_precedences(problem: Problem, timed: TimedOrder, move: Move) -> bool:
    a, b, c, d = move
    if not len(problem.successors):
        return True
    for job in timed.order[a:b]:
        for arc in range(problem.successor_first[job], problem.successor_first[job + 1]):
            if b <= timed.position[problem.successors[arc]] < d:
                return False
    for job in timed.order[c:d]:
        for arc in range(problem.predecessor_first[job], problem.predecessor_first[job + 1]):
            if b <= timed.position[problem.predecessors[arc]] < c:
                return False
    return True


@inlined
def tangent_rise(problem: Problem, timed: TimedOrder, window: Window, move: Move) -> float:
    """On one machine, in constant time: each block's shift times the slope of its jobs."""
    a, b, c, d = np.uint64(move[0]), np.uint64(move[1]), np.uint64(move[2]), np.uint64(move[3])
    slopes = timed.slopes
    shift = _added_shift(problem, timed, a, c)
    rise, gap = shift * (slopes[d] - slopes[c]), d
    if b < c:
        shift += _added_shift(problem, timed, d, b)
        rise, gap = rise + shift * (slopes[c] - slopes[b]), c
    shift += _added_shift(problem, timed, gap, a)
    rise += shift * (slopes[b] - slopes[a])
    shift += _added_shift(problem, timed, b, d)
    return rise + shift * (slopes[np.uint64(window.horizon)] - slopes[d] + window.total_price)


@inlined
def _added_shift(problem: Problem, timed: TimedOrder, gap: np.uint64, position: np.uint64) -> int:
    """How much more the job at `position` shifts than the one before `gap`, if it follows that."""
    links = timed.links
    setup = problem.setup_times[np.uint64(links[gap, LAST_ROW] + links[position, NEXT_COLUMN])]
    return links[gap, LAST_END] + setup - links[position, NEXT_START]


@inlined
def cost_after(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    window: Window,
    scratch: Scratch,
    move: Move,
    current: float,
    limit: float,
) -> tuple[float, int]:
    """The window's cost after the move, or infinity if above `limit`; and the jobs timed."""
    a, d = move[0], move[3]
    cost, front = timed.costs[a], timed.fronts[a]
    if problem.waits_for_predecessors:
        _copy_earlier_completions(problem, timed, scratch, a, window.horizon)
    for here in range(a, window.horizon):
        job = timed.order[_origin(move, here)]
        completion = append_job(
            problem, job, front, scratch.front, scratch.completions, scratch.starts
        )
        front, scratch.completions[job] = scratch.front, completion
        cost += guide_cost(guide, job, completion)
        least = cost
        if here >= d and not problem.waits_for_predecessors:
            low, high = _shifts(front, timed.fronts[here + 1])
            unshifted = cost + current - timed.costs[here + 1]
            if low == high == 0:
                return unshifted if unshifted <= limit else math.inf, here + 1 - a
            if window.uses_tangent and low > -NO_VALUE:
                slope = timed.slopes[window.horizon] - timed.slopes[here + 1] + window.total_price
                least = unshifted + low * slope
            elif low >= 0:
                least = unshifted
        if least > limit:
            return math.inf, here + 1 - a
    cost += priced_front(problem, front, window.prices)
    return cost if cost <= limit else math.inf, window.horizon - a


@inlined
def _copy_earlier_completions(
    problem: Problem, timed: TimedOrder, scratch: Scratch, begin: int, end: int
) -> None:
    for job in timed.order[begin:end]:
        for arc in range(problem.predecessor_first[job], problem.predecessor_first[job + 1]):
            other = problem.predecessors[arc]
            scratch.completions[other] = timed.completions[other]


@inlined
def _shifts(front: Ints, old: Ints) -> tuple[int, int]:
    """The least and the most by which a machine is later than it was, if set up as it was."""
    low, high = NO_VALUE, -NO_VALUE
    for machine in range(len(front)):
        if front[machine, SETUP_ROW] != old[machine, SETUP_ROW]:
            return -NO_VALUE, NO_VALUE
        shift = front[machine, FREE_AT] - old[machine, FREE_AT]
        low, high = min(low, shift), max(high, shift)
    return low, high


@inlined
def _origin(move: Move, position: int) -> int:
    """Where the job stands that the move brings to this position, from a on."""
    a, b, c, d = move
    if position >= d:
        return position
    if position < a + d - c:
        return position + c - a
    return position + b - a - d + c if position < a + d - b else position + b - d


@inlined
def make_move(timed: TimedOrder, scratch: Scratch, move: Move) -> None:
    """Change the order, which must then be timed again from a on."""
    for position in range(move[0], move[3]):
        scratch.jobs[position] = timed.order[_origin(move, position)]
    for position in range(move[0], move[3]):
        timed.order[position] = scratch.jobs[position]
