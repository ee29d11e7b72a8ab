"""Sizes the search to its budget.

An effort is a number of annealing steps, divided by the operations and by the jobs. In this unit,
shops of all sizes want about the same.
"""

import math

from shoplab.heuristics.job_shop.general.model import Model
from shoplab.models.running.run import Run

_LONGEST_PLAN = 600  # seconds; a run without a limit is planned in stretches of this length
_HOTTEST = 1.6  # above this a schedule has no structure left
_COLDEST = 0.05


def steps_a_second(model: Model) -> float:
    """A rough figure for planning. It is not measured, so that a seed repeats."""
    return (4e8 if model.rules is None else 1.3e8) / (model.size + 200)


def seconds_left(run: Run, model: Model) -> float:
    """Where iterations are limited they decide, which keeps the clock out."""
    if run.budget.max_iterations is None:
        return min(run.remaining, _LONGEST_PLAN)
    return min(run.iterations_left / run.workers / steps_a_second(model), _LONGEST_PLAN)


def effort_left(run: Run, model: Model) -> float:
    """For each worker."""
    return seconds_left(run, model) * steps_a_second(model) / steps_for(model, 1)


def steps_for(model: Model, effort: float) -> int:
    return max(math.ceil(effort * model.size * model.n_jobs), 1)


def heat_for(effort: float) -> float:
    """Heat undoes the start, so it pays only where there is time to build something better."""
    return min(max(0.4 * math.sqrt(effort), _COLDEST), _HOTTEST)
