"""Rates all moves of a window on one machine, many at a time, by how far they shift its jobs.

The ratings take the machine never to wait, and are in single precision. They only choose which
moves get timed. Positions here count from the window's beginning.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_orders.guide import Guide
from shoplab.heuristics.job_orders.moves import Move, Window
from shoplab.heuristics.job_orders.problem import Problem
from shoplab.heuristics.job_orders.timed_order import (
    LAST_END,
    LAST_ROW,
    NEXT_COLUMN,
    NEXT_START,
    TimedOrder,
)
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.lanes import (
    LANES,
    aligned_zeros,
    blend,
    load,
    maximum,
    spread,
    total,
)

Singles = NDArray[np.float32]

WIDEST = 128  # positions: the moves grow as their cube


class Shifts(NamedTuple):
    """Rows have room for a vector after their last position."""

    by_gap: Singles  # [gap, position] as `moves._added_shift` gives
    by_position: Singles  # its transpose
    slopes: Singles  # of the jobs from each position on, and of those after the window
    lateness: Singles  # (2, positions) under the guide's two terms
    weight: Singles  # (2, positions)
    positions: Singles  # 0, 1, 2 and so on
    most_added_setup: Singles  # (1,) moves that add more are passed over


def shifts_for(positions: int, pace: float) -> Shifts:
    row = (positions // LANES + 2) * LANES
    shapes = (positions + 1, row), (positions + 1, row), (row,), (2, row), (2, row), (row,), (1,)
    shifts = Shifts(*(aligned_zeros(shape, np.float32) for shape in shapes))
    shifts.positions[:] = range(row)
    shifts.most_added_setup[0] = pace
    return shifts


@inlined
def tabulate(
    problem: Problem, guide: Guide, timed: TimedOrder, window: Window, shifts: Shifts
) -> None:
    links = timed.links[window.begin : window.end + 1]
    for gap in range(len(links)):
        end, setups = links[gap, LAST_END], problem.setup_times[links[gap, LAST_ROW] :]
        for position in range(len(links)):
            setup = setups[np.uint64(links[position, NEXT_COLUMN])]
            shift = end + setup - links[position, NEXT_START]
            shifts.by_gap[gap, position] = shifts.by_position[position, gap] = shift
        slope = timed.slopes[window.horizon] - timed.slopes[window.begin + gap]
        shifts.slopes[gap] = slope + window.total_price
    for index, job in enumerate(timed.order[window.begin : window.horizon]):
        shifts.lateness[0, index] = timed.completions[job] - guide.objective.due[job]
        shifts.lateness[1, index] = timed.completions[job] - guide.cap.due[job]
        shifts.weight[0, index] = guide.objective.weight[job]
        shifts.weight[1, index] = guide.cap.weight[job]


@inlined
def promising_insertions(shifts: Shifts, a: int, b: int, d: int, limit: float) -> int:
    """The mask of the moves (a, b, b, d + lane) whose tangent rises by less than `limit`, and
    that pass the filter on setups."""
    slopes, after = shifts.slopes, load(shifts.slopes, d)
    second = shifts.by_gap[a, b]
    first = load(shifts.by_position[a], d) + second
    rest = load(shifts.by_gap[b], d) + first
    rise = first * (slopes[a] - slopes[b]) + after * (rest - second)
    return (rise < limit - second * slopes[b]) & (rest <= shifts.most_added_setup[0])


@inlined
def promising_swaps(shifts: Shifts, a: int, b: int, c: int, length: int, limit: float) -> int:
    """The same for the moves (a, b, c + lane, c + lane + length)."""
    slopes, d = shifts.slopes, c + length
    second = load(shifts.by_gap[a], c)
    between = second + load(shifts.by_position[b], d)
    first = between + load(shifts.by_position[a], c)
    rest = first + load(shifts.by_gap[b], d)
    rise = first * (slopes[a] - slopes[b]) + between * slopes[b]
    rise += (second - between) * load(slopes, c) + (rest - second) * load(slopes, d)
    return (rise < limit) & (rest <= shifts.most_added_setup[0])


@inlined
def shifted_rise(guide: Guide, window: Window, shifts: Shifts, move: Move) -> float:
    """What the move adds to the cost, with each job's own tardiness in place of the tangent."""
    a, b, c, d = move
    second = shifts.by_gap[a, c]
    between = second + shifts.by_gap[d, b]
    first = between + shifts.by_gap[c, a] if b < c else second + shifts.by_gap[d, a]
    rest, end = first + shifts.by_gap[b, d], window.horizon - window.begin
    rises = spread(0, shifts.slopes)
    for begin in range(a, end, LANES):
        positions = load(shifts.positions, begin)
        shift = blend(positions < end, rest, spread(0, positions))
        shift = blend(positions < c, between, blend(positions < d, second, shift))
        shift = blend(positions < b, first, shift)
        for term in range(1 + guide.is_capped):
            lateness = load(shifts.lateness[term], begin)
            added = maximum(lateness + shift, 0) - maximum(lateness, 0)
            rises += added * load(shifts.weight[term], begin)
    return total(rises) + rest * window.total_price
