"""Steps of simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983)."""

import math

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.boundary import (
    Boundary,
    add_boundary_slopes,
    boundary_cost,
)
from shoplab.heuristics.job_shop.general.annealing.critical_tree import grow_tree, spread_flow
from shoplab.heuristics.job_shop.general.annealing.machines import place, rewind
from shoplab.heuristics.job_shop.general.annealing.moves import overtake, relocate
from shoplab.heuristics.job_shop.general.annealing.plan import copy_span, sort_from
from shoplab.heuristics.job_shop.general.annealing.shifts import EARLIER, LATER, Span, shift
from shoplab.heuristics.job_shop.general.annealing.walk import Walk
from shoplab.heuristics.job_shop.general.goal import Goal, add_slopes, excess, measure
from shoplab.heuristics.job_shop.general.problem import Problem, Rules
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import random_unit

_RELOCATING = 0.6  # the share of moves that aim at machines and setups, where there are rules
_FILLING = 0.9  # the share that fill gaps, which can hide an optimum if a setup has a shortcut
_BENEFIT_OF_DOUBT = 1.6  # calendars make the estimate of a move less sure
_PENALTY_GROWTH = 1.003  # per step; more crosses the cap's border more often, and less far
_PENALTY_RANGE = 1e-6, 1e9


@kernel
def anneal(
    problem: Problem,
    rules: Rules | None,
    goal: Goal,
    cap: Goal,
    boundary: Boundary,
    walk: Walk,
    steps: int,
    hot: float,
    cold: float,
    best: float,
) -> float:
    """Take steps while the temperature goes evenly from `hot` to `cold`.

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
            temperature = hot + (cold - hot) * step / steps
            allowance = -temperature * math.log(1 - random_unit(walk.random))
            if rules is not None:
                fills = random_unit(walk.random) < _FILLING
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
                if value < best and not over:
                    best = value
                    _keep(walk)
                continue
        copy_span(rules, trial, plan, span[0], timed)
    return best


@inlined
def _find_critical(
    problem: Problem,
    rules: Rules | None,
    goal: Goal,
    cap: Goal,
    boundary: Boundary,
    walk: Walk,
    over: float,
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
    if rules is not None:
        relocates = not waiting or random_unit(walk.random) < _RELOCATING
        count = relocate(problem, rules, trial, walk.tree, move, walk.random) if relocates else 0
    if waiting and not count:
        count = overtake(rules, trial, walk.tree, waiting, move, walk.random)
    low, high = len(trial.order), 0
    for row in range(count - 1, -1, -1):
        operation, time = move.operation[row], move.time[row]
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
    rise, limit = 0.0, allowance if rules is None else _BENEFIT_OF_DOUBT * allowance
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
        if rise > limit:
            return position
        operation = trial.order[np.uint64(position)]
        place(problem, rules, trial, walk.machines, operation, fills)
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
