"""The swaps and insertions of a job order, and what they are worth."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop, add_cost, append_job
from shoplab.heuristics.flow_shop.tardiness.sweeps import (
    Sweep,
    sweep_for,
    sweep_insertions,
    sweep_swaps,
    without_sunk_cost,
)
from shoplab.heuristics.flow_shop.timed_order import (
    Line,
    empty_line,
    insert_at,
    mark_changed,
    remove_at,
    set_order,
    time_up_to,
)
from shoplab.models.kernels.arrays import copy_into, move_item
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.lanes import LANES
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Ints


class Move(NamedTuple):
    """The job at `origin` goes to `target`: by a swap, or else by an insertion."""

    origin: int
    target: int
    swap: bool


class Current(NamedTuple):
    """The order that a search stands at."""

    shop: FlowShop
    sunk: int  # the part of the objective that the costs of `shop` leave out
    line: Line  # always timed to its end
    spare: Line  # the same order, from which a job is taken to try its insertions
    position: Ints  # (jobs,) the inverse of the order
    sweep: Sweep
    front: Ints  # (machines,) scratch
    stop_flag: Ints


def current_at(shop: FlowShop, order: Ints, stop_flag: Ints) -> Current:
    shop, sunk = without_sunk_cost(shop)
    line, spare = empty_line(shop), empty_line(shop)
    set_order(line, order)
    set_order(spare, order)
    _time(shop, line)
    front = np.empty(shop.duration.shape[1], np.int64)
    return Current(shop, sunk, line, spare, np.argsort(order), sweep_for(shop), front, stop_flag)


@inlined
def value_of(current: Current) -> int:
    return current.line.costs[-1] + current.sunk


@inlined
def make_move(current: Current, move: Move) -> None:
    order = current.line.order
    first, end = min(move.origin, move.target), max(move.origin, move.target) + 1
    _rearrange(order, move)
    for position in range(first, end):
        current.spare.order[position] = order[position]
        current.position[order[position]] = position
    mark_changed(current.spare, first, end)
    mark_changed(current.line, first, end)
    time_up_to(current.shop, current.line, len(order))


@subroutine
def value_after(current: Current, move: Move, cutoff: int) -> int:
    """The objective after the move, or `cutoff` if it is no lower than that."""
    shop, line, front = current.shop, current.line, current.front
    first = min(move.origin, move.target)
    copy_into(front, line.fronts[first])
    value = line.costs[first] + current.sunk
    _rearrange(line.order, move)
    for job in line.order[first:]:
        if value >= cutoff:
            break
        value = add_cost(shop, value, job, append_job(shop, job, front, front))
    _rearrange(line.order, Move(move.target, move.origin, move.swap))
    return min(value, cutoff)


@inlined
def best_swap(
    current: Current, origin: int, targets: tuple[int, int], cutoff: int
) -> tuple[Move, int]:
    """The first of the best swaps and its value, or `cutoff` if none is lower than that.

    `targets` is a range of positions, end excluded. A stopped run may cut it short.
    """
    best = Move(origin, origin, True)
    for begin in range(targets[0], targets[1], LANES):
        if halted(current.stop_flag):
            break
        if current.shop.tardiness:
            sweep_swaps(current.shop, current.line, current.sweep, origin, begin)
        best, cutoff = _best_of_lanes(current, best, begin, targets[1], cutoff)
    return best, cutoff


@inlined
def best_insertion(
    current: Current, origin: int, targets: tuple[int, int], cutoff: int
) -> tuple[Move, int]:
    """As `best_swap`."""
    best, job = Move(origin, origin, False), remove_at(current.spare, origin)
    for begin in range(targets[0], targets[1], LANES):
        if halted(current.stop_flag):
            break
        if current.shop.tardiness:
            sweep_insertions(current.shop, current.spare, current.sweep, job, begin)
        best, cutoff = _best_of_lanes(current, best, begin, targets[1], cutoff)
    insert_at(current.spare, origin, job)
    return best, cutoff


@inlined
def _best_of_lanes(
    current: Current, best: Move, begin: int, end: int, cutoff: int
) -> tuple[Move, int]:
    """Sweeps are for tardiness, the papers' objective. For makespan, each move is timed alone."""
    for target in range(begin, min(begin + LANES, end)):
        move = Move(best.origin, target, best.swap)
        if current.shop.tardiness:
            value = current.sweep.costs[target - begin] + current.sunk
        else:
            value = value_after(current, move, cutoff)
        if value < cutoff and target != move.origin:
            best, cutoff = move, value
    return best, cutoff


@inlined
def _rearrange(order: Ints, move: Move) -> None:
    if move.swap:
        order[move.origin], order[move.target] = order[move.target], order[move.origin]
    else:
        move_item(order, move.origin, move.target)


@kernel
def _time(shop: FlowShop, line: Line) -> None:
    time_up_to(shop, line, len(line.order))
