"""When a machine is open."""

import re
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any, Self

from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact, as_list, simplest, to_exacts, unscaled
from shoplab.models.timeline import Timeline, in_unit

Period = tuple[Exact, Exact]

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY, _WEEK = timedelta(days=1), timedelta(weeks=1)


@dataclass(frozen=True, init=False, repr=False)
class Calendar:
    """Periods are [from, to), in the instance's time unit.

    The `open` periods repeat `every` so often, for ever; left out, the machine is always open. A
    period may run past `every`, as a night shift does, and then covers the start of the first
    cycle too. The `closed` periods happen once. An operation starts at an open instant and pauses
    while the machine is closed; with `resumable=False` it must fit in one open stretch.

    The attributes hold the periods sorted, merged and within one cycle, as exact numbers.
    """

    open: tuple[Period, ...] | None
    every: Exact | None
    closed: tuple[Period, ...]
    resumable: bool
    # Internal. It has no effect, unless replanning moves the start back.
    closed_before_start: tuple[Period, ...] = field(default=(), compare=False)

    def __init__(
        self, open: Any = None, every: Any = None, closed: Any = (), resumable: bool = True
    ) -> None:
        if resumable not in (True, False):
            raise InputError(f"a calendar's resumable is {resumable!r}; expected True or False")
        cycle = None if every is None else to_exacts([every], lambda _: "a calendar's `every`")[0]
        if cycle == 0:
            raise InputError("a calendar's `every` is 0; expected the length of a cycle")
        windows = None if open is None else _windows(_periods(open, "open"), cycle)
        closings = _periods(() if closed is None else closed, "closed")
        self.__dict__.update(
            open=windows,
            every=cycle if windows else None,
            closed=_merged((max(begin, 0), end) for begin, end in closings),
            resumable=bool(resumable),
            closed_before_start=_merged((begin, min(end, 0)) for begin, end in closings),
        )

    @classmethod
    def weekly(
        cls, timeline: Timeline, shifts: Any, closed: Any = (), resumable: bool = True
    ) -> Self:
        """From shifts such as `("Mon-Fri", "06:00", "14:00")`. One that ends no later than it
        begins runs past midnight. `closed` holds (from, to) datetimes, and dates for whole days.
        """
        if not isinstance(timeline, Timeline):
            raise InputError(f"the timeline is {reprlib.repr(timeline)}; expected a Timeline")
        start = timeline.start
        monday = datetime.combine(start.date(), time(), start.tzinfo) - start.weekday() * _DAY
        periods = []
        for shift in as_list(shifts, "the shifts"):
            if not isinstance(shift, tuple | list) or len(shift) != 3:
                raise InputError(f"a shift is {reprlib.repr(shift)}; expected (days, from, to)")
            begin, end = _time_of_day(shift[1]), _time_of_day(shift[2])
            for day in _weekdays(shift[0]):
                spans = (begin, end + _DAY * (end <= begin))
                periods.append([timeline.time_of(monday + day * _DAY + span) for span in spans])
        closings = [_dated_period(timeline, item) for item in as_list(closed, "the closed periods")]
        return cls(periods, in_unit(_WEEK, timeline.unit), closings, resumable)

    def delayed(self, by: Exact) -> Self:
        """The same calendar for an instance that starts so much earlier."""
        opens = self.open and [(begin + by, end + by) for begin, end in self.open]
        closed = [(begin + by, end + by) for begin, end in self.closed_before_start + self.closed]
        return type(self)(opens, self.every, closed, self.resumable)

    @property
    def _numbers(self) -> list[Exact]:
        periods = (*(self.open or ()), *self.closed)
        return [self.every or 0, *(bound for period in periods for bound in period)]

    def __repr__(self) -> str:
        def shown(periods: tuple[Period, ...]) -> list[tuple[float, float]]:
            return [(unscaled(begin, 1), unscaled(end, 1)) for begin, end in periods]

        parts = (
            [f"open={shown(self.open)}, every={unscaled(self.every or 0, 1)}"] if self.open else []
        )
        parts += [f"closed={shown(self.closed)}"] if self.closed else []
        return f"Calendar({', '.join(parts + ([] if self.resumable else ['resumable=False']))})"


