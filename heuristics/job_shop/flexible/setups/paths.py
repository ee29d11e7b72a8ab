"""Longest paths in a graph whose machine arcs carry setups."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.shop import FlexibleShop
from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes, Side
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState, random_below
from shoplab.models.ticks import Floats, Ints


class Setups(NamedTuple):
    """The setup from node a to node b is `times[row[a] + column[b]]`; 0 if b is a sentinel."""

    times: Ints
    row: Nodes  # (nodes,) an operation's is that of its option
    column: Nodes  # (nodes,)
    option_row: Nodes  # (options,)
    option_column: Nodes  # (options,)
    penalty: Floats  # (1,) for each tick of setup that a move adds


def new_setups(shop: FlexibleShop) -> Setups | None:
    if (table := shop.setups) is None:
        return None
    row = np.concatenate([np.zeros(shop.size, np.uint32), table.first_row])
    return Setups(table.times, row, np.zeros_like(row), table.row, table.column, np.zeros(1))


@inlined
def setup(setups: Setups, one: int, other: int) -> int:
    return setups.times[np.uint64(setups.row[one] + setups.column[other])]


@inlined
def detour(setups: Setups, one: int, row: int, column: int, other: int) -> int:
    """How much setup time is added by an option with this row and column between two nodes."""
    to, away = setups.times[setups.row[one] + column], setups.times[row + setups.column[other]]
    return to + away - setup(setups, one, other)


@inlined
def reversed_setups(setups: Setups) -> Setups:
    """For steps that run backwards in time."""
    times, row, column, option_row, option_column, penalty = setups
    return Setups(times, column, row, option_column, option_row, penalty)


@inlined
def update_with_setups(graph: Graph, setups: Setups, low: int, high: int) -> None:
    """Recompute what a change between two positions of the order can reach."""
    for position in range(low, len(graph.order)):
        _extend(graph, graph.before, setups, graph.order[np.uint64(position)])
    for position in range(high, -1, -1):
        _extend(graph, graph.after, reversed_setups(setups), graph.order[np.uint64(position)])


@inlined
def _extend(graph: Graph, side: Side, setups: Setups, operation: int) -> None:
    neighbour = side.machine[operation]
    set_up = side.length[neighbour] + setup(setups, neighbour, operation)
    longest = max(side.length[side.job[operation]], set_up)
    side.length[operation] = longest + graph.duration[operation]


@inlined
def length_from(graph: Graph, setups: Setups, sentinel: int) -> int:
    """The longest path from a job's release or from a machine's first setup."""
    first = graph.after.machine[sentinel]
    first_setup = setup(setups, sentinel, first) if setups.row[sentinel] else 0
    return graph.before.length[sentinel] + first_setup + graph.after.length[first]


@inlined
def trace_path(graph: Graph, setups: Setups, path: Nodes, random: RandomState) -> int:
    """Write a random critical path, ended by a sentinel, and return the makespan."""
    after, makespan, sources = graph.after, 0, 0
    for sentinel in range(len(graph.order), len(graph.duration)):
        length = length_from(graph, setups, sentinel)
        sources = 0 if length > makespan else sources
        path[sources] = after.machine[sentinel]
        sources += length >= makespan
        makespan = max(makespan, length)
    operation, place = path[random_below(random, sources)], 0
    while operation < len(graph.order):
        path[place] = operation
        place += 1
        on_machine, on_route = after.machine[operation], after.job[operation]
        stays = after.length[on_machine] + setup(setups, operation, on_machine)
        operation = (
            on_machine if stays + random_below(random, 2) > after.length[on_route] else on_route
        )
    path[place] = operation
    return makespan
