"""Steps of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

import math
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.boundary import Boundary, add_boundary_slopes, boundary_cost
from shoplab.heuristics.job_shop.general.critical_tree import (
    CriticalTree,
    grow_tree,
    new_tree,
    spread_flow,
)
from shoplab.heuristics.job_shop.general.goal import Goal, add_slopes, excess, measure
from shoplab.heuristics.job_shop.general.machines import Machines, new_machines, place, rewind
from shoplab.heuristics.job_shop.general.moves import Move, new_move, overtake, relocate
from shoplab.heuristics.job_shop.general.plan import Plan, copy_span, new_plan, sort_from
from shoplab.heuristics.job_shop.general.problem import Nodes, Problem, Rules
from shoplab.heuristics.job_shop.general.shifts import (
    EARLIER,
    LATER,
    Pending,
    Span,
    new_pending,
    shift,
)
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_unit
from shoplab.models.ticks import Floats, Ints

KNOBS = np.zeros(64)
KNOBS[:14] = [0.6, 0.25, 10, 0.6, 3, 0.3, 0.2, 0.4, 0.55, 0.4, 0.9, 1, 0, 0.15]
KNOBS[20:27] = [0.7, 0.6, 0.1, 4, 0.5, 0.1, 0.6]
KNOBS[30:47] = [2, 100, 8, 2, 500, 0.35, 1, 4, 0.15, 0.8, 0.25, 2, 0, 0.5, 150, 0.6, 2]
KNOBS[50:60] = [0.7, 0.9, 0.18, 0.8, 6, 0.45, 0.35, 2, 12, 1]
_PENALTY_GROWTH = 1.003  # per step; more crosses the cap's border more often, and less far
_PENALTY_RANGE = 1e-6, 1e9


class Walk(NamedTuple):
    """One thread's state. Between steps, `trial` equals `plan`."""

    plan: Plan
    trial: Plan
    tree: CriticalTree
    machines: Machines
    move: Move
    pending: Pending
    penalty: Floats  # (1,) the price of exceeding the cap
    best_start: Ints  # (nodes,)
    best_option: Nodes  # (nodes,)
    random: RandomState
    K: Floats


def new_walk(problem: Problem, random: RandomState) -> Walk:
    plan = new_plan(problem)
    scratch = new_tree(problem), new_machines(problem), new_move(), new_pending(problem)
    best = plan.start.copy(), plan.option.copy()
    return Walk(plan, new_plan(problem), *scratch, np.ones(1), *best, random, KNOBS)


@kernel
def anneal(
    problem: Problem,
    rules: Rules | None,
    goal: Goal,
    cap: Goal,
    boundary: Boundary,
    walk: Walk,
    steps: int,
    temperatures: tuple[float, float],
    best: float,
) -> float:
    """Take steps while the temperature goes evenly from the first to the second.

    Keep a plan that meets the cap and has a value below `best`, and return the best value. The
    first step times the whole of `trial`, so a walk begins wherever that list is set.
    """
    plan, trial, size = walk.plan, walk.trial, len(walk.plan.order)
    guide, over, waiting = np.inf, 0.0, -1
    for step in range(steps + 1):
        span, allowance, fills = (0, size), np.inf, False
        if step:
            if waiting < 0:
                waiting = _find_critical(problem, rules, goal, cap, boundary, walk, over)
            if over or walk.penalty[0] > _PENALTY_RANGE[0]:
                growth = _PENALTY_GROWTH if over else 1 / _PENALTY_GROWTH
                walk.penalty[0] = min(walk.penalty[0] * growth, _PENALTY_RANGE[1])
            span = _move(problem, rules, walk, waiting)
            temperature = temperatures[0] + (temperatures[1] - temperatures[0]) * step / steps
            allowance = -temperature * math.log(1 - random_unit(walk.random))
            if rules is not None:
                fills = random_unit(walk.random) < walk.K[10]
        if span[0] >= span[1]:
            continue
        timed = _retime(problem, rules, walk, span, allowance, fills)
        if timed == size:
            value, new_guide = measure(goal, trial.end)
            if len(boundary.machine):
                new_guide += boundary_cost(rules, boundary, trial, walk.machines)
            new_over = excess(cap, trial.end) if len(cap.node) else 0.0
            if not step or new_guide - guide + walk.penalty[0] * (new_over - over) <= allowance:
                copy_span(rules, plan, trial, sort_from(trial, span[0]), size)
                guide, over, waiting = new_guide, new_over, -1
                walk.K[63] += 1
                if value < best and not over:
                    best = value
                    _keep(walk)
                continue
        copy_span(rules, trial, plan, span[0], timed)
    return best


