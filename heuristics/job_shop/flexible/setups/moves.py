"""The moves of critical operations where machines have setups.

A move inside a block can now save a setup, and the best place on another machine can be anywhere.
So more places are tried than without setups, each still in constant time. Added setup time is
penalised like added work: it shows the way across the plateaus of several critical paths.
"""

from typing import Any

import numpy as np

from shoplab.heuristics.job_shop.flexible.graph import Options
from shoplab.heuristics.job_shop.flexible.reassignments import BARRED, Reassignments, rated
from shoplab.heuristics.job_shop.flexible.setups.paths import Setups, detour, reversed_setups, setup
from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes, Side
from shoplab.heuristics.job_shop.makespan.moves import keeps_acyclic
from shoplab.heuristics.job_shop.makespan.tabu_list import is_tabu
from shoplab.heuristics.job_shop.makespan.tabu_steps import Workspace
from shoplab.models.kernels.compiling import inlined
from shoplab.models.kernels.random import RandomState, random_bits
from shoplab.models.ticks import NO_VALUE


@inlined
def best_shift_with_setups(
    graph: Graph, setups: Setups, space: Workspace, iteration: int, best: int, makespan: int
) -> tuple[int, int, float]:
    """The best move within a block: the operation, its target and the rating.

    One that touches neither end of the block counts only if it promises a gain. Most of those
    change nothing, and they would keep the walk from ever leaving a plateau.
    """
    path, size = space.blocks.path, len(graph.order)
    operation, target, lowest = path[0], path[0], 2 * BARRED
    first = last = 0
    while path[first] < size:
        while path[last + 1] < size and path[last + 1] == graph.after.machine[path[last]]:
            last += 1
        for step in range(1, -2, -2):
            near, far = (graph.before, graph.after) if step == 1 else (graph.after, graph.before)
            arcs = setups if step == 1 else reversed_setups(setups)
            begin, end = (first, last) if step == 1 else (last, first)
            for place in range(begin, end, step):
                bar = NO_VALUE if place == begin else makespan
                other, rating = best_target(
                    graph, near, far, arcs, space, path[place], path[end], bar, iteration, best
                )
                if rating < lowest:
                    operation, target, lowest = path[place], other, rating
        first = last = last + 1
    return operation, target, lowest


@inlined
def best_target(
    graph: Graph,
    near: Side,
    far: Side,
    setups: Setups,
    space: Workspace,
    operation: int,
    end: int,
    bar: int,
    iteration: int,
    best: int,
) -> tuple[int, float]:
    """The best operation up to `end` to move past, and the rating. Others than `end` need an
    estimate below `bar`: the longest path through the reordered operations."""
    head, tail = near.length[near.job[operation]], far.length[far.job[operation]]
    passed, target = near.machine[operation], operation
    finish, longest_exit, tabu = near.length[passed], 0, False
    row, column = setups.row[operation], setups.column[operation]
    saved = detour(setups, passed, row, column, far.machine[operation])
    found, lowest = operation, 2 * BARRED
    while target != end and keeps_acyclic(far, operation, far.machine[target]):
        target = far.machine[target]
        start = max(finish + setup(setups, passed, target), near.length[near.job[target]])
        passed, finish, beyond = target, start + graph.duration[target], far.machine[target]
        longest_exit = max(longest_exit, finish + far.length[far.job[target]])
        through = max(head, finish + setup(setups, target, operation)) + graph.duration[operation]
        through += max(tail, setup(setups, operation, beyond) + far.length[beyond])
        estimate = max(longest_exit, through)
        tabu |= is_tabu(space.free_from, operation, target, iteration)
        if estimate < bar or target == end:
            penalty = setups.penalty[0] * (detour(setups, target, row, column, beyond) - saved)
            rating = rated(estimate + penalty, tabu & (estimate >= best), random_bits(space.random))
            if rating < lowest:
                found, lowest = target, rating
    return found, lowest


@inlined
def best_reassignment_with_setups(
    graph: Graph,
    options: Options,
    setups: Setups,
    moves: Reassignments,
    path: Nodes,
    random: RandomState,
    iteration: int,
    best: int,
    lowest: float,
) -> tuple[int, int]:
    """As `best_reassignment`."""
    found: Any = -1
    place = 0
    for operation in path:
        if operation >= len(graph.order):
            break
        left, right = graph.before.machine[operation], graph.after.machine[operation]
        across = graph.before.length[left] + setup(setups, left, right) + graph.after.length[right]
        saved = detour(setups, left, setups.row[operation], setups.column[operation], right)
        present = options.chosen[operation]
        for option in range(options.first[operation], options.first[operation + 1]):
            penalty = moves.penalty[option] - moves.penalty[present] - setups.penalty[0] * saved
            if option == present or across + penalty >= lowest:
                continue
            previous, through = best_place_with_setups(graph, options, setups, option)
            row, column = setups.option_row[option], setups.option_column[option]
            added = detour(setups, previous, row, column, graph.after.machine[previous])
            estimate, penalty = max(through, across), penalty + setups.penalty[0] * added
            barred = (moves.free_from[option] > iteration) & (estimate >= best)
            rating = rated(estimate + penalty, barred, random_bits(random))
            if rating < lowest and through < NO_VALUE:
                lowest, found, place = rating, np.int64(option), previous
    return found, place


@inlined
def best_place_with_setups(
    graph: Graph, options: Options, setups: Setups, option: int
) -> tuple[int, int]:
    """The node to follow on the option's machine, and the longest path through the operation.

    That is `NO_VALUE` if no place is sure to make no cycle.
    """
    before, after, operation = graph.before, graph.after, options.operation[option]
    head, tail = before.length[before.job[operation]], after.length[after.job[operation]]
    row, column = setups.option_row[option], setups.option_column[option]
    sentinel = previous = place = options.sentinel[option]
    shortest, lowest = NO_VALUE, np.inf
    while True:
        following = after.machine[previous]
        if following == sentinel or _is_clear(graph, before, operation, following):
            start = before.length[previous] + setups.times[setups.row[previous] + column]
            rest = setups.times[row + setups.column[following]] + after.length[following]
            length = max(head, start) + options.duration[option] + max(tail, rest)
            rating = length + setups.penalty[0] * detour(setups, previous, row, column, following)
            if rating < lowest:
                place, shortest, lowest = previous, length, rating
        if following == sentinel or not _is_clear(graph, after, operation, following):
            return place, shortest
        previous = following


@inlined
def _is_clear(graph: Graph, side: Side, operation: int, other: int) -> bool:
    """Whether `other` is sure not to lie on this side of the operation, by way of its job."""
    step = side.job[operation]
    beyond = side.length[step] - graph.duration[step]
    return step >= len(graph.order) or ((other != step) & (side.length[other] > beyond))
