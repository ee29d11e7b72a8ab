"""The best insertion or swap of one job, exact also where release dates leave the machine idle."""

import numpy as np

from shoplab.heuristics.single_machine.tardiness.sequence import (
    ADVANCE,
    NO_MOVE,
    POSTPONE,
    SWAP,
    TimedSequence,
    change_at,
    end_after,
)
from shoplab.models.kernels.compiling import inlined, subroutine

Move = tuple[int, int, int, int]  # the change in cost, the kind, the first and the last position


@subroutine
def best_move_of(sequence: TimedSequence, position: int, reach: int) -> Move:
    """The best move of the job at `position` by at most `reach` places, if one lowers the cost.

    Moves that keep a job waiting that could have ended in the meantime are left out.
    """
    best: Move = (0, NO_MOVE, position, position)
    best = _best_move_later(sequence, position, min(position + reach, len(sequence.job) - 1), best)
    return _best_move_earlier(sequence, position, max(position - reach, 0), best)


@inlined
def _best_move_later(sequence: TimedSequence, first: int, farthest: int, best: Move) -> Move:
    free, relief = sequence.free[first], 0  # of the jobs that move up
    late_weight, idle = 0, _follows_idle_time(sequence, first)
    for last in range(first + 1, farthest + 1):
        idle |= _follows_idle_time(sequence, last)
        free = end_after(sequence, last, free)
        relief += change_at(sequence, last, free)
        end = end_after(sequence, first, free)
        change = relief + change_at(sequence, first, end)
        if change < best[0] or end < sequence.free[np.uint64(last + 1)]:
            change = _add_knock_on(sequence, last, end, change, best[0])
            if change < best[0]:
                best = (change, POSTPONE, first, last)
        best = _try_swap(sequence, first, last, late_weight, idle, best)
        late_weight += _late_weight(sequence, last)
    return best


@inlined
def _best_move_earlier(sequence: TimedSequence, last: int, farthest: int, best: Move) -> Move:
    duration = sequence.duration[last]
    burden = 0  # of the jobs that are overtaken, if the machine is never idle
    late_weight, idle = 0, _follows_idle_time(sequence, last)
    for first in range(last - 1, farthest - 1, -1):
        overtaken_end = sequence.free[np.uint64(first + 1)]
        if overtaken_end <= sequence.release[last]:
            break
        idle |= _follows_idle_time(sequence, first)
        burden += change_at(sequence, first, overtaken_end + duration)
        end = end_after(sequence, last, sequence.free[np.uint64(first)])
        change = change_at(sequence, last, end)
        if idle or change + burden < best[0]:
            change = _change_from_advance(sequence, first, last, best[0])
            if change < best[0]:
                best = (change, ADVANCE, first, last)
        best = _try_swap(sequence, first, last, late_weight, idle, best)
        late_weight += _late_weight(sequence, first)
    return best


@inlined
def _try_swap(
    sequence: TimedSequence, first: int, last: int, late_weight: int, idle: bool, best: Move
) -> Move:
    first_end, last_end = sequence.free[np.uint64(first + 1)], sequence.free[np.uint64(last + 1)]
    if first_end <= sequence.release[np.uint64(last)]:
        return best
    free = end_after(sequence, last, sequence.free[np.uint64(first)])
    shift, change = free - first_end, change_at(sequence, last, free)
    # Tardiness is convex, so without idle time the jobs between change by no less than their
    # tangent says. That settles most swaps at once, and the others within a few jobs.
    least_to_come = shift * late_weight + change_at(sequence, first, last_end)
    for between in range(first + 1, last):
        if change + least_to_come >= best[0] and not idle:
            return best
        free = end_after(sequence, between, free)
        change += change_at(sequence, between, free)
        least_to_come -= shift * _late_weight(sequence, between)
    free = end_after(sequence, first, free)
    change = _add_knock_on(sequence, last, free, change + change_at(sequence, first, free), best[0])
    return (change, SWAP, first, last) if change < best[0] else best


@inlined
def _change_from_advance(sequence: TimedSequence, first: int, last: int, limit: int) -> int:
    """From `limit` on it need not be exact."""
    free = end_after(sequence, last, sequence.free[first])
    change = change_at(sequence, last, free)
    for overtaken in range(first, last):
        free = end_after(sequence, overtaken, free)
        change += change_at(sequence, overtaken, free)
    return _add_knock_on(sequence, last, free, change, limit)


@inlined
def _add_knock_on(sequence: TimedSequence, last: int, free: int, change: int, limit: int) -> int:
    """Add the change for the jobs behind `last`, which now find the machine free at `free`."""
    for position in range(last + 1, len(sequence.job)):
        delay = free - sequence.free[np.uint64(position)]
        if delay == 0 or (delay > 0 and change >= limit):
            break
        free = end_after(sequence, position, free)
        change += change_at(sequence, position, free)
    return change


@inlined
def _follows_idle_time(sequence: TimedSequence, position: int) -> bool:
    return sequence.release[np.uint64(position)] > sequence.free[np.uint64(position)]


@inlined
def _late_weight(sequence: TimedSequence, position: int) -> int:
    return sequence.weight[np.uint64(position)] * (sequence.cost[np.uint64(position)] > 0)
