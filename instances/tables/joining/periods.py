"""Periods that happen once: downtime, and shifts that have dates."""

from datetime import date, datetime, time, timedelta

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing, shown
from shoplab.instances.tables.cells.dates import time_of_day
from shoplab.instances.tables.cells.timelines import refuse_far_date, refuse_numbered_dates, time_on
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.rules.calendar import Period
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.timeline import Timeline

_DAY = timedelta(days=1)


def read_periods(table: Reading, values: Values, what: str) -> list[Period]:
    """One period per row. A date alone stands for the whole day."""
    roles = table.roles
    if "date" in roles:
        return _on_dates(table, values, what)
    for column in filter(None, map(roles.get, ("from", "to"))):
        refuse_numbered_dates(column, values.timeline)
    begins = values.times(table).moments(roles["from"], "start")
    ends = (
        values.times(table).moments(roles["to"], "last") if "to" in roles else [None] * table.size
    )
    periods = []
    for row, (begin, end, length) in enumerate(
        zip(begins, ends, values.durations(table, "duration"), strict=True)
    ):
        if begin is None:
            raise roles["from"].error(row, f"the start of the {what} is missing")
        if end is None:
            end = (
                _end_of_day(roles["from"].cells[row], values) if length is None else begin + length
            )
        if end is None or end < begin:
            cause = "has no end" if end is None else "ends before it begins"
            raise roles.get("to", roles["from"]).error(row, f"the {what} {cause}")
        periods.append((begin, end))
    return periods


def _end_of_day(cell: Cell, values: Values) -> Exact | None:
    day = values.dates.read(cell)
    if values.timeline is None or day is None or isinstance(day, datetime):
        return None
    return time_on(values.timeline, day, end_of_day=True)


def _on_dates(table: Reading, values: Values, what: str) -> list[Period]:
    """A date, with times of day or without."""
    timeline, column = values.timeline, table.roles["date"]

    def read_day(cell: Cell) -> date:
        day = values.dates.read(cell)
        if day is None and concept(column.heading) == "weekday":
            raise InputError(
                f"{shown(cell)} is not a date, and downtime happens once. For every week, leave a "
                "gap between shifts, or give them 'break from' and 'break to'"
            )
        if timeline is None or day is None:
            raise InputError(f"{shown(cell)} is not a date like 2027-03-01")
        refuse_far_date(timeline, day)
        return day

    days, lengths = column.map(read_day), values.durations(table, "duration")
    begins, ends = (_clock(table.roles.get(role), table.size) for role in ("from", "to"))
    assert timeline is not None
    periods: list[Period] = []
    for row, (day, begin, end, length) in enumerate(zip(days, begins, ends, lengths, strict=True)):
        if begin is None and isinstance(day, datetime) and day.time() != time():
            begin = time_of_day(day.time().isoformat())
        if (begin is None) != (end is None and length is None):
            raise column.error(
                row, f"the {what} needs a time of day for both its start and its end"
            )
        if begin is None and table.kind == "shifts":  # a day off
            periods.append((0, 0))
            continue
        begin = begin or timedelta()
        start = _at(timeline, day, begin)
        if end is None and length is not None:
            periods.append((start, start + length))
        else:
            end = end or _DAY
            periods.append(
                (
                    start,
                    _at(
                        timeline,
                        day,
                        end + _DAY * (end < begin or (end == begin and what == "shift")),
                    ),
                )
            )
    return periods


def _clock(column: Column | None, size: int) -> list[timedelta | None]:
    def read(cell: Cell) -> timedelta | None:
        if (found := time_of_day(cell)) is None and not is_nothing(cell):
            raise InputError(f"{shown(cell)} is not a time of day, such as 06:00")
        return found

    return column.map(read) if column else [None] * size


def _at(timeline: Timeline, day: date, since_midnight: timedelta) -> Exact:
    return time_on(
        timeline, datetime(day.year, day.month, day.day) + since_midnight, end_of_day=False
    )
