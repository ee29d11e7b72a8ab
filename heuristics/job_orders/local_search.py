"""Iterated local search of a window on one machine, over all insertions of blocks and short swaps.

Where setups count, few moves are good. Rating them all finds those sooner than sampling does.
"""

import math

from shoplab.heuristics.job_orders.guide import ROUNDING, Guide
from shoplab.heuristics.job_orders.moves import (
    Move,
    Scratch,
    Window,
    cost_after,
    draw_move,
    keeps_precedences,
    make_move,
    window_cost,
)
from shoplab.heuristics.job_orders.problem import Problem
from shoplab.heuristics.job_orders.shifts import (
    Shifts,
    promising_insertions,
    promising_swaps,
    shifted_rise,
    tabulate,
)
from shoplab.heuristics.job_orders.timed_order import TimedOrder, retime
from shoplab.heuristics.job_orders.walk import Walk, keep_if_best
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.lanes import LANES, lane_count, lowest_lane
from shoplab.models.kernels.random import random_below, random_unit
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE, Floats

_LONGEST_SWAP = 2  # jobs in each block
_KICK = 3  # random moves at most: a descent undoes too few, and takes long after too many
# The filter on added setup tightens or widens after each descent, so that about so many moves per
# job of the window pass from each position. Fewer is faster, and misses more.
_RATED_PER_JOB, _FILTER_STEP = 0.3, 1.3
_WORK_PER_CALL = 3_000_000  # as in annealing.py


@kernel
def iterate(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    window: Window,
    scratch: Scratch,
    walk: Walk,
    shifts: Shifts,
    temperatures: Floats,
    goal: int,
) -> tuple[int, int]:
    """Like `anneal`. An iteration is a kick and a descent, and temperatures are in the mean rise
    from one local optimum to the next."""
    begin, end, work = window.begin, window.end, 0
    for done in range(len(temperatures)):
        if work > _WORK_PER_CALL or walk.best_value[0] <= goal or halted(walk.stop_flag):
            return done, work
        before = window_cost(problem, timed, window)
        copy_into(walk.accepted[begin:end], timed.order[begin:end])
        for _ in range(1 + random_below(walk.random, _KICK)):
            move = draw_move(window, walk.random)
            if keeps_precedences(problem, timed, move):
                make_move(timed, scratch, move)
                retime(problem, guide, timed, move[0], window.horizon)
        work += _descend(problem, guide, timed, window, scratch, walk, shifts)
        rise = window_cost(problem, timed, window) - before
        if rise > ROUNDING * (1 + before):
            walk.rises[0] += rise
            walk.rises[1] += 1
            temperature = temperatures[done] * walk.rises[0] / walk.rises[1]
            if rise > -temperature * math.log(1 - random_unit(walk.random)):
                copy_into(timed.order[begin:end], walk.accepted[begin:end])
                retime(problem, guide, timed, begin, window.horizon)
    return len(temperatures), work


@inlined
def _descend(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    window: Window,
    scratch: Scratch,
    walk: Walk,
    shifts: Shifts,
) -> int:
    """Make the best move from each position in turn, until none gains. Return the work done."""
    width, failures, work = window.end - window.begin, 0, 0
    a, surplus = random_below(walk.random, width - 1), 0.0
    while failures < width - 1 and not halted(walk.stop_flag):
        if not failures:
            tabulate(problem, guide, timed, window, shifts)
            keep_if_best(timed, window, walk, window_cost(problem, timed, window))
            work += width * width // 4
        a = a - 1 if a else width - 2
        move, rated = best_move_from(problem, guide, timed, window, scratch, shifts, a)
        failures, work = failures + 1, work + 4 * (width + rated)
        surplus += rated - _RATED_PER_JOB * width
        if move[3]:
            make_move(timed, scratch, move)
            retime(problem, guide, timed, move[0], window.horizon)
            failures = 0
    most = shifts.most_added_setup[0] * (1 / _FILTER_STEP if surplus > 0 else _FILTER_STEP)
    shifts.most_added_setup[0] = min(max(most, 0.5), NO_VALUE)
    return work


@inlined
def best_move_from(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    window: Window,
    scratch: Scratch,
    shifts: Shifts,
    a: int,
) -> tuple[Move, int]:
    """Among those that gain and whose first block begins at `a` of the window; else zeros.
    With it, the number of moves that had to be rated one by one."""
    begin, width = window.begin, window.end - window.begin
    current = window_cost(problem, timed, window)
    best, least, rated = (0, 0, 0, 0), -ROUNDING * (1 + current), 0
    for b in range(a + 1, width):
        # A length of 0 stands for insertions, whose second block reaches from b to the lane.
        for length in range(1 + _LONGEST_SWAP * (b - a <= _LONGEST_SWAP)):
            for first in range(b + 1, width + 1 - length, LANES):
                if length:
                    mask = promising_swaps(shifts, a, b, first, length, least)
                else:
                    mask = promising_insertions(shifts, a, b, first, least)
                mask &= (1 << min(width + 1 - length - first, LANES)) - 1
                rated += lane_count(mask)
                while mask:
                    d = first + lowest_lane(mask) + length
                    c, mask = d - length if length else b, mask & (mask - 1)
                    if shifted_rise(guide, window, shifts, (a, b, c, d)) >= least:
                        continue
                    move = begin + a, begin + b, begin + c, begin + d
                    if keeps_precedences(problem, timed, move):
                        cost, _ = cost_after(
                            problem, guide, timed, window, scratch, move, current, current + least
                        )
                        if cost - current < least:
                            best, least = move, cost - current
    return best, rated
