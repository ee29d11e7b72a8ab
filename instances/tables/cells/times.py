"""Reads durations and moments: numbers, numbers with units, h:mm, and dates."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import partial

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing, shown
from shoplab.instances.tables.cells.dates import DateReader, is_date
from shoplab.instances.tables.cells.numbers import NumberReader
from shoplab.instances.tables.cells.timelines import refuse_far_date, time_on
from shoplab.instances.tables.cells.units import UNIT_OF_WORD, converted, read_unit
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.timeline import Timeline, in_unit

_WITH_UNIT = re.compile(r"(.{0,40}\d)\s?([A-Za-z]{1,8})\.?")
_CLOCK = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?")
# 1 h 30 min, and ISO 8601's PT1H30M.
_IN_PARTS = re.compile(
    r"(pt)?(?:(\d{1,6}) ?h(?:rs?|ours?)? ?)?(?:(\d{1,6}) ?m(?:ins?|inutes?)? ?)?"
    r"(?:(\d{1,6}) ?s(?:ecs?|econds?)?)?",
    re.IGNORECASE,
)
_MINUTES_AND_SECONDS = re.compile(r"(?<![:\w])m(?:m|in)?:s(?:s|ec)?\b", re.IGNORECASE)


def split_unit(cell: Cell) -> tuple[Cell, str | None]:
    """'20 min' as '20' and 'minutes'."""
    found = isinstance(cell, str) and cell[-1:] > "9" and _WITH_UNIT.fullmatch(cell)
    if found and span_of(cell) is None and (unit := UNIT_OF_WORD.get(found[2].lower())):
        return found[1], unit
    return cell, None


def unit_of_table(durations: Sequence[Column], chosen: str | None) -> str | None:
    """The unit that the user, the headings or else all the cells of the durations name."""
    named = next(filter(None, (column.unit for column in durations)), None)
    if chosen and named and read_unit(chosen) != named:
        raise InputError(f"--unit is {chosen}, but the heading of the durations says {named}")
    if chosen or named:
        return named or read_unit(str(chosen))
    if any(_MINUTES_AND_SECONDS.search(column.heading) for column in durations):
        return "minutes"
    cells = (cell for column in durations for cell in column.filled if cell not in (0, "0"))
    units = dict.fromkeys(map(_own_unit, cells))
    return None if None in units else next(iter(units), None)


def _own_unit(cell: Cell) -> str | None:
    in_parts = isinstance(cell, str) and ":" not in cell and span_of(cell) is not None
    return "minutes" if in_parts else split_unit(cell)[1]


class TimeReader:
    """Gives times in one unit, or None for an open cell, and keeps notes on what it assumed."""

    def __init__(
        self, numbers: NumberReader, dates: DateReader, unit: str | None, timeline: Timeline | None
    ) -> None:
        self.numbers, self.dates, self.unit, self.timeline = numbers, dates, unit, timeline
        self.notes: dict[str, None] = {}

    def durations(self, column: Column) -> list[Exact | None]:
        def read(cell: Cell) -> Exact | None:
            duration = None if is_nothing(cell) else self._amount(cell, column)
            if duration is not None and duration < 0:
                raise InputError(f"the duration is {cell}; it cannot be negative")
            return duration

        return column.map(read)

    def moments(self, column: Column, role: str) -> list[Exact | None]:
        return column.map(partial(self._moment, column, role))

    def _moment(self, column: Column, role: str, cell: Cell) -> Exact | None:
        if is_nothing(cell):
            return None
        if self.timeline is None and is_date(cell):
            raise InputError(
                f"{shown(cell)} is a date, so give --start-time (when the plan begins) "
                "and --unit (of the durations)"
            )
        if self.timeline and (day := self.dates.read(cell)):
            return self._dated(self.timeline, day, role)
        if self.timeline and span_of(cell) is not None:
            raise InputError(f"{shown(cell)} has no date; write it like 2027-03-01 18:00")
        moment = self._amount(cell, column)
        if role == "release" and moment < 0:
            raise InputError(f"the release date is {cell}; it cannot be negative")
        return moment

    def _dated(self, timeline: Timeline, day: date, role: str) -> Exact:
        if role in ("due", "release", "last"):
            refuse_far_date(timeline, day)
        end_of_day = role in ("due", "last")
        if not isinstance(day, datetime):
            part = "end" if end_of_day else "start"
            subject = "A period's last date" if role == "last" else f"A {role} date"
            self.notes[f"{subject} without a time of day means the {part} of that day."] = None
        moment = time_on(timeline, day, end_of_day=end_of_day)
        if role == "release" and moment < 0:
            self.notes["Jobs released before the start time are ready at the start."] = None
            return 0
        return moment

    def _amount(self, cell: Cell, column: Column) -> Exact:
        span, (numeral, unit) = span_of(cell), split_unit(cell)
        is_clock = isinstance(cell, str) and span is not None and ":" in cell
        if span and str(cell).count(":") == 1 and _MINUTES_AND_SECONDS.search(column.heading):
            span, is_clock = span / 60, False
        if self.unit is None and (unit or span is not None):
            raise InputError(f"{shown(cell)} has a unit of its own; give the table's with --unit")
        if self.unit and span is not None:
            if is_clock:
                self.notes["A time such as 1:30 is read as hours and minutes."] = None
            return in_unit(span, self.unit)
        number, unit = self.numbers.read(numeral), unit or column.unit
        return converted(number, unit, self.unit) if unit and self.unit else number


def span_of(cell: Cell) -> timedelta | None:
    if isinstance(cell, str) and (found := _CLOCK.fullmatch(cell)):
        hours, minutes, seconds = map(int, found.groups("0"))
        return timedelta(hours=hours, minutes=minutes, seconds=seconds)
    if isinstance(cell, str) and (found := _IN_PARTS.fullmatch(cell)):
        parts = [part for part in found.groups()[1:] if part]
        if len(parts) > (not found[1]):  # one part is a number with its unit
            hours, minutes, seconds = map(int, found.groups("0")[1:])
            return timedelta(hours=hours, minutes=minutes, seconds=seconds)
    return cell if isinstance(cell, timedelta) else None
