"""Turns matched rows into starts and machines, and holds their ends to the instance's durations."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

import numpy as np

from shoplab.instances.schedules.entries import Entries
from shoplab.models.errors import InvalidScheduleError
from shoplab.models.instance import Instance
from shoplab.models.orders import unless_default
from shoplab.models.plant import FREE
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Exact, float_noise, simplest
from shoplab.models.timeline import in_unit

_DATE_PRECISION = timedelta(milliseconds=1)  # of a workbook's cells


class TickReader:
    """Takes a time as the nearest tick where a file could not have held it more exactly."""

    def __init__(self, instance: Instance) -> None:
        self._scale, self._noise = instance.time_scale, 0.0
        if instance.timeline:
            self._noise = float(in_unit(_DATE_PRECISION, instance.timeline.unit) * self._scale)

    def ticks(self, time: Exact) -> Exact:
        ticks = simplest(time * self._scale)
        if isinstance(ticks, int):
            return ticks
        nearest = round(ticks)
        return ticks if self.differs(ticks, nearest) else nearest

    def differs(self, ticks: Exact, right: Exact) -> bool:
        whole = ticks.denominator == right.denominator == 1
        tolerance = 0 if whole else self._noise + float_noise(right)
        return abs(float(ticks - right)) > tolerance


def schedule_of(entries: Entries, rows: list[int | None], instance: Instance) -> Schedule:
    plant, reader = instance.plant, _RowReader(entries, instance)
    starts: list[Exact | None] = []
    options = plant.default_options.tolist()
    for operation, row in enumerate(rows):
        if row is None or (given := entries.start[row]) is None:
            starts.append(None)
            continue
        starts.append(start := reader.ticks(given))
        options[operation] = reader.option(row, operation, options[operation], start)
    machines = unless_default(instance, plant.option_machine[np.array(options)])
    return _with_idle_steps(Schedule(instance, tuple(starts), machine_positions=machines), rows)


class _RowReader(TickReader):
    def __init__(self, entries: Entries, instance: Instance) -> None:
        super().__init__(instance)
        self._entries, self._instance, plant = entries, instance, instance.plant
        self._first, self._machine = plant.option_first.tolist(), plant.option_machine.tolist()
        self._duration = plant.option_duration.tolist()

    def option(self, row: int, operation: int, default: int, start: Exact) -> int:
        """The option on the row's machine. Without one, the first that fits the row's times."""
        options = [default, *range(self._first[operation], self._first[operation + 1])]
        if (machine := self._entries.machine[row]) is not None:
            options = [option for option in options if self._machine[option] == machine]
        for option in options:
            if not self._wrong_role(row, option, start):
                return option
        raise self._mismatch(row, options[0], start)

    def _end(self, option: int, start: Exact) -> Exact:
        calendar = self._instance.working_times.get(self._machine[option])
        duration: int = self._duration[option]
        return calendar.finish(start, duration) if calendar else start + duration

    def _wrong_role(self, row: int, option: int, start: Exact) -> str | None:
        end, duration = self._entries.end[row], self._entries.duration[row]
        if end is not None and self.differs(self.ticks(end), self._end(option, start)):
            return "end"
        if duration is not None and self.differs(self.ticks(duration), self._duration[option]):
            return "duration"
        return None

    def _mismatch(self, row: int, option: int, start: Exact) -> InvalidScheduleError:
        entries, instance = self._entries, self._instance
        role, timeline = str(self._wrong_role(row, option, start)), instance.timeline
        begins, given = (entries.columns[key].cells[row] for key in ("start", role))
        cause = (
            f"job {instance.job_names[entries.job[row]]!r} has the start {begins} and the {role} "
            f"{given}, but the step's duration is {instance.to_time(self._duration[option])}"
        ) + (f" {timeline.unit}" if timeline else "")
        if instance.rules:
            end = instance.to_time(self._end(option, start))
            cause += (
                f" on machine {instance.machine_names[self._machine[option]]!r}, so it ends at "
                f"{timeline.date_of(end) if timeline else end}; correct the {role} or clear it"
            )
        return entries.error(row, cause)


def _with_idle_steps(schedule: Schedule, rows: list[int | None]) -> Schedule:
    """Where a plan lists no step of duration 0 at all, each starts when its job is ready."""
    plant, durations = schedule.instance.plant, schedule.durations.tolist()
    idle = [row for row, time in zip(rows, durations, strict=True) if not time]
    if not idle or any(row is not None for row in idle):
        return schedule
    starts, spans = list(schedule.start_ticks), list(pairwise(plant.first.tolist()))
    lags, frozen = plant.lag.tolist(), plant.frozen_start.tolist()
    ready: list[Exact] = plant.release.tolist()
    for job in np.argsort(plant.job_rank).tolist():
        for operation in range(*spans[job]):
            end = schedule.end_ticks[operation]
            if not durations[operation]:
                is_free = frozen[operation] == FREE
                end = max(ready[job], plant.until) if is_free else frozen[operation]
                starts[operation] = end
            if end is not None:
                ready[job] = end + lags[operation]
        for other in plant.successors[plant.successor_first[job] : plant.successor_first[job + 1]]:
            ready[other] = max(ready[other], ready[job])
    return replace(schedule, start_ticks=tuple(starts))
