"""Judges a schedule. Nothing here is shared with the searches or the bounds."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from shoplab.models.errors import InvalidScheduleError
from shoplab.models.exact_numbers import Number
from shoplab.models.problem import Objective
from shoplab.models.schedule import Schedule, require_schedule
from shoplab.validation.arc_arrays import LongestPaths, accepted_paths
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
    require_schedule(schedule)
    with _collector_paused():
        is_large = schedule.instance.n_operations > _LARGEST_GRAPH
        paths = accepted_paths(schedule) if is_large else None
        if paths is None:
            graph = BareGraph(schedule)
            if violations := find_violations(schedule, graph):
                return Report(tuple(violations))
            paths = _longest_paths(graph)
        return _acceptance(schedule, paths)


def seconds_to_check(operations: int) -> float:
    """About what a valid schedule takes, so that a run can leave time for it."""
    return operations * (_SECONDS_IN_ARRAYS if operations > _LARGEST_GRAPH else _SECONDS_IN_A_GRAPH)


def require_valid(schedule: Schedule, role: str) -> Report:
    """Check a schedule that has to be valid; `role` names it in the error."""
    if not (report := check(schedule)):
        raise InvalidScheduleError(f"{role} is invalid: {_causes(report)}")
    return report


def _acceptance(schedule: Schedule, paths: LongestPaths) -> Report:
    instance, ticks = schedule.instance, schedule.instance.ticks
    starts: Any = schedule.start_ticks
    last_steps = ticks.first[1:] - 1
    steps = zip(last_steps.tolist(), ticks.duration[last_steps].tolist(), strict=True)
    ends = [starts[node] + duration for node, duration in steps]
    costs = [0] * len(ends)
    if instance.objective is Objective.TARDINESS:
        jobs = zip(ends, ticks.due.tolist(), ticks.weight.tolist(), strict=True)
        costs = [weight * (end - due) if end > due else 0 for end, due, weight in jobs]
    value = sum(costs) if instance.objective is Objective.TARDINESS else max(ends)

    path = [max(zip(costs, ends, last_steps.tolist(), strict=True))[-1]]
    while (cause := paths.causes[path[-1]]) >= 0:
        path.append(cause)
    nodes = np.array(path[::-1])
    jobs_on_path = ticks.job[nodes]
    critical_path = zip(
        jobs_on_path.tolist(), (nodes - ticks.first[jobs_on_path]).tolist(), strict=True
    )
    return Report((), instance.to_value(value), tuple(critical_path), paths.left_shifted)


def _longest_paths(graph: BareGraph) -> LongestPaths:
    heads = [graph.release.get(node, -1) for node in graph.arcs]
    causes = [-1] * len(heads)
    successors = [arcs for _, arcs in graph.arcs.adjacency()]
    # In a valid schedule, a stable sort by start time is a topological order.
    for before in sorted(graph.arcs, key=graph.start.__getitem__):
        end = heads[before] + graph.duration[before]
        for after in successors[before]:
            if end > heads[after]:
                heads[after], causes[after] = end, before
    return LongestPaths(causes, tuple(heads) == graph.start)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A graph is many small dicts, which the garbage collector would walk again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def _causes(report: Report) -> str:
    first, *others = report.violations
    return f"{first}" + (f" (and {len(others)} more)" if others else "")
