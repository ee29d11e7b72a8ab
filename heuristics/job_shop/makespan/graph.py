"""The disjunctive graph of a schedule, with the longest paths to and from each operation."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from shoplab.heuristics.job_shop.makespan.shop import Order, Shop
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Ints

Nodes = NDArray[np.uint32]
Times = NDArray[Any]  # int32 where the shop's numbers allow it, else int64


class Side(NamedTuple):
    """What lies on one side of each node. A step written for one side serves the other too."""

    job: Nodes  # (nodes,) the neighbour on the route
    machine: Nodes  # (nodes,) the neighbour on the machine
    length: Times  # (nodes,) the longest path on this side, with the node's own duration


class Graph(NamedTuple):
    """The nodes are the operations, then one sentinel per resource, to spare tests for an end.

    A sentinel stands both before the first and after the last operation of its resource, and its
    `machine` neighbours are these two. Its lengths are the ready time and the delivery time.
    """

    before: Side  # `length` is the head plus the duration: the operation's end
    after: Side  # `length` is the duration plus the tail
    duration: Times  # (nodes,)
    sentinel: Nodes  # (operations,) that of the operation's machine
    order: Order  # (operations,) a topological order
    rank: Nodes  # (operations,) the position in `order`


def new_graph(shop: Shop, time_type: DTypeLike | None = None) -> Graph:
    """A graph with the routes in place. `load_order` adds the machine orders."""
    time_type = _time_type_of(shop) if time_type is None else time_type
    operations = np.arange(shop.size)
    job_sentinels = shop.size + np.arange(shop.n_jobs)
    first, last = shop.first[:-1], shop.first[1:] - 1

    def side(step: int, outermost: Any, innermost: Any, boundary: Any) -> Side:
        job = np.zeros(shop.size + len(boundary), np.uint32)
        machine = np.zeros_like(job)
        job[operations] = operations + step
        job[outermost] = job_sentinels
        machine[job_sentinels] = innermost
        return Side(job, machine, np.concatenate([shop.duration, boundary]).astype(time_type))

    return Graph(
        before=side(-1, first, last, shop.ready),
        after=side(1, last, first, shop.delivery),
        duration=np.concatenate([shop.duration, np.zeros_like(shop.ready)]).astype(time_type),
        sentinel=(shop.size + shop.machine).astype(np.uint32),
        order=operations.astype(np.uint32),
        rank=operations.astype(np.uint32),
    )


def _time_type_of(shop: Shop) -> type[np.integer]:
    longest = int(shop.ready.max()) + int(shop.duration.sum()) + int(shop.delivery.max())
    return np.int32 if longest < 2**31 else np.int64


def slack_centres(graph: Graph) -> Ints:
    """Each operation's head less its tail. It rises along every arc, and favours neither end."""
    size = len(graph.order)
    return graph.before.length[:size].astype(np.int64) - graph.after.length[:size]


@kernel
def load_order(graph: Graph, order: Order) -> int:
    """Make the graph that of `order`, and return its makespan."""
    for sentinel in graph.sentinel:
        link(graph.before, graph.after, sentinel, sentinel)
    return fill_machines(graph, order)


@inlined
def fill_machines(graph: Graph, order: Order) -> int:
    """`load_order` for a graph whose machines are empty."""
    for position in range(len(order)):
        operation = order[position]
        graph.order[position] = operation
        graph.rank[operation] = position
        sentinel = graph.sentinel[operation]
        link(graph.before, graph.after, graph.before.machine[sentinel], operation)
        link(graph.before, graph.after, operation, sentinel)
    update_lengths(graph, 0, len(order) - 1)
    makespan = 0
    for sentinel in range(len(graph.order), len(graph.duration)):
        makespan = max(makespan, longest_path_from(graph, sentinel))
    return makespan


@inlined
def link(near: Side, far: Side, nearer: int, farther: int) -> None:
    far.machine[nearer] = farther
    near.machine[farther] = nearer


@inlined
def update_lengths(graph: Graph, low: int, high: int) -> None:
    """Recompute what a change between two positions of the order can reach."""
    order = graph.order
    # Each length waits for earlier ones. Two sweeps in one loop fill each other's waits.
    together = min(len(order) - low, high + 1)
    for step in range(together):
        _extend(graph.before, graph.duration, order[np.uint64(low + step)])
        _extend(graph.after, graph.duration, order[np.uint64(high - step)])
    for position in range(low + together, len(order)):
        _extend(graph.before, graph.duration, order[np.uint64(position)])
    for position in range(high - together, -1, -1):
        _extend(graph.after, graph.duration, order[np.uint64(position)])


@inlined
def _extend(side: Side, duration: Times, operation: int) -> None:
    longest = max(side.length[side.job[operation]], side.length[side.machine[operation]])
    side.length[operation] = longest + duration[operation]


@inlined
def longest_path_from(graph: Graph, sentinel: int) -> int:
    node = np.uint64(sentinel)
    return graph.before.length[node] + graph.after.length[graph.after.machine[node]]
