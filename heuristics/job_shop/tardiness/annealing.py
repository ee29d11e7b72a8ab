"""Steps of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.shop import order_by
from shoplab.heuristics.job_shop.tardiness.critical_tree import CriticalTree, grow_tree, new_tree
from shoplab.heuristics.job_shop.tardiness.machines import Machines, new_machines, place, rewind
from shoplab.heuristics.job_shop.tardiness.moves import Span, random_move
from shoplab.heuristics.job_shop.tardiness.plan import Plan, copy_span, cost_of, new_plan, sort_from
from shoplab.heuristics.job_shop.tardiness.problem import Problem
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_unit
from shoplab.models.ticks import Floats, Ints


class Walk(NamedTuple):
    """One thread's state. Between steps, `trial` equals `plan`."""

    plan: Plan
    trial: Plan
    tree: CriticalTree
    machines: Machines
    best_start: Ints  # (operations,)
    random: RandomState


def new_walk(problem: Problem, random: RandomState) -> Walk:
    plans = new_plan(problem), new_plan(problem)
    best_start = np.zeros(problem.size, np.int64)
    return Walk(*plans, new_tree(problem), new_machines(problem), best_start, random)


def start_walk(problem: Problem, walk: Walk, times: NDArray[np.number]) -> int:
    """Begin at the schedule that lists the operations by these times, and return its cost.

    The times must not fall along a route. If they are a schedule's, no operation starts later.
    """
    plan = walk.plan
    plan.order[:] = order_by(times)
    cost = _time_list(problem, plan, walk.machines)
    plan.order[:] = order_by(plan.start[: problem.size])
    plan.rank[plan.order] = np.arange(problem.size)
    for name in plan._fields:
        np.copyto(getattr(walk.trial, name), getattr(plan, name))
    walk.best_start[:] = plan.start[: problem.size]
    return cost


@kernel
def _time_list(problem: Problem, plan: Plan, machines: Machines) -> int:
    rewind(problem, plan, machines, 0)
    for operation in plan.order:
        place(problem, plan, machines, operation)
    return cost_of(problem, plan)


@kernel
def anneal(problem: Problem, walk: Walk, temperatures: Floats, best: int) -> int:
    """Take a step at each temperature. Keep a plan that beats `best`, and return the best cost."""
    plan, trial, size = walk.plan, walk.trial, len(walk.plan.order)
    cost, waiting = cost_of(problem, plan), -1
    for temperature in temperatures:
        if waiting < 0:
            waiting = grow_tree(problem, plan, walk.tree)
        if not waiting:  # no late job is held up by another, so the plan is optimal
            break
        low, high = random_move(problem, trial, walk.tree, waiting, walk.random)
        allowance = -temperature * math.log(1 - random_unit(walk.random))
        timed = _retime(problem, walk, (low, high), allowance)
        new_cost = cost_of(problem, trial) if timed == size else cost
        if timed < size or new_cost - cost > allowance:
            copy_span(trial, plan, low, timed)
            continue
        copy_span(plan, trial, sort_from(trial, low), size)
        cost, waiting = new_cost, -1
        if cost < best:
            best = cost
            copy_into(walk.best_start, plan.start[:size])
    return best


@inlined
def _retime(problem: Problem, walk: Walk, span: Span, allowance: float) -> int:
    """Time the trial from a move on, until it looks hopeless. Return the position reached.

    The late jobs' cost changes by the sum, over the arcs of the old critical tree, of flow times
    the idle time that has opened on the arc. Beyond the move, an arc can give back only where an
    operation slips into a gap. So most moves are turned down a few operations after they end.
    """
    trial, (low, high) = walk.trial, span
    rewind(problem, trial, walk.machines, low)
    changes = 0
    for operation in trial.order[low:high]:
        changes += place(problem, trial, walk.machines, operation) != walk.plan.start[operation]
    if not changes:
        return high
    rise = 0
    for operation in trial.order[low:high]:
        rise += _rise_at(walk, operation)
    for position in range(high, len(trial.order)):
        if rise > allowance:
            return position
        operation = trial.order[np.uint64(position)]
        place(problem, trial, walk.machines, operation)
        rise += _rise_at(walk, operation)
    return len(trial.order)


@inlined
def _rise_at(walk: Walk, operation: int) -> int:
    tree, trial = walk.tree, walk.trial
    return tree.flow[operation] * (trial.start[operation] - trial.end[tree.parent[operation]])
