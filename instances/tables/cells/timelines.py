"""Where dates meet an instance's times."""

import re
from collections.abc import Callable
from datetime import date, datetime, time, timedelta, timezone

from shoplab.instances.tables.cells.columns import Column, shown
from shoplab.instances.tables.cells.dates import DateReader
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.timeline import Timeline

_FARTHEST = timedelta(days=20 * 365)
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_RUN_TOGETHER = re.compile(r"20[1-9]\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{4}|\d{6})?")


def timeline_from(start_time: date | str, unit: str | None, dates: DateReader) -> Timeline:
    if unit is None:
        raise InputError("--start-time needs --unit, the unit of the durations")
    try:
        start = dates.read(start_time)
    except InputError as error:
        raise InputError(f"--start-time: {error}") from None
    if start is None:
        raise InputError(f"--start-time: {shown(start_time)} is not a date like 2027-03-01 08:00")
    moment = (
        plain_datetime(start) if isinstance(start, datetime) else datetime.combine(start, time())
    )
    return Timeline(moment, unit)


def plain_datetime(moment: datetime) -> datetime:
    """No subclass, and a fixed offset: within a named zone, Python subtracts wall clocks."""
    offset = moment.utcoffset()
    zone = None if offset is None else timezone(offset)
    return datetime.combine(moment.date(), moment.time(), zone)


def time_on(timeline: Timeline, day: date, *, end_of_day: bool) -> Exact:
    """The time of a date. One without a zone is in the start's zone."""
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    if timeline.start.tzinfo and not moment.tzinfo:
        moment = moment.replace(tzinfo=timeline.start.tzinfo)
    if moment.tzinfo and not timeline.start.tzinfo:
        raise InputError(
            f"{shown(day)} has a time zone; give --start-time one too, such as "
            f"{timeline.start.replace(tzinfo=moment.tzinfo).isoformat()}"
        )
    if end_of_day and not isinstance(day, datetime):
        if day == date.max:
            raise InputError(f"{day} has no day after it; leave the cell empty")
        moment += timedelta(days=1)
    return timeline.time_of(moment)


def refuse_far_date(timeline: Timeline, day: date) -> None:
    """Such a date is a placeholder, a slip, or a year of two digits in another place."""
    if abs(day.toordinal() - timeline.start.toordinal()) > _FARTHEST.days:
        raise InputError(
            f"this reads as {day}, over 20 years from the start time; write the year in full, "
            "or leave the cell empty if there is no date"
        )


def refuse_numbered_dates(column: Column, timeline: Timeline | None) -> None:
    """A date that has lost its format must not pass for a very distant time."""
    _refuse_all(column, _RUN_TOGETHER.fullmatch, "a date without separators; write 2027-03-01")
    refuse_day_numbers(column, timeline)


def refuse_day_numbers(column: Column, timeline: Timeline | None) -> None:
    if timeline is None:
        return
    today = timeline.start.toordinal() - _SPREADSHEET_EPOCH.toordinal()

    def is_day_number(text: str) -> bool:
        found = re.fullmatch(r"(\d{5})(?:[.,]\d+)?", text)
        return found is not None and abs(int(found[1]) - today) <= 366

    _refuse_all(column, is_day_number, "a spreadsheet's number for a date; format it as a date")


def _refuse_all(column: Column, is_suspect: Callable[[str], object], likeness: str) -> None:
    cells = column.filled
    if cells and all(is_suspect(str(cell).removesuffix(".0")) for cell in cells):
        raise column.error(column.cells.index(cells[0]), f"{shown(cells[0])} looks like {likeness}")
