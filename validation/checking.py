"""Judges a schedule. Nothing here is shared with the searches or the bounds."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.models.errors import DisagreementError, InvalidScheduleError
from shoplab.models.problem import Objective
from shoplab.models.schedule import Schedule, require_schedule
from shoplab.models.support.exact_numbers import Number
from shoplab.models.support.garbage_collection import collector_paused
from shoplab.models.ticks import Ticks
from shoplab.validation.arc_arrays import Timing, accepted_timing
from shoplab.validation.graph import BareGraph, Operation
from shoplab.validation.violations import Violation, find_violations

_LARGEST_GRAPH = 20_000  # operations of a valid schedule; see arc_arrays.py
_SECONDS_IN_A_GRAPH, _SECONDS_IN_ARRAYS = 12e-6, 1e-6  # an operation


@dataclass(frozen=True, repr=False)
class Report:
    """The verdict of `check`. An invalid schedule has no value and no critical path.

    The critical path is the longest chain of (job position, step) that leads to the job that
    ends last or, for tardiness, to the late job that costs most.
    """

    violations: tuple[Violation, ...]
    value: Number | None = None
    critical_path: tuple[Operation, ...] = ()
    left_shifted: bool = False  # whether every operation starts as early as its orders allow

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


def seconds_to_check(operations: int) -> float:
    """About what a valid schedule takes, so that a run can leave time for it."""
    return operations * (_SECONDS_IN_ARRAYS if operations > _LARGEST_GRAPH else _SECONDS_IN_A_GRAPH)


def require_valid(schedule: Schedule, role: str) -> Report:
    """Check a schedule that has to be valid; `role` names it in the error.

    The report has no critical path, which can be as long as the schedule.
    """
    if not (report := _report(schedule, with_path=False)):
        raise InvalidScheduleError(f"{role} is invalid: {_causes(report)}")
    return report


def require_agreement(schedule: Schedule, ticks: int, role: str) -> None:
    """Check a solver's schedule, which it takes to be valid, left-shifted and of this value."""
    report, value = _report(schedule, with_path=False), schedule.instance.to_value(ticks)
    if report.value != value:
        raise DisagreementError(
            f"{role} should be valid at {value}, but the validator says {report!r}"
        )
    if not report.left_shifted:
        raise DisagreementError(f"{role} should be left-shifted, but the validator says otherwise")


def _report(schedule: Schedule, *, with_path: bool) -> Report:
    require_schedule(schedule)
    instance, ticks = schedule.instance, schedule.instance.ticks
    with collector_paused():
        timing = accepted_timing(schedule) if instance.n_operations > _LARGEST_GRAPH else None
        if timing is None:
            graph = BareGraph(schedule)
            if violations := find_violations(schedule, graph):
                return Report(tuple(violations))
            timing = _timing(graph)
        is_makespan = instance.objective is Objective.MAKESPAN
        costs = (
            timing.ends if is_makespan else ticks.weight * np.maximum(timing.ends - ticks.due, 0)
        )
        value = instance.to_value(np.asarray(costs.max() if is_makespan else costs.sum()).item())
        path = _critical_path(ticks, timing, costs) if with_path else ()
    return Report((), value, path, timing.left_shifted)


def _critical_path(ticks: Ticks, timing: Timing, costs: NDArray[Any]) -> tuple[Operation, ...]:
    job = np.lexsort((timing.ends, costs))[-1]
    path, causes = [ticks.first[job + 1] - 1], timing.causes.tolist()
    while (cause := causes[path[-1]]) >= 0:
        path.append(cause)
    nodes = np.array(path[::-1])
    jobs = ticks.job[nodes]
    return tuple(zip(jobs.tolist(), (nodes - ticks.first[jobs]).tolist(), strict=True))


def _timing(graph: BareGraph) -> Timing:
    heads = [graph.release.get(node, -1) for node in graph.arcs]
    causes = [-1] * len(heads)
    successors = [arcs for _, arcs in graph.arcs.adjacency()]
    # In a valid schedule, a stable sort by start time is a topological order.
    for before in sorted(graph.arcs, key=graph.start.__getitem__):
        end = heads[before] + graph.duration[before]
        for after in successors[before]:
            if end > heads[after]:
                heads[after], causes[after] = end, before
    ends = np.array([graph.end(first - 1) for first in graph.first[1:]], object)
    return Timing(ends, np.array(causes), tuple(heads) == graph.start)


def _causes(report: Report) -> str:
    first, *others = report.violations
    return f"{first}" + (f" (and {len(others)} more)" if others else "")
