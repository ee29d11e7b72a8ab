"""What a machine does besides its operations: setups and closed time, in ticks."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from shoplab.models.problem import Rule
from shoplab.models.rules.working_time import ENDLESS, WorkingTime
from shoplab.models.support.exact_numbers import Exact

if TYPE_CHECKING:
    from shoplab.models.instance import Instance
    from shoplab.models.schedule import Schedule


class Setup(NamedTuple):
    """A setup may be done at any time after the previous operation. This is the latest start."""

    start: Exact
    time: int


def setups_of(schedule: "Schedule") -> dict[int, Setup]:
    """By operation, the setups above 0 that its place on its machine needs."""
    instance, plant = schedule.instance, schedule.instance.plant
    if Rule.SETUPS not in instance.rules:
        return {}
    options, setups = schedule.options, {}
    row_after, column = plant.option_row[options].tolist(), plant.option_column[options].tolist()
    for machine, operations in enumerate(schedule.machine_orders):
        row, calendar = plant.first_row.item(machine), instance.working_times.get(machine)
        for operation in operations:
            start = schedule.start_ticks[operation] or 0
            if time := column[operation] and plant.setup_times.item(row + column[operation]):
                setups[operation] = Setup(_earlier(calendar, start, time), time)
            row = row_after[operation]
    return setups


def closed_periods(instance: "Instance", end: int, most: int) -> dict[int, list[tuple[int, int]]]:
    """By machine, when it is closed before `end`.

    Where shifts would give more than `most` periods in all, only those that happen once are given.
    """
    calendars = instance.working_times
    count = sum(len(item.opens) * (end // item.every + 1) for item in calendars.values())
    periods = {item: _closed(item, end, shifts=count <= most) for item in set(calendars.values())}
    return {machine: periods[item] for machine, item in calendars.items() if periods[item]}


def _earlier(calendar: WorkingTime | None, moment: Exact, work: int) -> Exact:
    if calendar is None:
        return moment - work
    return calendar.instant(max(int(calendar.worked(moment)) - work, 0))


def _closed(calendar: WorkingTime, end: int, *, shifts: bool) -> list[tuple[int, int]]:
    periods = list(zip(calendar.closed_from, calendar.closed_to, strict=True))
    if shifts and calendar.every != ENDLESS:
        periods += _between_shifts(calendar, end)
    merged: list[tuple[int, int]] = []
    for begin, stop in sorted((a, min(b, end)) for a, b in periods if a < min(b, end)):
        if merged and begin <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], stop)
        else:
            merged.append((begin, stop))
    return merged


def _between_shifts(calendar: WorkingTime, end: int) -> Iterator[tuple[int, int]]:
    gaps = list(zip([0, *calendar.closes], [*calendar.opens, calendar.every], strict=True))
    for cycle in range(0, end, calendar.every):
        yield from ((cycle + begin, cycle + stop) for begin, stop in gaps)
