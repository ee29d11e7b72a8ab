"""The two kernels that drive a walk. Each takes a few steps, and goes on where it left off."""

from shoplab.heuristics.single_machine.tardiness.independent_moves import Table, make_best_moves
from shoplab.heuristics.single_machine.tardiness.job_moves import best_move_of
from shoplab.heuristics.single_machine.tardiness.sequence import rearrange, retime
from shoplab.heuristics.single_machine.tardiness.walk import (
    CURSOR,
    ITERATIONS,
    VALUE,
    Pace,
    Walk,
    end_iteration,
    is_over,
    keep_if_best,
    wake,
)
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Ints

_NEAR = 3  # a move wakes the jobs that it passes within this many places of either end


@kernel
def walk_by_move_sets(walk: Walk, pace: Pace, table: Table) -> None:
    """A step makes the best set of independent moves. No job may wait for its release."""
    for _ in range(pace.steps):
        change = make_best_moves(walk.sequence, table)
        walk.tally[VALUE] += change
        if change == 0:
            end_iteration(walk, pace)
            if is_over(walk, pace):
                return


@kernel
def walk_by_single_jobs(walk: Walk, pace: Pace, stop_flag: Ints) -> None:
    """A step makes the best move of the next job that is awake."""
    for _ in range(pace.steps):
        if halted(stop_flag):
            break
        if _seek_awake_job(walk):
            _move_job(walk, walk.tally[CURSOR], pace.reach)
        else:
            end_iteration(walk, pace)
            if is_over(walk, pace):
                return
    keep_if_best(walk)  # on a large instance, one descent may outlast the run


@inlined
def _seek_awake_job(walk: Walk) -> bool:
    order, position = walk.sequence.job, walk.tally[CURSOR]
    for _ in range(len(order)):
        position = position + 1 if position + 1 < len(order) else 0
        if walk.awake[order[position]]:
            walk.tally[CURSOR] = position
            return True
    return False


@inlined
def _move_job(walk: Walk, position: int, reach: int) -> None:
    walk.awake[walk.sequence.job[position]] = False
    change, move, first, last = best_move_of(walk.sequence, position, reach)
    if change < 0:
        rearrange(walk.sequence.job, move, first, last)
        walk.tally[VALUE] += retime(walk.sequence, first, last)
        near = _NEAR if walk.tally[ITERATIONS] else last - first
        wake(walk, first - 1, min(first + near, last))
        wake(walk, max(last - near, first), last + 1)
