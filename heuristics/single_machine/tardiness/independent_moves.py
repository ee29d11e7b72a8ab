"""The dynasearch neighbourhood: any number of moves that do not overlap, made at once.

Without release dates such moves do not affect each other, so a dynamic program finds the best set
(Congram, Potts and van de Velde, 2002; insertions from Grosso, Della Croce and Tadei, 2004).
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.single_machine.tardiness.sequence import (
    ADVANCE,
    NO_MOVE,
    POSTPONE,
    SWAP,
    TimedSequence,
    change_at,
    rearrange,
    retime,
)
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.ticks import Ints


class Table(NamedTuple):
    """The dynamic program. Each array is (positions + 1,)."""

    change: Ints  # the best change in cost from moves within the first so many positions
    move: Ints  # the move of that set that ends at a position
    first: Ints  # where that move begins
    relief: Ints  # the change for the jobs seen since a position, should its job be postponed


def new_table(positions: int) -> Table:
    return Table(*np.zeros((4, positions + 1), np.int64))


@subroutine
def make_best_moves(sequence: TimedSequence, table: Table) -> int:
    """Make the best set of moves and return the change in cost, which is 0 at a local optimum."""
    size = len(sequence.job)
    for last in range(size):
        _choose_move_ending_at(sequence, table, last)
    last = size - 1
    while last > 0:
        rearrange(sequence.job, table.move[last], table.first[last], last)
        last = table.first[last] - 1
    return retime(sequence, 0, size - 1)


@inlined
def _choose_move_ending_at(sequence: TimedSequence, table: Table, last: int) -> None:
    best, best_move, best_first = table.change[last], NO_MOVE, last
    duration, end = sequence.duration[last], sequence.free[last + 1]
    table.relief[last] = 0
    burden = 0  # the change for the jobs that the last one would overtake
    late_weight = 0  # of the jobs between the two
    for first in range(last - 1, -1, -1):
        at = np.uint64(first)
        start, other_duration = sequence.free[at], sequence.duration[at]
        to_back = change_at(sequence, first, end)
        to_front = change_at(sequence, last, start + duration)
        table.relief[at] += change_at(sequence, last, end - other_duration)
        burden += change_at(sequence, first, start + other_duration + duration)

        before = table.change[at]
        postponed = before + to_back + table.relief[at]
        advanced = before + to_front + burden
        # Tardiness is convex, so the jobs between change by no less than their tangent says.
        shift = duration - other_duration
        swapped = before + to_back + to_front + shift * late_weight
        if min(postponed, advanced, swapped) < best:
            if postponed < best:
                best, best_move, best_first = postponed, POSTPONE, first
            if advanced < best:
                best, best_move, best_first = advanced, ADVANCE, first
            swapped = _add_excess_over_tangent(sequence, first, last, swapped, best)
            if swapped < best:
                best, best_move, best_first = swapped, SWAP, first
        late_weight += sequence.weight[at] if sequence.cost[at] else 0
    table.change[last + 1], table.move[last], table.first[last] = best, best_move, best_first


@inlined
def _add_excess_over_tangent(
    sequence: TimedSequence, first: int, last: int, value: int, limit: int
) -> int:
    """Make the estimate of a swap exact, or give up once it reaches `limit`."""
    shift = sequence.duration[last] - sequence.duration[first]
    for between in range(last - 1, first, -1):
        if value >= limit:
            break
        tangent = shift * sequence.weight[between] if sequence.cost[between] else 0
        value += change_at(sequence, between, sequence.free[between + 1] + shift) - tangent
    return value
