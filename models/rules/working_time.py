"""A calendar in ticks, as a clock that runs only while the machine is open."""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any

import numpy as np

from shoplab.models.plant import Calendars, Plant
from shoplab.models.rules.calendar import Calendar
from shoplab.models.support.exact_numbers import scaled
from shoplab.models.ticks import Ints

ENDLESS = 2**60  # the one cycle, and the one window, of a calendar without `open` periods


class WorkingTime:
    """Converts between real time and open time since 0. models/kernels/timing.py is its twin."""

    def __init__(self, calendar: Calendar, scale: int) -> None:
        windows = [scaled(period, scale) for period in calendar.open or ()] or [[0, ENDLESS]]
        closed = [scaled(period, scale) for period in calendar.closed]
        self.resumable = calendar.resumable
        self.every = scaled([calendar.every], scale)[0] if calendar.every else ENDLESS
        self.opens, self.closes = [begin for begin, _ in windows], [end for _, end in windows]
        # The open time in a cycle before each window, and in all.
        *self.open_before, self.open_per_cycle = accumulate((b - a for a, b in windows), initial=0)
        self.closed_from, self.closed_to = [a for a, _ in closed], [b for _, b in closed]
        # The open time that closed periods take away, up to the end of each.
        self.lost = list(accumulate(self.in_windows(b) - self.in_windows(a) for a, b in closed))
        # The working time at which each falls.
        self.closed_at = [
            self.in_windows(end) - lost for end, lost in zip(self.closed_to, self.lost, strict=True)
        ]

    @property
    def longest_stretch(self) -> int:
        """The longest time without a break, once the closed periods are over."""
        lengths = [end - begin for begin, end in zip(self.opens, self.closes, strict=True)]
        if len(lengths) > 1 and (self.opens[0], self.closes[-1]) == (0, self.every):
            lengths.append(lengths[0] + lengths[-1])
        return max(lengths)

    def worked(self, time: Any) -> Any:
        """The open time from 0 to `time`."""
        passed = bisect_right(self.closed_from, time)
        if passed and time < self.closed_to[passed - 1]:
            return self.closed_at[passed - 1]
        return self.in_windows(time) - (self.lost[passed - 1] if passed else 0)

    def instant(self, worked: int) -> int:
        """The open instant that has so much open time before it."""
        passed = bisect_right(self.closed_at, worked)
        cycles, rest = divmod(
            worked + (self.lost[passed - 1] if passed else 0), self.open_per_cycle
        )
        window = bisect_right(self.open_before, rest) - 1
        return cycles * self.every + self.opens[window] + rest - self.open_before[window]

    def finish(self, start: Any, work: int) -> Any:
        """When work that may pause is done. `start` may lie between ticks."""
        if not work:
            return start
        done = self.worked(start) + work
        last_tick = math.ceil(done) - 1
        return self.instant(last_tick) + done - last_tick

    def earliest(self, ready: int, duration: int) -> tuple[int, int]:
        """The start and end of an operation of positive duration that is ready at this time."""
        while True:
            worked = self.worked(ready)
            start, end = self.instant(worked), self.instant(worked + duration - 1) + 1
            if self.resumable or end - start == duration:
                return start, end
            ready = self.next_closing(start)

    def finishes(self, starts: Ints, work: Ints) -> Ints:
        """`finish` for many operations of positive duration that start at open instants."""
        columns = self.columns
        last_tick = self.worked_by(starts) + work - 1
        last_tick += np.append(0, columns.lost)[
            np.searchsorted(columns.closed_at, last_tick, "right")
        ]
        cycles, rest = np.divmod(last_tick, self.open_per_cycle)
        window: Any = np.searchsorted(columns.open_before, rest, "right") - 1
        return cycles * self.every + columns.opens[window] + rest - columns.open_before[window] + 1

    def worked_by(self, times: Any) -> Ints:
        """`worked` for an array of times."""
        columns = self.columns
        cycles, rest = np.divmod(times, self.every)
        window = np.maximum(np.searchsorted(columns.opens, rest, "right") - 1, 0)
        inside = np.maximum(np.minimum(rest, columns.closes[window]) - columns.opens[window], 0)
        in_windows = cycles * self.open_per_cycle + columns.open_before[window] + inside
        if not self.lost:
            return in_windows
        last = np.searchsorted(columns.closed_from, times, "right") - 1
        after = np.maximum(in_windows - columns.lost[last], columns.closed_at[last])
        return np.where(last < 0, in_windows, after)

    @cached_property
    def columns(self) -> Calendars:
        """The lists as arrays."""
        return calendar_arrays([self])

    def longest_spans(self, work: Any) -> Any:
        """The most time that so much work takes, from any instant after the closed periods."""
        if self.every == ENDLESS:
            return work
        cycles = np.ceil(work / self.open_per_cycle) + (not self.resumable)
        return work + cycles * (self.every - self.open_per_cycle * self.resumable)

    def in_windows(self, time: Any) -> Any:
        cycles, rest = divmod(time, self.every)
        window = max(bisect_right(self.opens, rest) - 1, 0)
        inside = max(min(rest, self.closes[window]) - self.opens[window], 0)
        return cycles * self.open_per_cycle + self.open_before[window] + inside

    def next_closing(self, start: int) -> int:
        rest = start % self.every
        closing = start - rest + self.closes[bisect_right(self.opens, rest) - 1]
        coming = bisect_right(self.closed_from, start)
        return min([closing, *self.closed_from[coming : coming + 1]])


def ends_of(
    plant: Plant, working_times: Mapping[int, WorkingTime], starts: Ints, options: Ints
) -> Ints:
    """The ends of the options that start at these times in a valid schedule."""
    durations = plant.option_duration[options]
    ends, calendars = starts + durations, plant.calendar_of[plant.option_machine[options]]
    for index, calendar in {
        plant.calendar_of[key]: item for key, item in working_times.items()
    }.items():
        among = np.flatnonzero((calendars == index) & (durations > 0))
        ends[among] = calendar.finishes(starts[among], durations[among])
    return ends


def calendar_arrays(calendars: Sequence[WorkingTime]) -> Calendars:
    def each(name: str) -> Ints:
        return np.array([getattr(calendar, name) for calendar in calendars], np.int64)

    def joined(name: str) -> Ints:
        return np.array([x for calendar in calendars for x in getattr(calendar, name)], np.int64)

    def firsts(name: str) -> Ints:
        return np.cumsum([0, *(len(getattr(calendar, name)) for calendar in calendars)])

    columns = {name: each(name) for name in ("every", "open_per_cycle", "resumable")}
    columns |= {name: joined(name) for name in ("opens", "closes", "open_before")}
    columns |= {name: joined(name) for name in ("closed_from", "closed_to", "closed_at", "lost")}
    return Calendars(**columns, window_first=firsts("opens"), closed_first=firsts("closed_from"))
