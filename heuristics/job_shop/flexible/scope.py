"""Which instances the flexible search takes. This module loads no compiled code."""

from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_TICKS
from shoplab.models.problem import Objective, Rule

_RULES = frozenset({Rule.ALTERNATIVES, Rule.LAGS, Rule.SETUPS})
# Each move takes time in proportion to the operations and the lags.
_LARGEST_SHOP = 5000


def is_flexible_makespan(instance: Instance) -> bool:
    """Whether a job shop has alternatives or lags and no other rule, and is of a size to suit."""
    if instance.objective is not Objective.MAKESPAN or not frozenset() < instance.rules <= _RULES:
        return False
    size = (instance.plant.least_duration > 0).sum() + (instance.plant.lag > 0).sum()
    return bool(0 < size <= _LARGEST_SHOP) and instance.horizon <= MAX_TICKS
