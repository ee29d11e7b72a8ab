"""Sizes the search to its budget.

An effort is a number of annealing steps, divided by the operations and by the jobs. In this unit,
shops of all sizes want about the same.
"""

import math

from shoplab.heuristics.job_shop.general.annealing import KNOBS as K
from shoplab.heuristics.job_shop.general.model import Model

STEPS_PER_CALL = 20_000  # of a window: some 20 ms, after which the run is heard
_LONGEST_PLAN = 600  # seconds; a run without a limit is planned in stretches of this length
_HOTTEST = 1.6  # above this a schedule has no structure left
_COLDEST = 0.05


def window_size(model: Model) -> int:
    """A longer window sees more of each job, and takes longer over each step."""
    return int(max(K[31], K[32] * model.n_machines))


def has_windows(model: Model) -> bool:
    """A cap on the whole schedule cannot be judged in a window."""
    return model.size > K[33] * window_size(model) and model.run.instance.cap is None


def steps_a_second(model: Model, size: int) -> float:
    """A rough figure for a list of this size. It is not measured, so that a seed repeats."""
    return (4e8 if model.rules is None else 2e8) / (size + (200 if model.rules is None else 100))


def seconds_left(model: Model) -> float:
    """Where iterations are limited they decide, which keeps the clock out."""
    run = model.run
    if run.budget.max_iterations is None:
        return min(run.remaining, _LONGEST_PLAN)
    size = window_size(model) if has_windows(model) else model.size
    return min(run.iterations_left / run.workers / steps_a_second(model, size), _LONGEST_PLAN)


def window_steps_left(model: Model) -> float:
    """For each worker."""
    return seconds_left(model) * steps_a_second(model, window_size(model))


def effort_left(model: Model) -> float:
    """For each worker."""
    return seconds_left(model) * steps_a_second(model, model.size) / steps_for(model, 1)


def steps_for(model: Model, effort: float) -> int:
    return max(math.ceil(effort * model.size * model.n_jobs), 1)


def heat_for(effort: float) -> float:
    """Heat undoes the start, so it pays only where there is time to build something better."""
    return min(max(0.4 * math.sqrt(effort), _COLDEST), _HOTTEST)
