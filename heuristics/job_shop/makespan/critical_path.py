"""One critical path, drawn at random and cut into blocks."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes, longest_path_from
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState, random_below, random_bits


class Blocks(NamedTuple):
    """The runs of two or more critical operations on one machine, in the order of time."""

    first: Nodes  # (nodes,)
    last: Nodes  # (nodes,)
    path: Nodes  # (nodes,) if asked for: all operations of the critical path, and then a sentinel


def new_blocks(graph: Graph) -> Blocks:
    return Blocks(*np.zeros((3, len(graph.duration)), np.uint32))


@inlined
def find_blocks(
    graph: Graph, source: int, blocks: Blocks, random: RandomState, keeps_path: bool = False
) -> int:
    """Fill `blocks` from a random critical path that begins with `source`, and count them."""
    after = graph.after
    operation = first = source
    coins = random_bits(random)
    count = length = 0
    while operation < len(graph.order):
        if keeps_path:
            blocks.path[np.uint64(length)] = operation
            length += 1
        on_machine, on_route = after.machine[operation], after.job[operation]
        coins = (coins >> np.uint64(1)) | (coins << np.uint64(63))
        coin = np.int64(coins & np.uint64(1))
        stays = after.length[on_machine] + coin > after.length[on_route]
        # Always written and only sometimes kept, so that the loop has no branch to mispredict.
        blocks.first[np.uint64(count)] = first
        blocks.last[np.uint64(count)] = operation
        count += (operation != first) & ((not stays) | (on_machine >= len(graph.order)))
        operation = on_machine if stays else on_route
        first = first if stays else on_route
    if keeps_path:
        blocks.path[np.uint64(length)] = operation
    return count


@inlined
def find_source(graph: Graph, blocks: Blocks, random: RandomState) -> tuple[int, int]:
    """The makespan, and at random an operation with which a critical path begins."""
    sources = blocks.first  # free until the blocks are found
    makespan = count = 0
    for sentinel in range(len(graph.order), len(graph.duration)):
        length = longest_path_from(graph, sentinel)
        count = 0 if length > makespan else count
        sources[np.uint64(count)] = graph.after.machine[np.uint64(sentinel)]
        count += length >= makespan
        makespan = max(makespan, length)
    return makespan, sources[np.uint64(random_below(random, count))]
