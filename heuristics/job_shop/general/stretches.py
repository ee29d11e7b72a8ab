"""Calendars unrolled into their open stretches: several times quicker to consult than cycles.

The table ends at a given time, after which every machine is taken to be open. So times from it
guide the search, and a schedule is timed again before it is offered.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.models.kernels.compiling import inlined
from shoplab.models.plant import Plant
from shoplab.models.rules.working_time import WorkingTime
from shoplab.models.ticks import NO_VALUE, Floats, Ints

_MOST_STRETCHES = 1_000_000  # over all calendars: 40 MB


class Stretches(NamedTuple):
    """Working time is the time that a machine has been open since 0."""

    calendar: NDArray[np.uint32]  # (machines,)
    pauses: NDArray[np.bool_]  # (machines,) whether an operation may span several stretches
    near: NDArray[np.uint32]  # (calendars, buckets) the first that closes after a bucket begins
    shift: int  # a bucket has 2^shift ticks
    closes: Ints  # (stretches,)
    closed_before: Ints  # (stretches,) real time less working time
    worked_before: Ints  # (stretches,)
    worked_after: Ints  # (stretches,)


def stretches_of(plant: Plant, working_times: Mapping[int, WorkingTime], until: int) -> Stretches:
    distinct = {plant.calendar_of.item(machine): item for machine, item in working_times.items()}
    most = _MOST_STRETCHES // max(len(distinct), 1)
    tables = [(np.array([0]), np.array([NO_VALUE]))]
    tables += [_unrolled(distinct[index], until, most) for index in range(len(distinct))]
    counts = np.array([len(opens) for opens, _ in tables])
    last_opening = max(int(opens[-1]) for opens, _ in tables)
    shift = (last_opening // min(8 * int(counts.max()), 2 * most)).bit_length()
    buckets = np.arange((last_opening >> shift) + 2) << shift
    near = np.array([np.searchsorted(closes, buckets, "right") for _, closes in tables])
    opens, closes = map(np.concatenate, zip(*tables, strict=True))
    worked = np.concatenate([np.cumsum(ends - begins) for begins, ends in tables])
    calendar = plant.calendar_of + 1
    return Stretches(
        calendar=calendar.astype(np.uint32),
        pauses=np.append(1, plant.calendars.resumable)[calendar] > 0,
        near=(near + (np.cumsum(counts) - counts)[:, None]).astype(np.uint32),
        shift=shift,
        closes=closes,
        closed_before=closes - worked,
        worked_before=worked - (closes - opens),
        worked_after=worked,
    )


def _unrolled(calendar: WorkingTime, until: int, most: int) -> tuple[Ints, Ints]:
    """When each stretch opens and closes."""
    cycles = min(until // calendar.every + 1, max(most // len(calendar.opens), 1))
    until = min(until, cycles * calendar.every)
    windows = np.column_stack([calendar.opens, calendar.closes]).ravel()
    windows = (np.arange(cycles)[:, None] * calendar.every + windows).ravel()
    closed = np.array([calendar.closed_from, calendar.closed_to], np.int64).T.ravel()
    times = np.unique(np.minimum(np.concatenate([windows, closed, [until]]), until))
    is_open = np.searchsorted(windows, times, "right") % 2 > (
        np.searchsorted(closed, times, "right") % 2
    )
    is_open[-1] = True
    changes = np.append(times[np.diff(is_open, prepend=False)], NO_VALUE)
    return changes[::2], changes[1::2]


def working_times_at(stretches: Stretches, times: Floats) -> Floats:
    """For each machine, at each of these times."""
    begins = stretches.near[:, 0].tolist()
    rows = []
    for begin, stop in zip(begins, [*begins[1:], len(stretches.closes)], strict=True):
        stretch = begin + np.searchsorted(stretches.closes[begin:stop], times, "right")
        rows.append(
            np.maximum(times - stretches.closed_before[stretch], stretches.worked_before[stretch])
        )
    return np.array(rows)[stretches.calendar]


@inlined
def locate(stretches: Stretches, machine: int, time: int) -> tuple[np.uint64, int]:
    """The first stretch that closes after this time, and the working time then."""
    bucket = np.uint64(min(time >> stretches.shift, stretches.near.shape[1] - 1))
    stretch = np.uint64(stretches.near[stretches.calendar[machine], bucket])
    while stretches.closes[stretch] <= time:
        stretch += np.uint64(1)
    return stretch, max(time - stretches.closed_before[stretch], stretches.worked_before[stretch])


@inlined
def first_fit(
    stretches: Stretches, machine: int, stretch: np.uint64, worked: int, duration: int
) -> tuple[np.uint64, int]:
    """The stretch and the working time at which an operation can start, from these on."""
    needed = 1 if stretches.pauses[machine] else duration
    while worked + needed > stretches.worked_after[stretch]:
        stretch += np.uint64(1)
        worked = max(worked, stretches.worked_before[stretch])
    return stretch, worked


@inlined
def real_end(stretches: Stretches, stretch: np.uint64, worked: int) -> int:
    """When so much working time is complete, which is in this stretch or later."""
    while worked > stretches.worked_after[stretch]:
        stretch += np.uint64(1)
    return worked + stretches.closed_before[stretch]
