"""Judges a schedule. Nothing here is shared with the searches or the bounds."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.models.errors import DisagreementError, InvalidScheduleError
from shoplab.models.instance import Instance
from shoplab.models.plant import Plant
from shoplab.models.schedule import Schedule, require_schedule
from shoplab.models.support.exact_numbers import Number
from shoplab.models.support.garbage_collection import collector_paused
from shoplab.validation.arc_arrays import Timing, accepted_timing
from shoplab.validation.graph import BareGraph, Operation
from shoplab.validation.longest_paths import left_shifted_timing, longest_paths
from shoplab.validation.values import job_costs, value_of
from shoplab.validation.violations import Violation, find_violations

_LARGEST_GRAPH = 20_000  # operations of a valid schedule; see arc_arrays.py
_SECONDS_IN_A_GRAPH, _SECONDS_IN_LISTS, _SECONDS_IN_ARRAYS = 12e-6, 8e-6, 1e-6  # per operation


@dataclass(frozen=True, repr=False)
class Report:
    """The verdict of `check`. An invalid schedule has no value and no critical path.

    The critical path is the longest chain of (job position, step) that leads to the job that
    ends last or, for the other objectives, to the job that costs most. It follows setups, lags and
    precedences.
    """

    violations: tuple[Violation, ...]
    value: Number | None = None
    critical_path: tuple[Operation, ...] = ()
    left_shifted: bool = False  # whether every operation starts as early as its orders allow
    then_value: Number | None = None  # of the second objective, if there is one

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return f"Report(valid, value={self.value})" if self else f"Report(invalid: {_causes(self)})"


def check(schedule: Schedule) -> Report:
    """Test a schedule against its instance, and compute its value anew."""
    return _report(schedule, with_path=True)


def seconds_to_check(instance: Instance) -> float:
    """About what a solver's schedule takes, so that a run can leave time for it."""
    if instance.n_operations <= _LARGEST_GRAPH:
        return instance.n_operations * (
            _SECONDS_IN_A_GRAPH + _SECONDS_IN_LISTS * bool(instance.rules)
        )
    return instance.n_operations * (_SECONDS_IN_ARRAYS if instance.is_plain else _SECONDS_IN_LISTS)


def require_valid(schedule: Schedule, role: str) -> Report:
    """Check a schedule that has to be valid; `role` names it in the error.

    The report has no critical path, which can be as long as the schedule.
    """
    if not (report := _report(schedule, with_path=False)):
        raise InvalidScheduleError(f"{role} is invalid: {_causes(report)}")
    return report


def require_agreement(schedule: Schedule, ticks: int, role: str) -> Report:
    """Check a solver's schedule, which it takes to be valid, left-shifted and of this value."""
    report, value = _report(schedule, with_path=False), schedule.instance.to_value(ticks)
    if report.value != value:
        raise DisagreementError(
            f"{role} should be valid at {value}, but the validator says {report!r}"
        )
    if not report.left_shifted:
        raise DisagreementError(f"{role} should be left-shifted, but the validator says otherwise")
    return report


def _report(schedule: Schedule, *, with_path: bool) -> Report:
    require_schedule(schedule)
    instance = schedule.instance
    is_large = instance.n_operations > _LARGEST_GRAPH
    with collector_paused():
        timing = accepted_timing(schedule) if is_large and instance.is_plain else None
        if timing is None:
            graph = BareGraph(schedule)
            timing = left_shifted_timing(schedule, graph) if is_large else None
            if timing is None:
                if violations := find_violations(schedule, graph):
                    return Report(tuple(violations))
                timing = longest_paths(graph)
        costs = job_costs(instance, instance.objective, timing.ends)
        value = value_of(instance, instance.objective, costs)
        then = None
        if second := instance.then:
            then = value_of(instance, second, job_costs(instance, second, timing.ends))
        path = _critical_path(instance.plant, timing, costs) if with_path else ()
    return Report((), value, path, timing.left_shifted, then)


def _critical_path(plant: Plant, timing: Timing, costs: NDArray[Any]) -> tuple[Operation, ...]:
    job = np.lexsort((timing.ends, costs))[-1]
    path, causes = [plant.first[job + 1] - 1], timing.causes.tolist()
    while (cause := causes[path[-1]]) >= 0:
        path.append(cause)
    nodes = np.array(path[::-1])
    jobs = plant.job[nodes]
    return tuple(zip(jobs.tolist(), (nodes - plant.first[jobs]).tolist(), strict=True))


def _causes(report: Report) -> str:
    first, *others = report.violations
    return f"{first}" + (f" (and {len(others)} more)" if others else "")
