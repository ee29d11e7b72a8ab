"""Reads the dates of one table, whose cells between them settle whether days come first."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, timezone
from functools import lru_cache
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Cell, shown
from shoplab.models.errors import InputError

_LONGEST = 80
_MONTHS = "january february march april may june july august september october november december"
_MONTH = {
    spelling: number
    for number, name in enumerate(_MONTHS.split(), start=1)
    for spelling in (name, name[:3], name[:4])
}
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_DAY = r"(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+"
_TIME = r"(\d{1,2})(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?|(?= ?[ap]))(?: ?([ap])\.?m\.?)?"
_ZONE = r"(?: ?(z|utc|gmt|[-+]\d\d(?::?\d\d)?))?"
_EAST_ASIAN = re.compile(r"(\d{4})[年년] ?(\d\d?)[月월] ?(\d\d?)[日일]")
_DATE = re.compile(rf"{_WEEKDAY}{_DAY}{_DAY}(\d{{1,4}})(?:(?:t|,? |,? at ){_TIME}{_ZONE})?")


class _Day(NamedTuple):
    """Year, month and day, as they would be with the day first and with the month first."""

    day_first: tuple[int, int, int]
    month_first: tuple[int, int, int]


def is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or _spelled(cell) is not None


class DateReader:
    def __init__(self, cells: Iterable[Cell], day_first: bool | None) -> None:
        if day_first is None:
            # An ISO date reads the same either way, and needs no look.
            texts = (cell for cell in cells if isinstance(cell, str) and not cell[:4].isdecimal())
            days = {found[0] for found in map(_spelled, texts) if found}
            day_fits = all(day.day_first[1] <= 12 for day in days)
            month_fits = all(day.month_first[1] <= 12 for day in days)
            day_first = day_fits if day_fits != month_fits else None
        self.day_first = day_first
        self.order_mattered = False

    def read(self, cell: Cell) -> date | None:
        """A `datetime` if the cell has a time of day, and None if it does not look like a date."""
        if isinstance(cell, date):
            return cell
        if (found := _spelled(cell)) is None:
            return None
        day, clock = found
        if day.day_first != day.month_first:
            self.order_mattered = True
            if self.day_first is None:
                raise InputError(
                    f"in {shown(cell)}, day and month could be swapped; "
                    "give --day-first or --month-first"
                )
        parts = day.day_first if self.day_first else day.month_first
        try:
            if not clock[0]:
                return date(*parts)
            zone = _zone(clock[-1]) if clock[-1] else None
            return datetime(*parts, tzinfo=zone) + _since_midnight(*clock[:-1])
        except (ValueError, OverflowError) as error:
            raise InputError(f"{shown(cell)} is not a date: {error}") from None


def _spelled(cell: Cell) -> tuple[_Day, tuple[str, ...]] | None:
    """The day, and as text the hour, minute, second, fraction, a or p, and zone."""
    if not isinstance(cell, str) or len(cell) > _LONGEST or cell.replace(".", "", 1).isdecimal():
        return None
    if found := _DATE.fullmatch(" ".join(_EAST_ASIAN.sub(r"\1-\2-\3 ", cell).lower().split())):
        parts = found.groups("")
        if day := _day(*parts[:3]):
            return day, parts[3:]
    return None


@lru_cache(maxsize=4096)
def _day(*words: str) -> _Day | None:
    if any(word.isalpha() and word not in _MONTH for word in words):
        return None
    first, second, third = (_MONTH.get(word) or int(word) for word in words)
    if len(words[0]) == 4 and words[0].isdecimal():
        return _Day((first, second, third), (first, second, third))
    if len(words[2]) not in (2, 4):
        return None
    year = third + 2000 * (len(words[2]) == 2)
    day_first, month_first = (year, second, first), (year, first, second)
    if words[0].isalpha():
        return _Day(month_first, month_first)
    return _Day(day_first, day_first if words[1].isalpha() else month_first)


@lru_cache(maxsize=4096)
def _since_midnight(hour: str, minute: str, second: str, fraction: str, half: str) -> timedelta:
    hours, minutes, seconds = int(hour), int(minute or 0), int(second or 0)
    latest = (12, 59, 59) if half else (24, 0, 0)
    if (hours, minutes, seconds) > latest or max(minutes, seconds) > 59:
        raise ValueError("there is no such time of day")
    if half:
        hours = hours % 12 + 12 * (half == "p")
    microseconds = int(fraction.ljust(6, "0")[:6])
    return timedelta(hours=hours, minutes=minutes, seconds=seconds, microseconds=microseconds)


def _zone(text: str) -> timezone:
    if text.isalpha():
        return UTC
    offset = timedelta(hours=int(text[1:3]), minutes=int(text[3:].lstrip(":") or 0))
    return timezone(-offset if text[0] == "-" else offset)


def time_of_day(cell: Cell) -> timedelta | None:
    """The time since midnight in 06:00, 6 pm or 6h30, and in a spreadsheet's own time of day."""
    if isinstance(cell, timedelta):
        return cell if timedelta() <= cell <= timedelta(days=1) else None
    text = re.sub(r"(?<=\d)h(\d\d)?$", lambda found: f":{found[1] or '00'}", str(cell).lower())
    found = re.fullmatch(_TIME, text.removesuffix("uhr").strip())
    try:
        return _since_midnight(*found.groups("")) if found else None
    except ValueError:
        return None
