"""Moves of a critical operation to another machine (Mastrolilli and Gambardella, 2000).

A move is rated by its estimate of the makespan plus a penalty for the priced work that it adds.
Where all machines are busy, the estimate alone would trade a short gain for a lasting loss.
"""

from typing import Any, NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.graph import Options
from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import GOLDEN_RATIO, RandomState, random_bits
from shoplab.models.ticks import Floats, Ints

BARRED = 2.0**60  # about the rating of a move that is tabu
_TIE_BREAK = 0.5  # the range of the noise in a rating: under one tick


class Reassignments(NamedTuple):
    penalty: Floats  # (options,) in proportion to the priced work
    free_from: Ints  # (options,) the iteration from which an option is no longer tabu
    cursor: Nodes  # (nodes,) by a machine's sentinel, where the last look at that machine ended


@inlined
def rated(value: float, barred: bool, coins: np.uint64) -> float:
    """Noise breaks ties, and chooses among the moves if all are tabu."""
    noise = (float(coins >> np.uint64(54)) / 1024 - 0.5) * _TIE_BREAK
    return BARRED * (1 + noise) if barred else value + noise


@inlined
def best_reassignment(
    graph: Graph,
    options: Options,
    moves: Reassignments,
    path: Nodes,
    random: RandomState,
    iteration: int,
    best: int,
    lowest: float,
) -> tuple[int, int]:
    """The best move with a rating below `lowest`: the new option, or -1, and the node to follow.

    The estimate is the longer of the path through the operation in its new place, and the path
    across the gap that it leaves. A move that promises to beat `best` is never tabu.
    """
    before, after = graph.before, graph.after
    for sentinel in options.sentinels:
        moves.cursor[sentinel] = sentinel
    coins = random_bits(random)
    found: Any = -1
    place = 0
    for operation in path:
        if operation >= len(graph.order):
            break
        head, tail = before.length[before.job[operation]], after.length[after.job[operation]]
        across = before.length[before.machine[operation]] + after.length[after.machine[operation]]
        present = options.chosen[operation]
        for number in range(options.first[operation], options.first[operation + 1]):
            option = np.uint64(number)
            duration = options.duration[option]
            penalty = moves.penalty[option] - moves.penalty[present]
            if (option == present) | (max(head + duration + tail, across) + penalty >= lowest):
                continue
            previous, around = best_place(graph, moves.cursor, options.sentinel[option], head, tail)
            estimate = max(around + duration, across)
            coins *= GOLDEN_RATIO
            barred = (moves.free_from[option] > iteration) & (estimate >= best)
            rating = rated(estimate + penalty, barred, coins)
            if rating < lowest:
                lowest, found, place = rating, np.int64(number), previous
    return found, place


@inlined
def best_place(graph: Graph, cursor: Nodes, sentinel: int, head: int, tail: int) -> tuple[int, int]:
    """Where on a machine an operation with this head and tail in its job does best.

    Returns the node to follow, and the head plus the tail there. Nothing is gained before the
    operations that end by `head`, nor after those that take at most `tail` to the end. Only those
    can be linked with the operation by a path, so no place in between makes a cycle.
    """
    before, after = graph.before, graph.after
    # Heads mostly rise along a critical path, so the last look ended near the right place.
    previous = cursor[sentinel]
    while before.length[previous] > head:
        previous = before.machine[previous]
    following = after.machine[previous]
    while (following != sentinel) & (before.length[following] <= head):
        previous, following = following, after.machine[following]
    cursor[sentinel] = previous
    place, shortest = previous, head + max(after.length[following], tail)
    while after.length[following] > tail:
        previous, following = following, after.machine[following]
        length = before.length[previous] + max(after.length[following], tail)
        place = previous if length < shortest else place
        shortest = min(shortest, length)
    return place, shortest
