"""Simulated annealing of a window of a job order: the compiled part."""

import math

from shoplab.heuristics.job_orders.guide import Guide
from shoplab.heuristics.job_orders.moves import (
    Scratch,
    Window,
    cost_after,
    draw_move,
    keeps_precedences,
    make_move,
    tangent_rise,
    window_cost,
)
from shoplab.heuristics.job_orders.problem import Problem
from shoplab.heuristics.job_orders.timed_order import (
    TimedOrder,
    retime,
)
from shoplab.heuristics.job_orders.walk import Walk, keep_if_best
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import random_unit
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Floats

MOVES = 256  # tried in an iteration
_MOVES_PER_DRAW = 8  # that share a random tolerance, whose logarithm costs more than most moves
_WORK_PER_CALL = 3_000_000  # operations timed and moves drawn: some milliseconds


@kernel
def anneal(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    window: Window,
    scratch: Scratch,
    walk: Walk,
    temperatures: Floats,
    goal: int,
) -> tuple[int, int]:
    """Do one iteration per temperature, or fewer. Return how many, and the work done."""
    machines, work = len(window.prices), 0
    filters = window.uses_tangent and machines == 1
    current = window_cost(problem, timed, window)
    for done in range(len(temperatures)):
        if work > _WORK_PER_CALL or walk.best_value[0] <= goal:
            return done, work
        work, tolerance = work + MOVES, 0.0
        for tried in range(MOVES):
            if tried % _MOVES_PER_DRAW == 0:
                if halted(walk.stop_flag):
                    return done, work
                tolerance = -temperatures[done] * math.log(1 - random_unit(walk.random))
            move = draw_move(window, walk.random)
            if filters and tangent_rise(problem, timed, window, move) > tolerance:
                continue
            if not keeps_precedences(problem, timed, move):
                continue
            limit = current + tolerance
            cost, jobs = cost_after(problem, guide, timed, window, scratch, move, current, limit)
            work += jobs * machines
            if cost <= limit:
                make_move(timed, scratch, move)
                retime(problem, guide, timed, move[0], window.horizon)
                work += (window.horizon - move[0]) * machines
                current = window_cost(problem, timed, window)
                keep_if_best(timed, window, walk, current)
    return len(temperatures), work


@kernel
def sample_rises(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    window: Window,
    scratch: Scratch,
    walk: Walk,
    rises: Floats,
) -> None:
    """What some random moves would add to the cost; 0 for those that break a precedence."""
    current = window_cost(problem, timed, window)
    for index in range(len(rises)):
        move, cost = draw_move(window, walk.random), current
        if keeps_precedences(problem, timed, move) and not halted(walk.stop_flag):
            cost, _ = cost_after(problem, guide, timed, window, scratch, move, current, math.inf)
        rises[index] = cost - current
