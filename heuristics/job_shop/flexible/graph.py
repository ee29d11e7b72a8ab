"""The disjunctive graph of a flexible shop, in which operations change machines.

`setups` is None in a shop without any. numba then compiles none of the code for them.
"""

from typing import Any, NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.setups.paths import (
    Setups,
    length_from,
    new_setups,
    update_with_setups,
)
from shoplab.heuristics.job_shop.flexible.shop import FlexibleShop
from shoplab.heuristics.job_shop.makespan.graph import (
    Graph,
    Nodes,
    fill_machines,
    link,
    new_graph,
    update_lengths,
)
from shoplab.heuristics.job_shop.makespan.moves import Dragged, repair_order
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Ints


class Options(NamedTuple):
    """What each operation may take, and what it has taken."""

    first: Nodes  # (operations + 1,)
    operation: Nodes  # (options,)
    sentinel: Nodes  # (options,) that of the machine
    duration: Ints  # (options,)
    chosen: Nodes  # (operations,)
    sentinels: Nodes  # (machines,)


def new_flexible_graph(shop: FlexibleShop) -> tuple[Graph, Options, Setups | None]:
    """A graph with the routes in place. `load_schedule` adds the rest."""
    chosen, sentinel = shop.option_first[:-1].copy(), shop.machine + np.uint32(shop.size)
    options = Options(
        shop.option_first, shop.operation, sentinel, shop.duration, chosen, np.unique(sentinel)
    )
    return new_graph(shop.assigned(chosen), np.int64), options, new_setups(shop)


@kernel
def load_schedule(graph: Graph, options: Options, setups: Setups | None, order: Order) -> int:
    """Make the graph that of this order of options, and return its makespan."""
    for sentinel in options.sentinels:
        link(graph.before, graph.after, sentinel, sentinel)
    for position in range(len(order)):
        graph.order[position] = options.operation[order[position]]
        take_option(graph, options, setups, order[position])
    makespan = fill_machines(graph, graph.order)
    if setups is not None:
        update_with_setups(graph, setups, 0, len(order) - 1)
        for sentinel in range(len(order), len(graph.duration)):
            makespan = max(makespan, length_from(graph, setups, sentinel))
    return makespan


@inlined
def take_option(graph: Graph, options: Options, setups: Setups | None, option: int) -> None:
    operation = options.operation[option]
    options.chosen[operation] = option
    graph.sentinel[operation] = options.sentinel[option]
    graph.duration[operation] = options.duration[option]
    if setups is not None:
        setups.row[operation] = setups.option_row[option]
        setups.column[operation] = setups.option_column[option]


@inlined
def insert_after(
    graph: Graph, setups: Setups | None, dragged: Dragged, operation: int, previous: int
) -> None:
    """Move `operation` to follow `previous`, an operation or a sentinel of any machine."""
    before, after, rank = graph.before, graph.after, graph.rank
    link(before, after, before.machine[operation], after.machine[operation])
    following = after.machine[previous]
    link(before, after, previous, operation)
    link(before, after, operation, following)
    origin: Any = np.int64(rank[operation])
    near, destination = before, origin
    if previous < len(rank) and rank[previous] > origin:
        destination = np.int64(rank[previous])
    elif following < len(rank) and rank[following] < origin:
        near, destination = after, np.int64(rank[following])
    repair_order(graph, near, dragged, origin, destination)
    low, high = min(origin, destination), max(origin, destination)
    if setups is None:
        update_lengths(graph, low, high)
    else:
        update_with_setups(graph, setups, low, high)
