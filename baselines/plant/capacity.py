"""How much work a set of machines can do between two times."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.rules.calendar import Calendar
from shoplab.models.rules.working_time import WorkingTime
from shoplab.models.ticks import Ints

# Of times in calendars, per round of a bisection. Beyond, machines count as open for longer.
_MOST_LOOKUPS = 50_000
_PRECISION = 4096  # a bisection ends within one part in so many


class Capacity:
    """Work may be split among the machines in any way. Times and amounts are arrays or numbers."""

    def __init__(self, instance: Instance, machines: Sequence[int], size: int = 1) -> None:
        """`size` is about the length of the arrays that will be asked about."""
        self._counts = Counter(map(instance.working_times.get, machines))
        if (len(self._counts) - 1) * size > _MOST_LOOKUPS:
            self._counts = _without_closed_periods(instance, machines)
        if (len(self._counts) - 1) * size > _MOST_LOOKUPS:
            self._counts = Counter({None: len(machines)})
        self.calendars = len(self._counts)
        self.horizon = instance.horizon
        self.machines = self._counts.total()

    def between(self, begin: Any, end: Any) -> Ints:
        """The open time of all the machines, which is negative if `end` is before `begin`."""
        return self._until(end) - self._until(begin)

    def finish(self, begin: Any, work: Ints) -> Ints:
        """A time before which so much work cannot be done."""
        share = -(-work // self.machines)
        if len(self._counts) == 1:
            return finish_of(next(iter(self._counts)), begin, share)
        # Machines that take equal shares are done between these times.
        finishes = [finish_of(calendar, begin, share) for calendar in self._counts]
        low, high = np.min(finishes, axis=0), np.max(finishes, axis=0)
        wanted = self._until(begin) + work
        while (high - low > high // _PRECISION).any():
            middle = (low + high) // 2
            enough = self._until(middle) >= wanted
            low, high = np.where(enough, low, middle + 1), np.where(enough, middle, high)
        return low

    def long_run_rate(self) -> tuple[Fraction, Fraction]:
        """A line, as (slope, value at 0), that the open time since 0 never exceeds."""
        rate = lead = Fraction()
        for calendar, count in self._counts.items():
            share = Fraction(calendar.open_per_cycle, calendar.every) if calendar else Fraction(1)
            rate += count * share
            if calendar:
                ahead = (calendar.in_windows(time) - share * time for time in calendar.closes[:-1])
                last = calendar.open_per_cycle - share * calendar.closes[-1]
                lead += count * max([last, *ahead])
        return rate, lead

    def _until(self, times: Any) -> Any:
        times = np.clip(times, 0, self.horizon)
        return sum(count * _open_time(calendar, times) for calendar, count in self._counts.items())


def _without_closed_periods(
    instance: Instance, machines: Sequence[int]
) -> Counter[WorkingTime | None]:
    stated = filter(None, map(instance.stated_rules.calendars.get, machines))
    shifts = Counter((calendar.open, calendar.every) for calendar in stated if calendar.open)
    counts: Counter[WorkingTime | None] = Counter({None: len(machines) - shifts.total()})
    for pattern, count in shifts.items():
        counts[WorkingTime(Calendar(*pattern), instance.time_scale)] = count
    return +counts


def _open_time(calendar: WorkingTime | None, times: Any) -> Any:
    return calendar.worked_by(times) if calendar else times


def finish_of(calendar: WorkingTime | None, begin: Any, work: Ints) -> Ints:
    """`WorkingTime.finish` for arrays."""
    if calendar is None:
        return begin + work
    done = np.maximum(_open_time(calendar, begin) + work, 1)
    return np.where(work > 0, calendar.finishes(np.array(calendar.instant(0)), done), begin)