def _periods(given: Any, kind: str) -> list[Period]:
    periods = []
    for period in as_list(given, f"a calendar's {kind} periods"):
        place = f"a calendar's {kind} period {reprlib.repr(period)}"
        if not hasattr(period, "__len__") or isinstance(period, str) or len(period) != 2:
            raise InputError(f"{place}: expected (from, to)")
        begin, end = to_exacts(
            list(period), [f"{place}: from", f"{place}: to"].__getitem__, signed=True
        )
        if end < begin:
            raise InputError(f"{place} ends before it begins")
        periods.append((begin, end))
    return periods


def _windows(periods: list[Period], every: Exact | None) -> tuple[Period, ...] | None:
    """The open periods within one cycle, or None if they fill it."""
    if all(begin == end for begin, end in periods):
        raise InputError("a calendar never opens: it has no open period of any length")
    if every is None:
        raise InputError(
            "a calendar with `open` periods needs `every`, the length of the cycle in which they "
            "repeat; use `closed` for periods that happen once"
        )
    pieces: list[Period] = []
    for begin, end in periods:
        opens = begin % every
        closes = opens + min(end - begin, every)
        pieces += [(opens, min(closes, every)), (0, closes - every)]
    windows = _merged(pieces)
    return None if windows == ((0, every),) else windows


def _merged(periods: Iterable[Period]) -> tuple[Period, ...]:
    merged: list[Period] = []
    for begin, end in sorted((simplest(a), simplest(b)) for a, b in periods if a < b):
        if merged and begin <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], end))
        else:
            merged.append((begin, end))
    return tuple(merged)


def _weekdays(days: Any) -> list[int]:
    """From text such as "Mon-Fri" or "Sat, Sun", or from names and numbers (Monday is 0)."""
    if type(days) is int and 0 <= days < len(_WEEKDAYS):
        return [days]
    if not isinstance(days, str):
        return [day for item in as_list(days, "a shift's days") for day in _weekdays(item)]
    numbers: list[int] = []
    for part in days.split(","):
        first, dash, last = part.partition("-")
        begin, end = _weekday(first), _weekday(last if dash else first)
        numbers += [(begin + step) % 7 for step in range((end - begin) % 7 + 1)]
    return numbers


def _weekday(name: str) -> int:
    word = name.strip().lower()
    for number, weekday in enumerate(_WEEKDAYS):
        if len(word) >= 2 and weekday.startswith(word):
            return number
    raise InputError(f"a shift's day is {name.strip()!r}; expected a weekday such as 'Mon'")


def _time_of_day(given: Any) -> timedelta:
    text = given.isoformat() if isinstance(given, time) else given
    if isinstance(text, str) and (match := re.fullmatch(r"(\d\d?):([0-5]\d)(?::([0-5]\d))?", text)):
        hours, minutes, seconds = (int(part or 0) for part in match.groups())
        if (span := timedelta(hours=hours, minutes=minutes, seconds=seconds)) <= _DAY:
            return span
    raise InputError(f"a shift's time is {given!r}; expected a time of day such as '06:00'")


def _dated_period(timeline: Timeline, given: Any) -> list[Exact]:
    if isinstance(given, date) and not isinstance(given, datetime):
        midnight = datetime.combine(given, time(), timeline.start.tzinfo)
        given = (midnight, midnight + _DAY)
    if (
        not isinstance(given, tuple | list)
        or [isinstance(x, datetime) for x in given] != [True] * 2
    ):
        raise InputError(f"a closed period is {given!r}; expected a date, or (from, to) datetimes")
    return [timeline.time_of(moment) for moment in given]
