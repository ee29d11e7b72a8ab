"""The timing step that serves every rule, for kernels. Its twins are in models/rules/."""

from shoplab.models.criterion import Criterion
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.plant import ALWAYS_OPEN, Calendars
from shoplab.models.ticks import Ints


@inlined
def earliest_span(
    calendars: Calendars,
    calendar: int,
    job_ready: int,
    machine_free: int,
    setup: int,
    duration: int,
) -> tuple[int, int]:
    """The start and end of an operation of positive duration that goes next on its machine."""
    if calendar == ALWAYS_OPEN:
        start = max(job_ready, machine_free + setup)
        return start, start + duration
    return span_in_calendar(calendars, calendar, job_ready, machine_free, setup, duration)


@subroutine
def span_in_calendar(
    calendars: Calendars,
    calendar: int,
    job_ready: int,
    machine_free: int,
    setup: int,
    duration: int,
) -> tuple[int, int]:
    done = worked(calendars, calendar, machine_free) + setup
    if job_ready > machine_free:
        done = max(done, worked(calendars, calendar, job_ready))
    while True:
        start = instant(calendars, calendar, done)
        end = instant(calendars, calendar, done + duration - 1) + 1
        if calendars.resumable[calendar] or end - start == duration:
            return start, end
        done += next_closing(calendars, calendar, start) - start


@subroutine
def worked(calendars: Calendars, calendar: int, time: int) -> int:
    """The open time from 0 to `time`."""
    lost, begin = 0, calendars.closed_first[calendar]
    closed = _last_at_most(calendars.closed_from, begin, calendars.closed_first[calendar + 1], time)
    if closed >= begin:
        if time < calendars.closed_to[closed]:
            return calendars.closed_at[closed]
        lost = calendars.lost[closed]
    cycles = time // calendars.every[calendar]
    rest = time - cycles * calendars.every[calendar]
    window = _window(calendars, calendar, calendars.opens, rest)
    inside = max(min(rest, calendars.closes[window]) - calendars.opens[window], 0)
    return (
        cycles * calendars.open_per_cycle[calendar] + calendars.open_before[window] + inside - lost
    )


@subroutine
def instant(calendars: Calendars, calendar: int, done: int) -> int:
    """The open instant that has so much open time before it."""
    begin = calendars.closed_first[calendar]
    closed = _last_at_most(calendars.closed_at, begin, calendars.closed_first[calendar + 1], done)
    if closed >= begin:
        done += calendars.lost[closed]
    cycles = done // calendars.open_per_cycle[calendar]
    rest = done - cycles * calendars.open_per_cycle[calendar]
    window = _window(calendars, calendar, calendars.open_before, rest)
    offset = calendars.opens[window] + rest - calendars.open_before[window]
    return cycles * calendars.every[calendar] + offset


@subroutine
def next_closing(calendars: Calendars, calendar: int, start: int) -> int:
    """The end of the window in which an open instant lies. The next may follow without a break."""
    rest = start % calendars.every[calendar]
    closing = start - rest + calendars.closes[_window(calendars, calendar, calendars.opens, rest)]
    stop = calendars.closed_first[calendar + 1]
    coming = _last_at_most(calendars.closed_from, calendars.closed_first[calendar], stop, start) + 1
    return min(closing, calendars.closed_from[coming]) if coming < stop else closing


@inlined
def job_cost(criterion: Criterion, job: int, completion: int) -> int:
    lateness = max(completion - criterion.due[job], 0)
    return criterion.weight[job] * (min(lateness, 1) if criterion.counts_jobs else lateness)


@inlined
def with_cost(criterion: Criterion, total: int, cost: int) -> int:
    """The objective of some jobs, with one more job's cost."""
    return max(total, cost) if criterion.takes_maximum else total + cost


@inlined
def _window(calendars: Calendars, calendar: int, keys: Ints, key: int) -> int:
    begin = calendars.window_first[calendar]
    return max(_last_at_most(keys, begin, calendars.window_first[calendar + 1], key), begin)


@inlined
def _last_at_most(keys: Ints, begin: int, stop: int, key: int) -> int:
    """The last index from `begin` up to `stop` whose key is at most this one, or `begin` - 1."""
    while begin < stop:
        middle = (begin + stop) >> 1
        if keys[middle] <= key:
            begin = middle + 1
        else:
            stop = middle
    return begin - 1
