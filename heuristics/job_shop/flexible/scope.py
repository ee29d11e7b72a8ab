"""Which instances the flexible search takes. This module loads no compiled code."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_TICKS
from shoplab.models.problem import Objective, Rule

_RULES = frozenset({Rule.ALTERNATIVES, Rule.LAGS, Rule.SETUPS})
# Beyond these, an iteration takes so long that the general search does as well.
_MOST_OPERATIONS, _MOST_OPTIONS = 50_000, 500_000
_MOST_PLACES, _MOST_PLACES_WITH_SETUPS = 20_000_000, 200_000


def is_flexible_makespan(instance: Instance) -> bool:
    """Whether a job shop has alternatives, lags or setups, no other rule, and a size to suit."""
    if instance.objective is not Objective.MAKESPAN or not frozenset() < instance.rules <= _RULES:
        return False
    plant, setups = instance.plant, Rule.SETUPS in instance.rules
    operation, busy = plant.option_operation, plant.least_duration > 0
    kept = busy[operation]
    # The search skips any step that it may, but with setups a step can shorten the way between two.
    if not busy.any() or (setups and plant.option_duration[~kept].any()):
        return False
    places = places_per_iteration(operation[kept], plant.option_machine[kept])
    return bool(
        busy.sum() + np.count_nonzero(plant.lag) <= _MOST_OPERATIONS
        and kept.sum() <= _MOST_OPTIONS
        and places <= (_MOST_PLACES_WITH_SETUPS if setups else _MOST_PLACES)
        and instance.horizon <= MAX_TICKS
    )


def places_per_iteration(operation: NDArray[Any], machine: NDArray[Any]) -> float:
    """For these options: how many places there are, on all their machines, for the operations of
    the busiest machine. An iteration may have to look at them all."""
    share = 1 / np.bincount(operation)[operation]
    return float(np.bincount(machine, share).max() ** 2 / share.mean())
