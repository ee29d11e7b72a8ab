"""Cooperation and diversity of job data, and the four classes that they define.

From Tian, Sannomiya and Xu, "A Tabu Search with a New Neighborhood Search Technique Applied to
Flow Shop Scheduling Problems" (2000), section 3.2.
"""

from enum import StrEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.models.instance import Instance, require_instance

COOPERATIVE_ABOVE = 0.5
HETEROGENEOUS_ABOVE = 0.35
_WEIGHT_OF_SPREAD = 0.5  # the paper's mu


class DataClass(StrEnum):
    """The paper studies the first, as COSM, and the last, as RPDF."""

    COOPERATIVE_HOMOGENEOUS = "cooperative-homogeneous"
    COOPERATIVE_HETEROGENEOUS = "cooperative-heterogeneous"
    REPULSIVE_HOMOGENEOUS = "repulsive-homogeneous"
    REPULSIVE_HETEROGENEOUS = "repulsive-heterogeneous"


class DataMeasures(NamedTuple):
    """`f_coop` grows with the spread and the slack of due dates, `f_div` with that of durations."""

    f_coop: float
    f_div: float

    @property
    def data_class(self) -> DataClass:
        cooperation = "cooperative" if self.f_coop > COOPERATIVE_ABOVE else "repulsive"
        diversity = "heterogeneous" if self.f_div > HETEROGENEOUS_ABOVE else "homogeneous"
        return DataClass(f"{cooperation}-{diversity}")


def data_measures(instance: Instance) -> DataMeasures:
    """The cooperation and the diversity of an instance's jobs.

    Cooperation divides by due dates, so only jobs that are due after time 0 count in it.
    Without any, it is 0.
    """
    require_instance(instance).require_only((), "data_measures")
    ticks = instance.ticks
    counted = np.array([date is not None for date in instance.due]) & (ticks.due > 0)
    f_coop = cooperation(ticks.due[counted], ticks.work[counted]) if counted.any() else 0.0
    return DataMeasures(f_coop, variation(ticks.duration))


def cooperation(due: NDArray[Any], work: NDArray[Any]) -> float:
    """Equations 2 to 4, for positive due dates and the total duration of each job."""
    slack = float(np.mean((due - work) / due))
    return _WEIGHT_OF_SPREAD * variation(due) + (1 - _WEIGHT_OF_SPREAD) * slack


def variation(values: NDArray[Any]) -> float:
    """The standard deviation over the mean: equations 3 and 5."""
    mean = float(values.mean())
    return float(values.std()) / mean if mean else 0.0
