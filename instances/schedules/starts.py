"""Turns matched rows into start times, and holds their ends and durations to the instance's."""

from datetime import timedelta
from itertools import pairwise

from shoplab.instances.schedules.entries import Entries
from shoplab.models.errors import InvalidScheduleError
from shoplab.models.instance import Instance
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Exact, float_noise, simplest
from shoplab.models.timeline import in_unit

_DATE_PRECISION = timedelta(milliseconds=1)  # of a workbook's cells


def schedule_of(entries: Entries, rows: list[int | None], instance: Instance) -> Schedule:
    noise = 0.0
    if instance.timeline:
        noise = float(in_unit(_DATE_PRECISION, instance.timeline.unit) * instance.time_scale)

    def in_ticks(time: Exact) -> Exact:
        ticks = simplest(time * instance.time_scale)
        if isinstance(ticks, int):
            return ticks
        nearest = round(ticks)
        return ticks if differs(ticks, nearest) else nearest

    def differs(ticks: Exact, right: Exact) -> bool:
        whole = ticks.denominator == right.denominator == 1
        tolerance = 0 if whole else noise + float_noise(right)
        return abs(float(ticks - right)) > tolerance

    starts: list[Exact | None] = []
    for row, duration in zip(rows, instance.ticks.duration.tolist(), strict=True):
        if row is None or (given := entries.start[row]) is None:
            starts.append(None)
            continue
        starts.append(start := in_ticks(given))
        for role, time, right in (
            ("end", entries.end[row], start + duration),
            ("duration", entries.duration[row], duration),
        ):
            if time is not None and differs(in_ticks(time), right):
                raise _mismatch(entries, row, role, instance, instance.to_time(duration))
    _fill_idle_steps(starts, rows, instance)
    return Schedule(instance, tuple(starts))


def _mismatch(
    entries: Entries, row: int, role: str, instance: Instance, duration: float
) -> InvalidScheduleError:
    start, given = (entries.columns[key].cells[row] for key in ("start", role))
    unit = f" {instance.timeline.unit}" if instance.timeline else ""
    return entries.error(
        row,
        f"job {instance.job_names[entries.job[row]]!r} has the start {start} and the {role} "
        f"{given}, but the step's duration is {duration}{unit}",
    )


def _fill_idle_steps(
    starts: list[Exact | None], rows: list[int | None], instance: Instance
) -> None:
    """Where a plan lists no step of duration 0 at all, each starts when its job is ready."""
    durations = instance.ticks.duration.tolist()
    if any(row is not None and not time for row, time in zip(rows, durations, strict=True)):
        return
    spans = pairwise(instance.ticks.first.tolist())
    for (begin, end), ready in zip(spans, instance.ticks.release.tolist(), strict=True):
        for operation in range(begin, end):
            if not durations[operation]:
                starts[operation] = ready
            elif (start := starts[operation]) is not None:
                ready = start + durations[operation]
