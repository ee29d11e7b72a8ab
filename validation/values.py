"""The objectives, from the completion of each job."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.support.exact_numbers import Number


def job_costs(instance: Instance, objective: Objective, completions: NDArray[Any]) -> NDArray[Any]:
    """In ticks, in the type of `completions`."""
    if objective is Objective.MAKESPAN:
        return completions
    ticks = instance._ticks  # where a job without a due date has weight 0
    if objective is Objective.FLOW_TIME:
        return np.array(instance._weights, np.int64) * (completions - ticks.release)
    tardiness = np.maximum(completions - ticks.due, 0)
    if objective is Objective.MAX_TARDINESS:
        return np.where([date is not None for date in instance._due_dates], tardiness, 0)
    if objective is Objective.LATE_JOBS:
        return np.where(tardiness > 0, ticks.weight, 0).astype(completions.dtype)
    return ticks.weight * tardiness


def value_of(instance: Instance, objective: Objective, costs: NDArray[Any]) -> Number:
    is_maximum = objective in (Objective.MAKESPAN, Objective.MAX_TARDINESS)
    ticks = np.asarray(costs.max() if is_maximum else costs.sum()).item()
    return instance.to_value(ticks, objective)
