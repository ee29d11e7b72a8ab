"""Which pairs of operations may not change places again yet (Dell'Amico and Trubian, 1993)."""

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Graph
from shoplab.heuristics.job_shop.makespan.moves import sides_of_move
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import GOLDEN_RATIO, RandomState, random_below
from shoplab.models.ticks import Ints

# Pairs are hashed, since a full table would be quadratic. Few are tabu at a time, and a collision
# only forbids a move for a moment.
_BITS = 11


def new_tabu_list() -> Ints:
    """For each pair, the iteration from which it is free."""
    return np.zeros(2**_BITS, np.int64)


@inlined
def is_tabu(free_from: Ints, operation: int, target: int, iteration: int) -> bool:
    """Only the outermost pair of a move is looked up. That is cheap, and searches no worse."""
    return free_from[_slot(operation, target)] > iteration


@inlined
def expiry(random: RandomState, iteration: int, tenure: int) -> int:
    """When the reverse of this iteration's move is free again. A fixed tenure lets walks circle."""
    return iteration + 1 + tenure + random_below(random, tenure + 2)


@inlined
def forbid_return(graph: Graph, free_from: Ints, operation: int, target: int, until: int) -> None:
    """Make tabu each pair that the move is about to reverse."""
    _, far = sides_of_move(graph, operation, target)
    passed = operation
    while passed != target:
        passed = far.machine[passed]
        free_from[_slot(operation, passed)] = until


@inlined
def _slot(one: int, other: int) -> np.uint64:
    pair = np.uint64(one + 0x3779B1) * np.uint64(other + 0x3779B1)
    return (pair * GOLDEN_RATIO) >> np.uint64(64 - _BITS)
