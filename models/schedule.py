"""A start time and a machine for every operation."""

from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from shoplab.models import timing
from shoplab.models.assignment import machines_of_sequences
from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.instance import Instance, require_instance
from shoplab.models.orders import (
    read_job_order,
    read_machine_orders,
    read_machines,
    read_sequences,
    unless_default,
)
from shoplab.models.problem import Rule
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

    Build one with `from_starts`, `from_sequences` or `from_order`. Members that docs/api.md
    does not list are internal to shoplab.
    """

    instance: Instance
    # One per operation, numbered as in `Ticks`. None is missing; a Fraction lies between ticks.
    start_ticks: tuple[Exact | None, ...]
    # The operations on each machine, kept where they gave no start times so as to show why.
    failed_orders: tuple[tuple[int, ...], ...] | None = field(default=None, kw_only=True)
    # The machine of each operation. None: each takes its default option.
    machine_positions: tuple[int, ...] | None = field(default=None, kw_only=True)

    @classmethod
    def from_starts(cls, instance: Instance, starts: Any, machines: Any = None) -> Self:
        """From `starts[job][step]` in the instance's units. None or NaN is a missing operation.

        `machines[job][step]` is a name or a position. Without it, a step takes its first machine.
        """
        require_instance(instance)
        rows = as_list(starts, "the starts")
        if len(rows) > instance.n_jobs:
            raise InputError(f"got starts for {len(rows)} jobs; there are {instance.n_jobs}")
        rows += [[]] * (instance.n_jobs - len(rows))
        steps = np.diff(instance.plant.first).tolist()
        ticks = []
        for name, row, count in zip(instance.job_names, rows, steps, strict=True):
            ticks += _job_starts(f"job {name!r}", row, count, instance.time_scale)
        return cls(instance, tuple(ticks), machine_positions=read_machines(instance, machines))

    @classmethod
    def from_sequences(
        cls, instance: Instance, jobs_on_each_machine: Any, machines: Any = None
    ) -> Self:
        """From the order of jobs on each machine; a job that comes twice is listed twice.

        Where steps have a choice, the sequences tell which machine each takes. If they leave that
        open, give `machines` as in `from_starts`.
        """
        sequences = read_sequences(require_instance(instance), jobs_on_each_machine)
        if machines is None and Rule.ALTERNATIVES in instance.rules:
            machines = machines_of_sequences(sequences, instance)
        untimed = cls._untimed(instance, machines)
        orders = read_machine_orders(instance, sequences, untimed.machine_of, untimed.durations)
        return untimed._with_orders(orders)

    @classmethod
    def from_order(cls, instance: Instance, job_order: Any, machines: Any = None) -> Self:
        """From one order of the jobs, which every machine follows after its frozen work."""
        untimed = cls._untimed(instance, machines)
        order = timing.operations_in_job_order(instance.plant, read_job_order(instance, job_order))
        if not instance.precedences:
            return untimed._in_order(order)
        return untimed._with_orders(untimed._on_each_machine(order))

    @classmethod
    def _untimed(cls, instance: Instance, machines: Any) -> Self:
        require_instance(instance)
        return cls(instance, (), machine_positions=read_machines(instance, machines))

    def _with_orders(self, orders: tuple[tuple[int, ...], ...]) -> Self:
        order = timing.merge_machine_orders(self.instance.plant, orders, self.durations)
        failed = orders if len(order) < self.instance.n_operations else None
        return replace(self._in_order(order), failed_orders=failed)

    def _in_order(self, order: list[int]) -> Self:
        starts = timing.starts_under_rules(self.instance, order, self.options)
        return replace(self, start_ticks=tuple(starts), failed_orders=None)

    @cached_property
    def starts(self) -> tuple[tuple[Number | None, ...], ...]:
        """`starts[job][step]`, in the instance's units."""
        return self._by_job(self.start_ticks)

    @cached_property
    def ends(self) -> tuple[tuple[Number | None, ...], ...]:
        """`ends[job][step]`, in the instance's units. Closed time may lie between start and end."""
        return self._by_job(self.end_ticks)

    @cached_property
    def completions(self) -> tuple[Number | None, ...]:
        """When each job is complete: the end of its last step, and the lag after it."""
        plant, ends = self.instance.plant, self.end_ticks
        pairs = zip(
            (ends[last] for last in plant.last), plant.lag[plant.last].tolist(), strict=True
        )
        return tuple(
            None if end is None else self.instance.to_time(end + lag) for end, lag in pairs
        )

    @cached_property
    def machines(self) -> tuple[tuple[int, ...], ...]:
        """`machines[job][step]` is the position of the chosen machine."""
        return self.instance.by_job(self.machine_of.tolist())

    @cached_property
    def sequences(self) -> tuple[tuple[int, ...], ...]:
        """The positions of the jobs on each machine, by start time, without steps of duration 0."""
        job = self.instance.plant.job.tolist()
        return tuple(tuple(job[operation] for operation in order) for order in self.machine_orders)

    @cached_property
    def machine_orders(self) -> tuple[tuple[int, ...], ...]:
        """The operations that hold each machine, by start time."""
        return self._on_each_machine(self._operations_by_start())

    @cached_property
    def machine_of(self) -> Ints:
        if self.machine_positions is not None:
            return np.array(self.machine_positions, np.int64)
        return self.instance.plant.option_machine[self.instance.plant.default_options]

    @cached_property
    def options(self) -> Ints:
        """Each operation's option in the `Plant`. On a wrong machine, the default one stands in."""
        plant = self.instance.plant
        if self.machine_positions is None:
            return plant.default_options
        found = plant.options_on(self.machine_of)
        return np.where(found < 0, plant.default_options, found)

    @property
    def durations(self) -> Ints:
        return self.instance.plant.option_duration[self.options]

    @cached_property
    def end_ticks(self) -> tuple[Exact | None, ...]:
        calendars = map(self.instance.working_times.get, self.machine_of.tolist())
        steps = zip(self.start_ticks, self.durations.tolist(), calendars, strict=True)
        return tuple(
            None if start is None else calendar.finish(start, time) if calendar else start + time
            for start, time, calendar in steps
        )

    def left_shifted(self) -> Self:
        """The same machines and machine orders, with every operation as early as they allow."""
        order = self._operations_by_start()
        if len(order) < self.instance.n_operations:
            raise InvalidScheduleError("a schedule with missing operations cannot be left-shifted")
        return self._in_order(order)

    def on(self, instance: Instance) -> Self:
        """The same starts and machines for these jobs under other dates or rules."""
        require_instance(instance)
        if instance == self.instance:
            return replace(self, instance=instance)
        if instance.options != self.instance.options:
            raise InvalidScheduleError(
                f"the schedule is for {self.instance!r}, "
                f"whose jobs differ from those of {instance!r}"
            )
        ratio = Fraction(instance.time_scale, self.instance.time_scale)
        starts = tuple(
            None if start is None else _snap(start * ratio) for start in self.start_ticks
        )
        machines = unless_default(instance, self.machine_of)
        return replace(self, instance=instance, start_ticks=starts, machine_positions=machines)

    def to_frame(self) -> "pd.DataFrame":
        """One row per operation: job, step, machine, start, end. A timeline makes times dates."""
        import pandas as pd

        frame = pd.DataFrame(operation_rows(self))
        if timeline := self.instance.timeline:
            for column in ("start", "end"):
                frame[column] = frame[column].map(timeline.date_of, na_action="ignore")
        return frame

    def _operations_by_start(self) -> list[int]:
        known = {item: start for item, start in enumerate(self.start_ticks) if start is not None}
        order = list(known)
        if self.instance.precedences:  # which may join operations that start together
            rank = self.instance.plant.job_rank[self.instance.plant.job].tolist()
            order.sort(key=rank.__getitem__)
        return sorted(order, key=known.__getitem__)

    def _on_each_machine(self, order: list[int]) -> tuple[tuple[int, ...], ...]:
        machine, duration = self.machine_of.tolist(), self.durations.tolist()
        orders: list[list[int]] = [[] for _ in range(self.instance.n_machines)]
        for operation in order:
            if duration[operation]:
                orders[machine[operation]].append(operation)
        return tuple(map(tuple, orders))

    def _by_job(self, ticks: tuple[Exact | None, ...]) -> tuple[tuple[Number | None, ...], ...]:
        to_time = self.instance.to_time
        return self.instance.by_job(None if tick is None else to_time(tick) for tick in ticks)

    def __getstate__(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    def _repr_html_(self) -> str:
        return notebook_html(self, {})

    def __repr__(self) -> str:
        ends = [end for job in self.ends for end in job if end is not None]
        missing = self.instance.n_operations - len(ends)
        extent = f"{missing} operations missing" if missing else f"ends at {max(ends)}"
        return f"Schedule({self.instance!r}, {extent})"


def require_schedule(given: object) -> None:
    if not isinstance(given, Schedule):
        hint = "; pass its .schedule" if hasattr(given, "schedule") else ""
        raise InputError(f"expected a Schedule, got {type(given).__name__}{hint}")


def schedule_of_ticks(instance: Instance, starts: Ints, options: Ints | None = None) -> Schedule:
    """The schedule whose operations start at these ticks on these options, just as they are."""
    machines = (
        None
        if options is None
        else unless_default(instance, instance.plant.option_machine[options])
    )
    return Schedule(instance, tuple(starts.tolist()), machine_positions=machines)


def operation_rows(schedule: Schedule) -> list[dict[str, Any]]:
    """Job, step, machine, start and end of each operation, in the user's names and units."""
    instance = schedule.instance
    machines = iter(schedule.machine_of.tolist())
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
