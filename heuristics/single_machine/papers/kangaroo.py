"""The Kangaroo algorithm: stochastic descent with jumps."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.convergence import iterate, starting_order
from shoplab.heuristics.flow_shop.evaluation import FlowShop, add_cost, flow_shop_of
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below, random_state
from shoplab.models.kernels.stopping import halted
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

ATTEMPTS = "A: the failed tries before a jump; by default the number of jobs"
STRICT = "whether only a better neighbour is taken, as in the paper; else an equal one too"


@dataclass(frozen=True, kw_only=True)
class Kangaroo(Method):
    """Random swaps of neighbours while they help; then the costliest job jumps to the left.

    Serbencu, Minzu, Cernega and Serbencu, "A Hybrid Metaheuristic for Solving Single Machine
    Scheduling Problem" (2009), section 5. The paper never runs it alone: here one kangaroo starts
    from the due date order, and has as many steps as all those of `acs-kangaroo` together.
    """

    steps: int = parameter(5_000_000, "M: the swaps tried and the jumps made", low=1)
    attempts: int | None = parameter(None, ATTEMPTS, low=1)
    strict: bool = parameter(True, STRICT)

    def search(self, run: Run) -> None:
        shop, order = flow_shop_of(run.instance), starting_order(run)
        walk = new_walk(shop, self.attempts, self.strict)
        begin_walk(walk, order)
        advance = partial(hop, walk, random_state(run.seed), run.goal, run.stop_flag)
        # A step mostly times two jobs, but a slice should be long enough to pay for its offer.
        iterate(run, advance, walk.best_order, steps=2, limit=self.steps)


class Walk(NamedTuple):
    """Where one kangaroo is, and the best place that it has been."""

    shop: FlowShop
    order: Ints  # (jobs,)
    free: Ints  # (jobs + 1,) when the machine is free before each position
    cost: Ints  # (jobs,) the weighted tardiness at each position
    value: Ints  # (1,)
    failures: Ints  # (1,) tries since the last gain or jump
    best_order: Ints  # (jobs,)
    best_value: Ints  # (1,)
    attempts: int
    strict: bool


def new_walk(shop: FlowShop, attempts: int | None, strict: bool) -> Walk:
    jobs = len(shop.due)
    # One padded block, so that the walks of two threads never share a cache line.
    value, failures, best_value = np.zeros((19, 1), np.int64)[8:11]
    order, cost, best_order = np.zeros((3, jobs), np.int64)
    free = np.zeros(jobs + 1, np.int64)
    return Walk(
        shop, order, free, cost, value, failures, best_order, best_value, attempts or jobs, strict
    )


@kernel
def begin_walk(walk: Walk, order: Ints) -> None:
    copy_into(walk.order, order)
    walk.value[0] += _retime(walk, np.int64(0), len(order) - 1, True)  # type: ignore[arg-type]
    walk.failures[0] = 0
    copy_into(walk.best_order, order)
    walk.best_value[0] = walk.value[0]


@kernel
def hop(
    walk: Walk, random: RandomState, goal: int, stop_flag: Ints, history: Ints
) -> tuple[int, int]:
    """Take a step for each entry of `history`, as `convergence.Advance` describes."""
    step = 0
    while step < len(history) and len(walk.order) > 1 and not halted(stop_flag):
        if min(walk.value[0], walk.best_value[0]) <= goal:
            break
        if walk.failures[0] < walk.attempts:
            _descend(walk, random)
        else:
            _keep_if_best(walk)  # a descent never rises, so its end is all that needs saving
            _jump(walk, random)
        history[step] = min(walk.value[0], walk.best_value[0])
        step += 1
    _keep_if_best(walk)
    return step, step


@inlined
def neighbour_swap(draw: int, jobs: int) -> tuple[int, int]:
    """The positions of the swap number `draw` of N(u). The last one swaps the two ends."""
    return (draw, draw + 1) if draw < jobs - 1 else (0, draw)


@inlined
def _descend(walk: Walk, random: RandomState) -> None:
    """Try a random swap of neighbours. Only a gain renews the attempts."""
    left, right = neighbour_swap(random_below(random, len(walk.order)), len(walk.order))
    _swap(walk.order, left, right)
    change = _retime(walk, left, right, False)
    if change > 0 or (change == 0 and walk.strict):
        _swap(walk.order, left, right)
    else:
        walk.value[0] += _retime(walk, left, right, True)
    walk.failures[0] = 0 if change < 0 else walk.failures[0] + 1


@subroutine
def _jump(walk: Walk, random: RandomState) -> None:
    """Swap the job of most weighted tardiness with one on its left; if it is first, with any."""
    costliest = 0
    for position in range(len(walk.cost)):
        if walk.cost[position] > walk.cost[costliest]:
            costliest = position
    if costliest:
        left, right = random_below(random, costliest), costliest
    else:
        left, right = 0, 1 + random_below(random, len(walk.order) - 1)
    _swap(walk.order, left, right)
    walk.value[0] += _retime(walk, left, right, True)
    walk.failures[0] = 0


@inlined
def _retime(walk: Walk, first: int, last: int, store: bool) -> int:
    """The change of the objective, now that the order differs from `first` to `last`."""
    shop, free, change = walk.shop, walk.free[first], 0
    for position in range(first, len(walk.order)):
        job = walk.order[position]
        completion, duration = shop.release[job], shop.duration[job, 0]
        if duration:
            free = completion = max(completion, free) + duration
        cost = add_cost(shop, 0, job, completion)
        change += cost - walk.cost[position]
        rejoined = position >= last and free == walk.free[position + 1]
        if store:
            walk.cost[position], walk.free[position + 1] = cost, free
        if rejoined:
            break
    return change


@inlined
def _swap(order: Ints, left: int, right: int) -> None:
    order[left], order[right] = order[right], order[left]


@subroutine
def _keep_if_best(walk: Walk) -> None:
    if walk.value[0] < walk.best_value[0]:
        copy_into(walk.best_order, walk.order)
        walk.best_value[0] = walk.value[0]
