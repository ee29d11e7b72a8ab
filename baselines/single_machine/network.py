"""The second relaxation: a network of jobs at end times, with an arc where one may follow another.

A path through it holds no job twice among any three in a row. Costs are as in `slots`.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.baselines.single_machine.labels import (
    IDLE,
    UNREACHED,
    admit,
    admit_at,
    cost_avoiding,
    label_avoiding,
    new_labels,
)
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Ints

BYTES_PER_NODE = 50
BYTES_PER_ARC = 4
_DROPPED = 2**32 - 1


class Network(NamedTuple):
    """Nodes go by time, from the source to the sink, both idle. A node's tails differ in their
    jobs, and so do its heads, except at the sink."""

    job: NDArray[np.uint16]  # (nodes,)
    end: NDArray[np.int32]  # (nodes,)
    cost: Ints  # (nodes,) before the price
    first: NDArray[np.uint32]  # (nodes + 1,) the arcs into a node are first[node] and onward
    tail: NDArray[np.uint32]  # (arcs,)
    forward: Ints  # (nodes, 2) labels of paths up to and with a node, by the job before it
    backward: Ints  # (nodes, 2) labels of paths on from a node, by the job after it

    def cut_to(self, nodes: int) -> "Network":
        job, end, cost, first, tail, forward, backward = self
        return Network(
            *(job[:nodes], end[:nodes], cost[:nodes], first[: nodes + 1]),
            *(tail[: first[nodes]], forward[:nodes], backward[:nodes]),
        )


class Sieve(NamedTuple):
    """Decides what goes into a new network."""

    price: Ints  # (UNIT,) by job
    limit: int  # on the cost of a path
    stop_flag: Ints


def new_network(nodes: int, arcs: int) -> Network:
    """Room for a network, with the source in place. Pages that stay unused cost no memory."""
    network = Network(
        *(np.empty(nodes, np.uint16), np.empty(nodes, np.int32), np.empty(nodes, np.int64)),
        *(np.empty(nodes + 1, np.uint32), np.empty(arcs, np.uint32)),
        *(new_labels(nodes), new_labels(nodes)),
    )
    network.job[0], network.end[0], network.cost[0], network.first[:2] = IDLE, 0, 0, 0
    network.forward[0] = IDLE, UNREACHED
    return network


@kernel
def cheapest_path(network: Network, price: Ints, path: Ints) -> tuple[int, int]:
    """Fill in `forward`. Return the least cost and its number of jobs, which `path` lists."""
    forward, sink = network.forward, len(network.job) - 1
    for place in range(1, sink + 1):
        node = np.uint64(place)
        job, best, second = network.job[node], UNREACHED, UNREACHED
        for arc in range(network.first[node], network.first[node + np.uint64(1)]):
            tail = network.tail[arc]
            best, second = admit(
                best, second, cost_avoiding(forward, tail, job) + network.job[tail]
            )
        own = network.cost[node] - price[job]
        forward[node, 0], forward[node, 1] = best + own, second + own
    length, at, later = 0, sink, IDLE
    while at > 0 and forward[sink, 0] < UNREACHED // 2:
        at, later = _tail_on_path(network, price, at, later), network.job[at]
        path[length] = network.job[at]
        length += network.job[at] != IDLE
    return forward[sink, 0] & ~IDLE, length


@inlined
def _tail_on_path(network: Network, price: Ints, node: int, later: int) -> int:
    job = network.job[node]
    label = label_avoiding(network.forward, node, later) - network.cost[node] + price[job]
    arc = network.first[node]
    while True:
        tail = network.tail[arc]
        if cost_avoiding(network.forward, tail, job) + network.job[tail] == label:
            return tail
        arc += 1


@kernel
def drop_dear_arcs(
    network: Network, price: Ints, limit: int, renumbered: NDArray[np.uint32]
) -> int:
    """Drop what lies on no path within `limit`, given `forward`; fill in `backward`.

    Return the number of nodes left, which now stand at the front.
    """
    backward, sink = network.backward, len(network.job) - 1
    for node in range(sink + 1):
        backward[node, 0], backward[node, 1] = UNREACHED, UNREACHED
    backward[sink, 0] = IDLE
    for node in range(sink, 0, -1):
        if backward[node, 0] == UNREACHED:
            continue
        job = network.job[node]
        own = network.cost[node] - price[job]
        for arc in range(network.first[node], network.first[node + 1]):
            tail = network.tail[arc]
            onward = cost_avoiding(backward, node, network.job[tail]) + own
            if cost_avoiding(network.forward, tail, job) + onward <= limit:
                admit_at(backward, tail, onward + job)
            else:
                network.tail[arc] = _DROPPED
    return _close_up(network, renumbered)


@inlined
def _close_up(network: Network, renumbered: NDArray[np.uint32]) -> int:
    nodes, arcs, begin, sink = 1, 0, network.first[1], len(network.job) - 1
    renumbered[0] = 0
    for node in range(1, sink + 1):
        stop = network.first[node + 1]
        if network.backward[node, 0] != UNREACHED:
            for arc in range(begin, stop):
                tail = network.tail[arc]
                if tail != _DROPPED and renumbered[tail] != _DROPPED:
                    network.tail[arcs] = renumbered[tail]
                    arcs += 1
        begin, renumbered[node] = stop, _DROPPED
        if arcs > network.first[nodes] or node == sink:
            renumbered[node], network.first[nodes + 1] = nodes, arcs
            copy_node(network, node, network, nodes)
            nodes += 1
    return nodes


@inlined
def has_room(network: Network, node: int, arcs: int) -> bool:
    return node < len(network.job) and network.first[node] + arcs <= len(network.tail)


@inlined
def copy_node(source: Network, node: int, target: Network, place: int) -> None:
    target.job[place], target.end[place] = source.job[node], source.end[node]
    target.cost[place] = source.cost[node]
    target.backward[place, 0] = source.backward[node, 0]
    target.backward[place, 1] = source.backward[node, 1]
