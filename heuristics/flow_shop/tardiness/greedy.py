"""The iterations of iterated greedy for tardiness.

A job seldom gains by moving far, so each move looks at one sweep's worth of positions near it.
"""

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.tardiness.sweeps import Sweep, sweep_insertions, sweep_swaps
from shoplab.heuristics.flow_shop.timed_order import Line, insert_at, mark_changed, remove_at
from shoplab.heuristics.flow_shop.walk import EVALUATIONS, Walk, accept_or_restore, is_over
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.lanes import LANES, lane_count, load, lowest_lane
from shoplab.models.kernels.random import random_below, random_unit
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE

_SWAP_SHARE = 0.3  # of a descent's moves; the others are insertions
_FAR_SHARE = 0.2  # of its moves, which look anywhere in the line
_DESCENT_SPAN = 2 * LANES  # positions around the rebuilt ones, whose jobs a descent moves


@kernel
def iterate(
    shop: FlowShop, line: Line, sweep: Sweep, walk: Walk, count: int, temperature: float
) -> int:
    """Do up to `count` iterations, each on a random part of the line, and return how many."""
    jobs = len(line.order)
    span = min(_DESCENT_SPAN, jobs)
    for done in range(count):
        if is_over(walk):
            return done
        centre = random_below(walk.random, jobs)
        cost = _rebuild(shop, line, sweep, walk, _begin_around(centre, LANES, jobs))
        # The descent gives each job a move that costs nothing or gains, until none gains.
        first, turn, failures = (
            _begin_around(centre, span, jobs),
            random_below(walk.random, span),
            0,
        )
        while failures < span and not halted(walk.stop_flag):
            turn = turn + 1 if turn + 1 < span else 0
            moved = _move(shop, line, sweep, walk, first + turn, cost)
            failures, cost = 0 if moved < cost else failures + 1, moved
        accept_or_restore(walk, line, cost, temperature)
    return count


@inlined
def _begin_around(centre: int, span: int, jobs: int) -> int:
    return max(min(centre - span // 2, jobs - span), 0)


@inlined
def _rebuild(shop: FlowShop, line: Line, sweep: Sweep, walk: Walk, begin: int) -> int:
    """Remove jobs from one sweep's positions, and put each back at the cheapest of them."""
    span, cost = min(LANES, len(line.order)), 0
    for index in range(len(walk.removed)):
        walk.removed[index] = remove_at(line, begin + random_below(walk.random, span - index))
    for job in walk.removed:
        lane = _cheapest(sweep, walk, sweep_insertions(shop, line, sweep, job, begin), NO_VALUE)
        insert_at(line, begin + lane, job)
        cost = sweep.costs[lane]
    return cost


@inlined
def _move(shop: FlowShop, line: Line, sweep: Sweep, walk: Walk, pivot: int, cost: int) -> int:
    """Swap or move the job at `pivot`, unless all places looked at cost more. Return the cost."""
    order, random = line.order, walk.random
    near = random_below(random, len(order)) if random_unit(random) < _FAR_SHARE else pivot
    begin = _begin_around(near + LANES // 2 - random_below(random, LANES), LANES, len(order))
    others = ~(1 << (pivot - begin)) if begin <= pivot < begin + LANES else -1
    if random_unit(random) < _SWAP_SHARE:
        lane = _cheapest(sweep, walk, sweep_swaps(shop, line, sweep, pivot, begin) & others, cost)
        if lane >= 0:
            order[pivot], order[begin + lane] = order[begin + lane], order[pivot]
            mark_changed(line, min(pivot, begin + lane), max(pivot, begin + lane) + 1)
    else:
        job = remove_at(line, pivot)
        lane = _cheapest(
            sweep, walk, sweep_insertions(shop, line, sweep, job, begin) & others, cost
        )
        insert_at(line, begin + lane if lane >= 0 else pivot, job)
    return sweep.costs[lane] if lane >= 0 else cost


@subroutine
def _cheapest(sweep: Sweep, walk: Walk, mask: int, limit: int) -> int:
    """A random one of the cheapest lanes of the mask, or -1 if they cost more than `limit`."""
    walk.values[EVALUATIONS] += lane_count(mask)
    for lane in range(LANES):
        limit = min(limit, sweep.costs[lane] if mask >> lane & 1 else limit)
    mask &= load(sweep.costs, 0) == limit
    if not mask:
        return -1
    for _ in range(random_below(walk.random, lane_count(mask))):
        mask &= mask - 1
    return lowest_lane(mask)