@inlined
def _find_critical(
    problem: Problem, rules: Rules | None, goal: Goal, cap: Goal, boundary: Boundary, walk: Walk, over: float
) -> int:
    grow_tree(problem, rules, walk.plan, walk.tree)
    add_slopes(goal, walk.plan.end, 1.0, walk.tree.flow)
    add_boundary_slopes(boundary, walk.tree.latest, walk.tree.flow)
    if over:
        add_slopes(cap, walk.plan.end, walk.penalty[0], walk.tree.flow)
    return spread_flow(walk.plan, walk.tree)


@inlined
def _move(problem: Problem, rules: Rules | None, walk: Walk, waiting: int) -> Span:
    """Change the trial's list at random."""
    trial, move, count = walk.trial, walk.move, 0
    relocates = not waiting or random_unit(walk.random) < walk.K[0]
    if rules is not None:  # noqa: SIM102 (numba drops the branch only if it stands alone)
        if relocates:
            count = relocate(problem, rules, trial, walk.tree, move, walk.random, walk.K)
    if waiting and not count:
        count = overtake(rules, trial, walk.tree, waiting, move, walk.random, walk.K)
    low, high = len(trial.order), 0
    for row in range(count - 1, -1, -1):
        operation, time = np.uint32(move.operation[row]), move.time[row]
        # Operations may start together, and then only the list tells which is ahead.
        direction = EARLIER if time <= trial.start[operation] else LATER
        span = shift(
            problem, rules, trial, walk.pending, operation, direction, time, move.company[row]
        )
        low, high = min(low, span[0]), max(high, span[1])
    return low, high


@inlined
def _retime(
    problem: Problem, rules: Rules | None, walk: Walk, span: Span, allowance: float, fills: bool
) -> int:
    """Time the trial from a move on, until it looks hopeless. Return the position reached.

    The guide changes by about the sum, over the arcs of the old critical tree, of flow times the
    time by which the arc has grown. Beyond the move, an arc seldom gives any back. So most moves
    are turned down a few operations after they end.
    """
    trial, (low, high) = walk.trial, span
    rewind(rules, trial, walk.machines, low)
    rise = 0.0
    for position in range(low, len(trial.order)):
        if position == high:
            changes = 0
            for operation in trial.order[low:high]:
                changes += trial.end[operation] != walk.plan.end[operation]
                if rules is not None:
                    changes += trial.option[operation] != walk.plan.option[operation]
                rise += _rise_at(walk, operation)
            if not changes:
                return position
        if rise * walk.K[11] > allowance:
            return position
        operation = trial.order[np.uint64(position)]
        place(problem, rules, trial, walk.machines, operation, fills)
        walk.K[62] += 1
        if position >= high:
            rise += _rise_at(walk, operation)
    return len(trial.order)


@inlined
def _rise_at(walk: Walk, operation: int) -> float:
    tree, end = walk.tree, walk.trial.end
    growth = end[operation] - end[tree.parent[operation]] - tree.length[operation]
    return tree.flow[operation] * growth


@inlined
def _keep(walk: Walk) -> None:
    for operation in walk.plan.order:
        walk.best_start[operation] = walk.plan.start[operation]
        walk.best_option[operation] = walk.plan.option[operation]
