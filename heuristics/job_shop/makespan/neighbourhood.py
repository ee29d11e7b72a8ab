"""The N7 neighbourhood (Zhang, Li, Guan and Rao, 2007), with an estimate of each move's makespan.

Only a change at the end of a block can shorten a critical path. So an inner operation moves to an
end, or an end moves inside. The estimate is that of Balas and Vazacopoulos (1998): the longest
path through the reordered operations, with all other heads and tails left as they are. Here each
estimate extends the one before it, so that a block takes linear time, not quadratic.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.critical_path import Blocks
from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes, Side, Times
from shoplab.heuristics.job_shop.makespan.moves import keeps_acyclic
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Ints


class Moves(NamedTuple):
    """Candidates: `operation` is to move just beyond `target`. Each array is (4 x operations,)."""

    operation: Nodes
    target: Nodes
    estimate: Ints


def new_moves(graph: Graph) -> Moves:
    capacity = 4 * len(graph.order)
    operation, target = np.zeros((2, capacity), np.uint32)
    return Moves(operation, target, np.zeros(capacity, np.int64))


@inlined
def list_moves(graph: Graph, blocks: Blocks, n_blocks: int, moves: Moves) -> int:
    """Fill `moves` with those that are sure to leave no cycle, and return their number."""
    before, after, duration = graph.before, graph.after, graph.duration
    count = 0
    for block in range(n_blocks):
        first, last = blocks.first[block], blocks.last[block]
        stop = before.machine[first]
        if _leaves_gap(before, duration, first):
            count = _list_at_end(before, after, duration, first, after.machine[last], moves, count)
            stop = first  # the moves from one end to the other are listed already
        if _leaves_gap(after, duration, last):
            count = _list_at_end(after, before, duration, last, stop, moves, count)
    return count


@inlined
def _leaves_gap(near: Side, duration: Times, end: int) -> bool:
    """Whether the machine is idle next to this end of a block. If not, no move there can gain."""
    return near.length[end] - duration[end] > near.length[near.machine[end]]


@inlined
def _list_at_end(
    near: Side, far: Side, duration: Times, end: int, stop: int, moves: Moves, count: int
) -> int:
    """Add the moves between `end` and each operation of its block up to, but without, `stop`.

    The names are those for the front of a block. At its back, time runs the other way.
    """
    machine_free = near.length[near.machine[end]]
    block_start = near.length[end] - duration[end]
    end_tail = far.length[far.job[end]]
    # The longest path that leaves the block by a route before `inner`, as things stand.
    longest_exit = near.length[end] + end_tail
    # The same, and the finish of `inner`, once `end` is out of the way.
    advanced_exit, advanced_finish = 0, np.int64(machine_free)
    inner = neighbour = far.machine[end]
    while inner != stop:
        head, tail = near.length[near.job[inner]], far.length[far.job[inner]]
        machine_tail = far.length[far.machine[inner]]

        finish = max(machine_free, head) + duration[inner]
        delay = max(finish - block_start, 0)
        passed = max(longest_exit, near.length[inner] - duration[inner] + machine_tail)
        _write(moves, count, inner, end, max(finish + tail, passed + delay))
        count += keeps_acyclic(near, inner, end)
        longest_exit = max(longest_exit, near.length[inner] + tail)

        advanced_finish = max(advanced_finish, head) + duration[inner]
        advanced_exit = max(advanced_exit, advanced_finish + tail)
        finish = max(advanced_finish, block_start) + duration[end]
        _write(moves, count, end, inner, max(advanced_exit, finish + max(end_tail, machine_tail)))
        count += keeps_acyclic(far, end, inner) & (inner != neighbour)

        inner = far.machine[inner]
    return count


@inlined
def _write(moves: Moves, slot: int, operation: int, target: int, estimate: int) -> None:
    index = np.uint64(slot)
    moves.operation[index], moves.target[index] = operation, target
    moves.estimate[index] = estimate
