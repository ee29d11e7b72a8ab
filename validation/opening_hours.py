"""Calendars as the validator reads them: it walks from one open stretch to the next."""

import math
from bisect import bisect_right
from typing import Any

from shoplab.models.instance import Instance
from shoplab.models.rules.calendar import Calendar


class OpeningHours:
    def __init__(self, calendar: Calendar, scale: int) -> None:
        self.resumable = calendar.resumable
        self._every = int((calendar.every or 0) * scale)
        self._windows = [(int(a * scale), int(b * scale)) for a, b in calendar.open or ()]
        self._closed = [(int(a * scale), int(b * scale)) for a, b in calendar.closed]
        self._window_ends = [end for _, end in self._windows]
        self._closed_ends = [end for _, end in self._closed]
        self._per_cycle = sum(end - begin for begin, end in self._windows)
        self._latest: tuple[Any, Any] = (0, 0)  # the last answer often serves again

    def stretch(self, time: Any) -> tuple[Any, Any]:
        """The first open instant from `time` on, and one until which the machine stays open."""
        if self._latest[0] <= time < self._latest[1]:
            return time, self._latest[1]
        while True:
            time, end = self._window(time)
            begin, reopens = self._next_closed(time)
            if time < begin:
                self._latest = time, min(end, begin)
                return self._latest
            time = reopens

    def after(self, time: Any, work: Any) -> Any:
        """When the machine has been open for a positive amount of time since `time`."""
        while True:
            time, end = self.stretch(time)
            if time + work <= end:
                return time + work
            time, work = end, work - (end - time)
            if self._every and work > self._per_cycle:
                cycles, closes = -(-work // self._per_cycle) - 1, self._next_closed(time)[0]
                if closes < math.inf:
                    cycles = min(cycles, max(closes - time, 0) // self._every)
                time, work = time + cycles * self._every, work - cycles * self._per_cycle

    def earliest_start(self, time: Any, duration: int) -> Any:
        while True:
            start, end = self.stretch(time)
            if self.resumable or self.after(start, duration) == start + duration:
                return start
            time = end

    def _window(self, time: Any) -> tuple[Any, Any]:
        if not self._every:
            return time, math.inf
        cycle = time // self._every * self._every
        index = bisect_right(self._window_ends, time - cycle)
        if index == len(self._windows):
            cycle, index = cycle + self._every, 0
        begin, end = self._windows[index]
        return max(time, cycle + begin), cycle + end

    def _next_closed(self, time: Any) -> tuple[Any, Any]:
        index = bisect_right(self._closed_ends, time)
        return self._closed[index] if index < len(self._closed) else (math.inf, math.inf)


def opening_hours(instance: Instance) -> dict[int, OpeningHours]:
    """By machine's position."""
    calendars = instance.stated_rules.calendars
    distinct = {item: OpeningHours(item, instance.time_scale) for item in set(calendars.values())}
    return {machine: distinct[calendar] for machine, calendar in calendars.items()}
