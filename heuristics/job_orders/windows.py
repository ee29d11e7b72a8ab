"""Sets up a window of a job order: the moves to draw from, and prices for the jobs after it."""

import numpy as np

from shoplab.heuristics.job_orders.guide import Guide
from shoplab.heuristics.job_orders.moves import SHAPES
from shoplab.heuristics.job_orders.problem import FREE_AT, Problem
from shoplab.heuristics.job_orders.timed_order import TimedOrder, retime
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.kernels.timing import instant, worked
from shoplab.models.plant import ALWAYS_OPEN
from shoplab.models.ticks import Floats, Ints

FIXED_JOBS = 8  # timed after a window: more make its prices matter less, and its moves slower

_SWAP_SHARE = 0.25  # of the moves; the others are insertions
_SINGLE_SHARE = 0.4  # of the blocks, which are one job for certain
_NEARNESS = 1.5  # the power of a random share of the width, which gives the distance of a move


def move_shapes(width: int, longest_block: int, rng: np.random.Generator) -> Ints:
    """A table of random moves that fit in this width and begin at position 0."""
    is_long = rng.random((2, SHAPES)) >= _SINGLE_SHARE
    longest = min(longest_block, width // 2)
    block, other = (np.power(longest + 1, rng.random((2, SHAPES)) * is_long)).astype(np.int64)
    is_swap = rng.random(SHAPES) < _SWAP_SHARE
    other = np.where(is_swap, other, 1)
    room = width - block - other + 1
    passed = (room * rng.random(SHAPES) ** _NEARNESS).astype(np.int64)
    between, other = passed * is_swap, other + passed * ~is_swap
    first = np.where(rng.random(SHAPES) < 0.5, block, other)
    return np.stack([first, first + between, block + between + other], axis=1)


@kernel
def find_prices(
    problem: Problem,
    guide: Guide,
    timed: TimedOrder,
    horizon: int,
    delay: int,
    prices: Floats,
    stop_flag: Ints,
) -> None:
    """Delay each machine in turn by so much open time, and see what a tick of it costs the jobs
    from `horizon` on. Those are left with the wrong times."""
    jobs, front = len(timed.order), timed.fronts[horizon]
    cost = timed.costs[jobs]
    for machine in range(len(prices)):
        if halted(stop_flag):
            return
        free, calendar = front[machine, FREE_AT], problem.calendar_of[machine]
        front[machine, FREE_AT] = free + delay
        if calendar != ALWAYS_OPEN:
            done = worked(problem.calendars, calendar, free) + delay
            front[machine, FREE_AT] = instant(problem.calendars, calendar, done)
        retime(problem, guide, timed, horizon, jobs)
        front[machine, FREE_AT], prices[machine] = free, (timed.costs[jobs] - cost) / delay
