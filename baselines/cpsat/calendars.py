"""Ties real time to a machine's working time, a clock that runs only while the machine is open.

Over a few open stretches, the tie has a Boolean for each. Over many, it has one for each window of
the cycle and each closed period, so that the model does not grow with the horizon.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from shoplab.models.rules.working_time import ENDLESS, WorkingTime
from shoplab.models.ticks import Ints

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LiteralT

    from shoplab.baselines.cpsat.formulation import Hints

# Stretches that are listed one by one propagate better than cycles, and are worth so many more.
_EXTRA_STRETCHES = 30


class _Piece(NamedTuple):
    """Where the inner clock is in [begin, end), the outer one is `ahead` of it."""

    begin: int
    end: int
    ahead: int


def pieces_needed(calendar: WorkingTime, low: Ints, high: Ints) -> Ints:
    """About how many Booleans an `OpenInstant` between these times takes."""
    return np.minimum(*_counts(calendar, low, high))


class OpenInstant:
    """Where all of `when` hold, `time` is an open instant with `worked` open ticks before it."""

    def __init__(
        self,
        model: "CpModel",
        calendar: WorkingTime,
        time: "LinearExpr",
        limits: tuple[int, int],
        when: Sequence["LiteralT"],
    ) -> None:
        low, high = (max(limit, 0) for limit in limits)
        self._calendar, self._first_cycle = calendar, low // calendar.every
        self._in_cycles: tuple[IntVar, IntVar, _Tie] | None = None
        begin, end = calendar.worked(low), calendar.worked(high + 1)
        listed, cyclic = _counts(calendar, np.array(low), np.array(high))
        if listed <= cyclic or calendar.every == ENDLESS:
            self._tie = _Tie(model, time, list(_stretches(calendar, begin, end)), when)
        else:
            cycle = model.new_int_var(self._first_cycle, high // calendar.every, "")
            rest = model.new_int_var(0, calendar.every - 1, "")
            model.add(time == calendar.every * cycle + rest).only_enforce_if(when)
            within = _Tie(model, rest, list(_windows(calendar)), when)
            in_windows = calendar.open_per_cycle * cycle + within.inner
            self._in_cycles = cycle, rest, within
            self._tie = _Tie(model, in_windows, list(_between_closings(calendar, begin, end)), when)
        self.worked = self._tie.inner

    def hints(self, time: int | None) -> "Hints":
        """None: `when` does not hold."""
        calendar = self._calendar
        yield from self._tie.hints(None if time is None else calendar.worked(time))
        if self._in_cycles:
            cycle, rest, within = self._in_cycles
            cycles, ticks = (self._first_cycle, 0) if time is None else divmod(time, calendar.every)
            yield from ((cycle, cycles), (rest, ticks))
            yield from within.hints(None if time is None else calendar.in_windows(ticks))


class _Tie:
    """A new variable, `inner`, on a clock that stands still between the pieces."""

    def __init__(
        self,
        model: "CpModel",
        outer: "LinearExpr",
        pieces: list[_Piece],
        when: Sequence["LiteralT"],
    ) -> None:
        if not pieces:
            model.add_bool_or([]).only_enforce_if(when)
            pieces = [_Piece(0, 1, 0)]
        self._least = pieces[0].begin
        self.inner = model.new_int_var(self._least, pieces[-1].end - 1, "")
        self._has_reached: dict[int, IntVar] = {}
        ahead = outer - self.inner
        model.add_linear_constraint(ahead, pieces[0].ahead, pieces[-1].ahead).only_enforce_if(when)
        for earlier, piece in pairwise(pieces):
            reached = self._has_reached[piece.begin] = model.new_bool_var("")
            model.add(self.inner >= piece.begin).only_enforce_if(reached)
            model.add(self.inner < piece.begin).only_enforce_if(~reached)
            model.add(ahead >= piece.ahead).only_enforce_if([reached, *when])
            model.add(ahead <= earlier.ahead).only_enforce_if([~reached, *when])

    def hints(self, inner: int | None) -> "Hints":
        value = self._least if inner is None else inner
        yield self.inner, value
        for begin, reached in self._has_reached.items():
            yield reached, int(value >= begin)


def _counts(calendar: WorkingTime, low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """The pieces if each stretch is listed, and if the cycle is used, with its handicap."""
    cycles, rest = np.divmod([low, high], calendar.every)
    windows = cycles * len(calendar.opens) + np.searchsorted(calendar.columns.opens, rest, "right")
    closings = np.searchsorted(calendar.columns.closed_from, [low, high], "right")
    closed = closings[1] - closings[0]
    return windows[1] - windows[0] + closed + 1, len(calendar.opens) + closed + _EXTRA_STRETCHES


def _stretches(calendar: WorkingTime, begin: int, end: int) -> Iterator[_Piece]:
    """Real time against the working time from `begin` up to `end`."""
    while begin < end:
        opens = calendar.instant(begin)
        stop = min(begin + calendar.next_closing(opens) - opens, end)
        yield _Piece(begin, stop, opens - begin)
        begin = stop


def _windows(calendar: WorkingTime) -> Iterator[_Piece]:
    """The time within a cycle against the open part of it."""
    rows = zip(calendar.opens, calendar.closes, calendar.open_before, strict=True)
    for opens, closes, before in rows:
        yield _Piece(before, before + closes - opens, opens - before)


def _between_closings(calendar: WorkingTime, begin: int, end: int) -> Iterator[_Piece]:
    """The time in windows against the working time from `begin` up to `end`."""
    while begin < end:
        passed = bisect_right(calendar.closed_at, begin)
        stop = min([end, *calendar.closed_at[passed : passed + 1]])
        yield _Piece(begin, stop, calendar.lost[passed - 1] if passed else 0)
        begin = stop
