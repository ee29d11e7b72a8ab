"""The compiled loop of the tabu search."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.critical_path import (
    Blocks,
    find_blocks,
    find_source,
    new_blocks,
)
from shoplab.heuristics.job_shop.makespan.graph import Graph
from shoplab.heuristics.job_shop.makespan.moves import Dragged, move_past, new_dragged
from shoplab.heuristics.job_shop.makespan.neighbourhood import Moves, list_moves, new_moves
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.heuristics.job_shop.makespan.tabu_list import (
    expiry,
    forbid_return,
    is_tabu,
    new_tabu_list,
)
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import GOLDEN_RATIO, RandomState, random_bits
from shoplab.models.ticks import Ints

# A move's score is its estimate, or `_BARRED` if it is tabu, above random bits that break ties.
_BARRED = 2**55
_TIE_BITS = 6


class Workspace(NamedTuple):
    blocks: Blocks
    moves: Moves
    dragged: Dragged
    free_from: Ints  # the tabu list
    best_order: Order  # (operations,)
    random: RandomState


class Standing(NamedTuple):
    """How far a walk has come."""

    iteration: int
    best: int  # the makespan of `best_order`


def new_workspace(graph: Graph, random: RandomState) -> Workspace:
    scratch = new_blocks(graph), new_moves(graph), new_dragged(graph)
    return Workspace(*scratch, new_tabu_list(), graph.order.copy(), random)


@kernel
def tabu_steps(
    graph: Graph, space: Workspace, standing: Standing, until: int, goal: int, tenure: int
) -> Standing:
    """Walk on to iteration `until`, or until a makespan of `goal` is reached."""
    iteration, best = standing
    while True:
        makespan, source = find_source(graph, space.blocks, space.random)
        if makespan < best:
            best = makespan
            copy_into(space.best_order, graph.order)
        if iteration >= until or best <= goal:
            return Standing(iteration, best)
        iteration += 1
        n_blocks = find_blocks(graph, source, space.blocks, space.random)
        n_moves = list_moves(graph, space.blocks, n_blocks, space.moves)
        if n_moves:
            chosen = choose(space, n_moves, iteration, best)
            operation, target = space.moves.operation[chosen], space.moves.target[chosen]
            free_from = expiry(space.random, iteration, tenure)
            forbid_return(graph, space.free_from, operation, target, free_from)
            move_past(graph, space.dragged, operation, target)


@inlined
def choose(space: Workspace, n_moves: int, iteration: int, best: int) -> np.uint64:
    """The best move that is not tabu or promises a record; failing that, any move."""
    moves, coins = space.moves, random_bits(space.random)
    chosen, lowest = 0, 2 * _BARRED << _TIE_BITS
    for index in range(n_moves):
        estimate = moves.estimate[index]
        tabu = is_tabu(space.free_from, moves.operation[index], moves.target[index], iteration)
        coins *= GOLDEN_RATIO
        score = max(estimate, _BARRED * (tabu & (estimate >= best)))
        score = score << _TIE_BITS | np.int64(coins >> np.uint64(64 - _TIE_BITS))
        chosen = index if score < lowest else chosen
        lowest = min(score, lowest)
    return np.uint64(chosen)
