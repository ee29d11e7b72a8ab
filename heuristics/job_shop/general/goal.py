"""What a walk minimises: the objective, and a smoother guide where that is flat.

| Objective | Guide |
|---|---|
| a sum of tardiness | itself |
| a maximum | its soft maximum, which also rewards a gain by the jobs that are nearly last |
| a count of late jobs | a late job costs most of its weight at once, and the rest by degrees |

Guides are in ticks times weights.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.general.problem import Nodes, Problem
from shoplab.models.criterion import Cap, Criterion
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.ticks import NO_VALUE, Floats, Ints

SUM, MAXIMUM, COUNT = range(3)
_SOFTNESS = 0.3  # of a maximum, in mean durations; more is smoother, and less true
_NEGLIGIBLE = -8.0  # an exponent
_AIM = 4  # in softnesses
_LATE_JOB = 6.0  # what one costs, as a delay in mean durations
_AT_ONCE = 0.4  # the share of that cost which the first tick brings


class Goal(NamedTuple):
    """Each term compares the end of a node with a due date."""

    kind: int
    node: Nodes  # (terms,)
    due: Ints  # (terms,)
    weight: Floats  # (terms,) positive
    scale: float  # ticks: the softness of a maximum, or what a late job costs
    limit: float = 0.0  # of a cap


def goal_of(problem: Problem, criterion: Criterion, mean_duration: float) -> Goal:
    kind = MAXIMUM if criterion.takes_maximum else COUNT if criterion.counts_jobs else SUM
    scale = mean_duration * (_SOFTNESS if kind == MAXIMUM else _LATE_JOB)
    counts = criterion.weight > 0
    weight = criterion.weight[counts].astype(float)
    return Goal(kind, problem.last[counts], criterion.due[counts], weight, scale)


def cap_of(problem: Problem, cap: Cap | None, mean_duration: float) -> Goal:
    """Without a cap, a goal without terms. A cap on a maximum is a deadline for each job."""
    if cap is None:
        return Goal(SUM, problem.last[:0].copy(), np.zeros(0, np.int64), np.zeros(0), 1.0)
    goal = goal_of(problem, cap.criterion, mean_duration)
    if goal.kind == MAXIMUM:
        return goal._replace(kind=SUM, due=goal.due + cap.limit)
    return goal._replace(limit=float(cap.limit))


@inlined
def measure(goal: Goal, end: Ints) -> tuple[float, float]:
    """The value and the guide."""
    if goal.kind == MAXIMUM:
        return _measure_maximum(goal, end)
    if goal.kind == COUNT:
        return _measure_count(goal, end)
    value = 0.0
    for term, node in enumerate(goal.node):
        value += goal.weight[term] * max(end[node] - goal.due[term], 0)
    return value, value


@subroutine
def _measure_maximum(goal: Goal, end: Ints) -> tuple[float, float]:
    most, total = -NO_VALUE, 0.0
    for term, node in enumerate(goal.node):
        most = max(most, end[node] - goal.due[term])
    for term, node in enumerate(goal.node):
        exponent = (end[node] - goal.due[term] - most) / goal.scale
        if exponent > _NEGLIGIBLE:
            total += math.exp(exponent)
    return float(max(most, 0)), most + goal.scale * math.log(total)


@subroutine
def _measure_count(goal: Goal, end: Ints) -> tuple[float, float]:
    value, guide = 0.0, 0.0
    for term, node in enumerate(goal.node):
        lateness = end[node] - goal.due[term]
        if lateness > 0:
            value += goal.weight[term]
            guide += goal.weight[term] * (1 - (1 - _AT_ONCE) * goal.scale / (lateness + goal.scale))
    return value, guide * goal.scale


@inlined
def excess(cap: Goal, end: Ints) -> float:
    """How far a cap is exceeded, in the units of a guide."""
    over = max(measure(cap, end)[0] - cap.limit, 0.0)
    return over * cap.scale if cap.kind == COUNT else over


@subroutine
def add_slopes(goal: Goal, end: Ints, factor: float, flow: Floats) -> None:
    """Add to each node's flow what a tick's delay there adds to the guide."""
    guide = measure(goal, end)[1] if goal.kind == MAXIMUM else 0.0
    for term, node in enumerate(goal.node):
        lateness, slope = end[node] - goal.due[term], factor * goal.weight[term]
        if goal.kind == MAXIMUM:
            exponent = (lateness - guide) / goal.scale
            slope *= math.exp(exponent) if exponent > _NEGLIGIBLE else 0.0
        elif goal.kind == COUNT and lateness > 0:
            slope *= (1 - _AT_ONCE) * (goal.scale / (lateness + goal.scale)) ** 2
        else:
            slope *= lateness > 0
        flow[node] += slope


def broad_slopes(goal: Goal, end: Ints, width: float) -> Floats:
    """For each node, the slope of the objective if times are uncertain by about `width`."""
    lateness, slopes = (end[goal.node] - goal.due) / width, np.zeros(len(end))
    if goal.kind == MAXIMUM:
        shares = np.exp(lateness - lateness.max())
        shares /= shares.sum()
    elif goal.kind == COUNT:
        shares = goal.scale / width * (1 - np.tanh(lateness) ** 2) / 2
    else:
        shares = (1 + np.tanh(lateness)) / 2
    slopes[goal.node] = goal.weight * shares
    return slopes


def as_sum(goal: Goal, end: Ints) -> Goal:
    """A maximum as the tardiness beyond a little less than it is now, which splits by job."""
    aim = int((end[goal.node] - goal.due).max() - _AIM * goal.scale)
    return goal._replace(kind=SUM, due=goal.due + aim)


def restricted(goal: Goal, terms: NDArray[np.bool_]) -> Goal:
    return goal._replace(node=goal.node[terms], due=goal.due[terms], weight=goal.weight[terms])
