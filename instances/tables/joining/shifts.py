"""The periods in which machines are open."""

from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing, shown
from shoplab.instances.tables.cells.contents import has_dates, rough_number
from shoplab.instances.tables.cells.dates import time_of_day
from shoplab.instances.tables.cells.weekdays import read_weekdays
from shoplab.instances.tables.headings.lexicon import concept, kinds_named
from shoplab.instances.tables.headings.parsing import words_of
from shoplab.instances.tables.joining.periods import read_periods
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.rules.calendar import Period
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.timeline import UNITS, Timeline, in_unit

_DAY, _WEEK = timedelta(days=1), timedelta(weeks=1)


class Shift(NamedTuple):
    periods: list[Period]  # none on a day off
    every: Exact | None  # None where the shift has a date


def read_shifts(table: Reading, values: Values, findings: Findings) -> list[Shift | None]:
    """One per row; None where a row has no times at all."""
    if "every" in table.roles:
        return list(_in_cycles(table, values))
    if values.timeline is None:
        raise InputError(f"{table.prefix}shifts need --start-time")
    roles, timeline = table.roles, values.timeline
    _refuse_closed_periods(table)
    if table.kind == "shifts" and ("date" in roles or has_dates(roles["from"])):
        _require_single_shifts(table, values)
        return [Shift([period], None) for period in read_periods(table, values, "shift")]
    if "days" not in roles:
        findings.note(
            f"The shifts of table {table.name!r} name no weekdays, so they apply every day."
        )
    times = {
        role: _times_of_day(roles[role], in_hours="days" in roles)
        if role in roles
        else [None] * table.size
        for role in ("from", "to", "break-from", "break-to")
    }
    shifts: list[Shift | None] = []
    for row, (begin, end, pause, resume) in enumerate(zip(*times.values(), strict=True)):
        if (begin is None) != (end is None) or (pause is None) != (resume is None):
            raise roles["from"].error(row, "a shift, and a break, needs both its start and its end")
        if begin is None or end is None:
            shifts.append(None)
            continue
        if begin == end:
            findings.warn(
                f"In table {table.name!r}, a shift that ends when it begins is read as 24 hours."
            )
        end += _DAY * (end <= begin)
        spans = [(begin, end)]
        if pause is not None and resume is not None and pause != resume:
            pause, resume = (moment + _DAY * (moment < begin) for moment in (pause, resume))
            if not begin <= pause < resume <= end:
                raise roles["break-from"].error(row, "the break is not within the shift")
            spans = [(begin, pause), (resume, end)]
        periods = [
            _on(timeline, day, span) for day in _days(roles.get("days"), row) for span in spans
        ]
        shifts.append(Shift(periods, in_unit(_WEEK, timeline.unit)))
    return shifts


def _refuse_closed_periods(table: Reading) -> None:
    """A row called Break or Maintenance would open the machine, where it is meant to close it."""
    columns = [*table.described, *table.unread, *filter(None, [table.roles.get("calendar")])]
    labels = [column for column in columns if concept(column.heading) in ("name", "type", "shift")]
    for column in labels if table.kind == "shifts" else ():
        for cell in column.filled:
            if len(words_of(str(cell))) < 3 and kinds_named(str(cell)) == ["downtime"]:
                raise column.error(
                    column.cells.index(cell),
                    f"{shown(cell)} would be read as working time. Delete the row, and shorten "
                    "the shift or give it 'break from' and 'break to'",
                )


def _require_single_shifts(table: Reading, values: Values) -> None:
    """Dates also stand for a calendar's exceptions, and for how long weekly shifts apply."""
    roles = table.roles
    dated = roles.get("date") or roles["from"]
    names_shifts = "calendar" in roles and concept(roles["calendar"].heading) == "shift"
    said = set(map(concept, words_of(table.name.lower().removesuffix("s"))))
    if not names_shifts and ("calendar" in said or "shifts" not in kinds_named(table.name)):
        raise dated.error(
            0,
            "periods with dates may be working time or downtime; name the table 'Shifts' or "
            "'Downtime'",
        )
    if "break-from" in roles or "break-to" in roles:
        raise dated.error(0, "a dated shift with a break needs one row for each part")
    for row, cell in enumerate(dated.cells):
        is_day = "date" not in roles and not isinstance(values.dates.read(cell), datetime)
        if is_day or ("days" in roles and len(_days(roles["days"], row)) > 1):
            raise dated.error(
                row, "a shift has either weekdays or one date, and needs its times of day"
            )


def _in_cycles(table: Reading, values: Values) -> Iterator[Shift]:
    columns = (values.durations(table, role) for role in ("from", "to", "every"))
    for row, (begin, end, every) in enumerate(zip(*columns, strict=True)):
        if begin is None or end is None or not every or end < begin:
            raise table.roles["from"].error(
                row, "expected a start, a later end and a cycle's length"
            )
        yield Shift([(begin, end)], every)


def _times_of_day(column: Column, *, in_hours: bool) -> list[timedelta | None]:
    """Beside weekdays, 6 and 14 are hours. Numbers up to 1 are times without their format."""
    hours = in_hours and any(
        (rough_number(cell) or 0) > 1 or cell in (0, "0") for cell in column.filled
    )

    def read(cell: Cell) -> timedelta | None:
        if is_nothing(cell):
            return None
        found, number = time_of_day(cell), rough_number(cell)
        if found is None and column.unit and number is not None:  # Start (min)
            length = UNITS[column.unit]
            found = float(number) * length if 0 <= number <= _DAY / length else None
        elif found is None and hours and isinstance(number, int):
            found = timedelta(hours=number) if 0 <= number <= 24 else None
        if found is None:
            raise InputError(f"{shown(cell)} is not a time of day, such as 06:00")
        return found

    return column.map(read)


def _days(column: Column | None, row: int) -> list[int]:
    try:
        return read_weekdays(column.cells[row]) if column else list(range(7))
    except InputError as error:
        raise InputError(f"{column and column.place(row)}: {error}") from None


def _on(timeline: Timeline, weekday: int, span: tuple[timedelta, timedelta]) -> Period:
    start = timeline.start
    midnight = (
        datetime.combine(start.date(), time(), start.tzinfo) + (weekday - start.weekday()) * _DAY
    )
    return timeline.time_of(midnight + span[0]), timeline.time_of(midnight + span[1])
