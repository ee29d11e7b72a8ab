"""A start time for every operation."""

from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from shoplab.models import timing
from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.instance import Instance, require_instance
from shoplab.models.orders import read_job_order, read_machine_orders
from shoplab.models.support.exact_numbers import (
    Exact,
    Number,
    as_list,
    float_noise,
    is_missing,
    to_exacts,
)
from shoplab.models.support.notebook import notebook_html
from shoplab.models.ticks import Ints

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, repr=False)
class Schedule:
    """Start times, valid or not: `check` judges them.

    Build one with `from_starts`, `from_sequences` or `from_order`. The fields other than
    `instance` are internal to shoplab.
    """

    instance: Instance
    # One an operation, numbered as in `Ticks`. None is missing; a Fraction lies between ticks.
    start_ticks: tuple[Exact | None, ...]
    # The operations on each machine, kept where they gave no start times so as to show why.
    failed_orders: tuple[tuple[int, ...], ...] | None = field(default=None, kw_only=True)

    @classmethod
    def from_starts(cls, instance: Instance, starts: Any) -> Self:
        """From `starts[job][step]` in the instance's units. None or NaN is a missing operation."""
        require_instance(instance)
        rows = as_list(starts, "the starts")
        if len(rows) > instance.n_jobs:
            raise InputError(f"got starts for {len(rows)} jobs; there are {instance.n_jobs}")
        rows += [[]] * (instance.n_jobs - len(rows))
        steps = np.diff(instance.ticks.first).tolist()
        ticks = []
        for name, row, count in zip(instance.job_names, rows, steps, strict=True):
            ticks += _job_starts(f"job {name!r}", row, count, instance.time_scale)
        return cls(instance, tuple(ticks))

    @classmethod
    def from_sequences(cls, instance: Instance, jobs_on_each_machine: Any) -> Self:
        """From the order of jobs on each machine; a job that comes twice is listed twice."""
        require_instance(instance)
        orders = read_machine_orders(instance, jobs_on_each_machine)
        order = timing.merge_machine_orders(instance.ticks, orders)
        starts = timing.starts_of_operation_order(instance.ticks, order)
        failed = orders if len(order) < instance.n_operations else None
        return cls(instance, tuple(starts), failed_orders=failed)

    @classmethod
    def from_order(cls, instance: Instance, job_order: Any) -> Self:
        """From one order of the jobs, which every machine follows."""
        require_instance(instance)
        order = timing.operations_of_jobs(instance.ticks, read_job_order(instance, job_order))
        return cls(instance, tuple(timing.starts_of_operation_order(instance.ticks, order)))

    @cached_property
    def starts(self) -> tuple[tuple[Number | None, ...], ...]:
        """`starts[job][step]`, in the instance's units."""
        return self._by_job(self.start_ticks)

    @cached_property
    def ends(self) -> tuple[tuple[Number | None, ...], ...]:
        """`ends[job][step]`, in the instance's units."""
        pairs = zip(self.start_ticks, self.instance.ticks.duration.tolist(), strict=True)
        return self._by_job(tuple(None if start is None else start + time for start, time in pairs))

    @cached_property
    def sequences(self) -> tuple[tuple[int, ...], ...]:
        """The positions of the jobs on each machine, by start time, without steps of duration 0."""
        ticks = self.instance.ticks
        job, machine, duration = ticks.job.tolist(), ticks.machine.tolist(), ticks.duration.tolist()
        sequences: list[list[int]] = [[] for _ in range(self.instance.n_machines)]
        for operation in self._operations_by_start():
            if duration[operation]:
                sequences[machine[operation]].append(job[operation])
        return tuple(map(tuple, sequences))

    def left_shifted(self) -> Self:
        """The same machine orders, with every operation as early as they allow."""
        order = self._operations_by_start()
        if len(order) < self.instance.n_operations:
            raise InvalidScheduleError("a schedule with missing operations cannot be left-shifted")
        starts = timing.starts_of_operation_order(self.instance.ticks, order)
        return type(self)(self.instance, tuple(starts))

    def on(self, instance: Instance) -> Self:
        """The same start times for an instance with these routes, but perhaps other due dates."""
        require_instance(instance)
        if instance == self.instance:
            return replace(self, instance=instance)
        if instance.routes != self.instance.routes:
            raise InvalidScheduleError(
                f"the schedule is for {self.instance!r}, "
                f"whose jobs differ from those of {instance!r}"
            )
        ratio = Fraction(instance.time_scale, self.instance.time_scale)
        starts = tuple(
            None if start is None else _snap(start * ratio) for start in self.start_ticks
        )
        return replace(self, instance=instance, start_ticks=starts)

    def to_frame(self) -> "pd.DataFrame":
        """A row an operation: job, step, machine, start, end. With a timeline, times are dates."""
        import pandas as pd

        frame = pd.DataFrame(operation_rows(self))
        if timeline := self.instance.timeline:
            for column in ("start", "end"):
                frame[column] = frame[column].map(timeline.date_of, na_action="ignore")
        return frame

    def _operations_by_start(self) -> list[int]:
        known = {item: start for item, start in enumerate(self.start_ticks) if start is not None}
        return sorted(known, key=known.__getitem__)

    def _by_job(self, ticks: tuple[Exact | None, ...]) -> tuple[tuple[Number | None, ...], ...]:
        times = tuple(None if tick is None else self.instance.to_time(tick) for tick in ticks)
        return tuple(times[a:b] for a, b in pairwise(self.instance.ticks.first.tolist()))

    def __getstate__(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    def _repr_html_(self) -> str:
        return notebook_html(self.instance, self.start_ticks, {})

    def __repr__(self) -> str:
        ends = [end for job in self.ends for end in job if end is not None]
        missing = self.instance.n_operations - len(ends)
        extent = f"{missing} operations missing" if missing else f"ends at {max(ends)}"
        return f"Schedule({self.instance!r}, {extent})"


def require_schedule(given: object) -> None:
    if not isinstance(given, Schedule):
        hint = "; pass its .schedule" if hasattr(given, "schedule") else ""
        raise InputError(f"expected a Schedule, got {type(given).__name__}{hint}")


def schedule_of_ticks(instance: Instance, starts: Ints) -> Schedule:
    """The schedule whose operations start at these ticks, just as they are."""
    return Schedule(instance, tuple(starts.tolist()))


def operation_rows(schedule: Schedule) -> list[dict[str, Any]]:
    """Job, step, machine, start and end of each operation, in the user's names and units."""
    instance = schedule.instance
    machines = iter(instance.ticks.machine.tolist())
    return [
        {
            "job": name,
            "step": step,
            "machine": instance.machine_names[next(machines)],
            "start": start,
            "end": end,
        }
        for name, starts, ends in zip(
            instance.job_names, schedule.starts, schedule.ends, strict=True
        )
        for step, (start, end) in enumerate(zip(starts, ends, strict=True))
    ]


def _job_starts(job: str, row: Any, steps: int, scale: int) -> list[Exact | None]:
    given = [row] if steps == 1 and (row is None or np.isscalar(row)) else as_list(row, job)
    if len(given) > steps:
        raise InputError(f"{job}: got {len(given)} starts for {steps} steps")
    given += [None] * (steps - len(given))
    known = [0 if is_missing(start) else start for start in given]
    exact = to_exacts(known, lambda step: f"{job}, step {step}: the start", signed=True)
    return [
        None if is_missing(start) else _snap(number * scale)
        for start, number in zip(given, exact, strict=True)
    ]


def _snap(ticks: Exact) -> Exact:
    nearest = round(ticks)
    noise = float_noise(nearest)
    return nearest if -noise <= ticks - nearest <= noise else ticks
