"""Sizes the search to its budget.

An effort is a number of annealing steps, divided by the operations and by the jobs. In this unit,
shops of all sizes want about the same.
"""

import math

from shoplab.heuristics.job_shop.tardiness.problem import Problem
from shoplab.models.running.run import Run

_LONGEST_PLAN = 600  # seconds; a run without a limit is planned in stretches of this length
_HOTTEST = 1.6  # above this a schedule has no structure left
_COLDEST = 0.05


def steps_a_second(problem: Problem) -> float:
    """A rough figure for planning. It is not measured, so that a seed repeats."""
    return 4e8 / (problem.size + 200)


def seconds_left(run: Run, problem: Problem) -> float:
    """Where iterations are limited they decide, which keeps the clock out."""
    if run.budget.max_iterations is None:
        return min(run.remaining, _LONGEST_PLAN)
    return min(run.iterations_left / run.workers / steps_a_second(problem), _LONGEST_PLAN)


def effort_left(run: Run, problem: Problem) -> float:
    """For each worker."""
    return seconds_left(run, problem) * steps_a_second(problem) / steps_for(problem, 1)


def steps_for(problem: Problem, effort: float) -> int:
    return max(math.ceil(effort * problem.size * len(problem.due)), 1)


def heat_for(effort: float) -> float:
    """Heat undoes the start, so it pays only where there is time to build something better."""
    return min(max(0.4 * math.sqrt(effort), _COLDEST), _HOTTEST)
