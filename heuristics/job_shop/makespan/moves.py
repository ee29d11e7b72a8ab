"""Moves an operation along its machine, and repairs only what this touches in the graph."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes, Side, link, update_lengths
from shoplab.models.kernels.compiling import inlined


class Dragged(NamedTuple):
    """Scratch space: the operations that a moved one takes along in the topological order."""

    operations: Nodes  # (nodes,)
    flag: NDArray[np.uint8]  # (nodes,) all 0 between moves


def new_dragged(graph: Graph) -> Dragged:
    nodes = len(graph.duration)
    return Dragged(np.zeros(nodes, np.uint32), np.zeros(nodes, np.uint8))


@inlined
def sides_of_move(graph: Graph, operation: int, target: int) -> tuple[Side, Side]:
    """The side that a moving operation leaves behind, and the side that it moves to."""
    if graph.rank[operation] < graph.rank[target]:
        return graph.before, graph.after
    return graph.after, graph.before


@inlined
def keeps_acyclic(far: Side, operation: int, target: int) -> bool:
    """Whether `operation` can safely move past `target`, by Balas and Vazacopoulos's test.

    A cycle needs a path from the operation's next step to the target. Durations are positive, so
    that step would have the longer path beyond it, or be the target: a job may come twice.
    """
    step = far.job[operation]
    return (far.length[target] >= far.length[step]) & (step != target)


@inlined
def move_past(graph: Graph, dragged: Dragged, operation: int, target: int) -> None:
    """Put `operation` just beyond `target`, which is on the same machine, in either direction."""
    near, far = sides_of_move(graph, operation, target)
    link(near, far, near.machine[operation], far.machine[operation])
    link(near, far, operation, far.machine[target])
    link(near, far, target, operation)
    origin: Any = np.int64(graph.rank[operation])
    destination: Any = np.int64(graph.rank[target])
    repair_order(graph, near, dragged, origin, destination)
    update_lengths(graph, min(origin, destination), max(origin, destination))


@inlined
def repair_order(graph: Graph, near: Side, dragged: Dragged, origin: Any, destination: Any) -> None:
    """Shift the operation at `origin`, and all that hang on it, to beyond `destination`."""
    order, rank, flag = graph.order, graph.rank, dragged.flag
    step = 1 if origin < destination else -1
    dragged.operations[0] = order[origin]
    flag[order[origin]] = 1
    count, free, position = 1, origin, origin
    while position != destination:
        position += step
        operation = order[np.uint64(position)]
        follows = flag[near.job[operation]] | flag[near.machine[operation]]
        flag[operation] = follows
        # Written to both lists and kept in one: a branch here would be mispredicted.
        dragged.operations[np.uint64(count)] = order[np.uint64(free)] = operation
        rank[operation] = free
        count += follows != 0
        free += step * (follows == 0)
    for index in range(count):
        operation = dragged.operations[index]
        flag[operation] = 0
        order[np.uint64(free)] = operation
        rank[operation] = free
        free += step
