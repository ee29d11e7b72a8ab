"""Sizes the search to its budget.

An effort is a number of annealing steps, divided by the operations and by the jobs. In this unit,
shops of all sizes want about the same.
"""

import math

from shoplab.heuristics.job_shop.general.model import Model
from shoplab.models.problem import Rule

_WINDOW, _WINDOW_PER_MACHINE = 100, 8  # operations
_WINDOW_WITH_SETUPS = 180  # it must hold several runs of one family on each machine
_LONGEST_PLAN = 600  # seconds; a run without a limit is planned in stretches of this length
_HOTTEST = 1.6  # above this a schedule has no structure left
_COLDEST = 0.05


def window_size(model: Model) -> int:
    """A longer window sees more of each job, and takes longer over each step."""
    has_runs = Rule.SETUPS in model.run.instance.rules and model.size > 3 * _WINDOW_WITH_SETUPS
    return max(_WINDOW_WITH_SETUPS if has_runs else _WINDOW, _WINDOW_PER_MACHINE * model.n_machines)


def has_windows(model: Model) -> bool:
    """A cap on the whole schedule cannot be judged in a window."""
    return model.size > 2 * window_size(model) and model.run.instance.cap is None


def steps_per_second(model: Model, size: int) -> float:
    """A rough figure for a list of this size. It is not measured, so that a seed repeats."""
    return 4e8 / (size + 200) if model.rules is None else 2e8 / (size + 100)


def seconds_left(model: Model) -> float:
    """Where iterations are limited they decide, which keeps the clock out."""
    run = model.run
    if run.budget.max_iterations is None:
        return min(run.remaining, _LONGEST_PLAN)
    size = window_size(model) if has_windows(model) else model.size
    return min(run.iterations_left / run.workers / steps_per_second(model, size), _LONGEST_PLAN)


def window_steps_per_second(model: Model) -> float:
    return steps_per_second(model, window_size(model))


def window_steps_left(model: Model) -> float:
    """For each worker."""
    return seconds_left(model) * window_steps_per_second(model)


def effort_left(model: Model) -> float:
    """For each worker."""
    return seconds_left(model) * steps_per_second(model, model.size) / steps_for(model, 1)


def steps_for(model: Model, effort: float) -> int:
    return max(math.ceil(effort * model.size * model.n_jobs), 1)


def heat_for(effort: float) -> float:
    """Heat undoes the start, so it pays only where there is time to build something better."""
    return min(max(0.4 * math.sqrt(effort), _COLDEST), _HOTTEST)
