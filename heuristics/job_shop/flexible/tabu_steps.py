"""The compiled loop of the flexible tabu search."""

from shoplab.heuristics.job_shop.flexible.graph import Options, insert_after, take_option
from shoplab.heuristics.job_shop.flexible.reassignments import (
    BARRED,
    Reassignments,
    best_reassignment,
)
from shoplab.heuristics.job_shop.flexible.setups.moves import (
    best_reassignment_with_setups,
    best_shift_with_setups,
)
from shoplab.heuristics.job_shop.flexible.setups.paths import Setups, trace_path
from shoplab.heuristics.job_shop.makespan.critical_path import find_blocks, find_source
from shoplab.heuristics.job_shop.makespan.graph import Graph
from shoplab.heuristics.job_shop.makespan.neighbourhood import list_moves
from shoplab.heuristics.job_shop.makespan.tabu_list import expiry, forbid_return, is_tabu
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, Workspace, choose
from shoplab.models.kernels.compiling import inlined, kernel

_LEAST_SAVING = 1e-6  # below this, a difference in penalties is rounding


@kernel
def tabu_steps(
    graph: Graph,
    options: Options,
    setups: Setups | None,
    space: Workspace,
    reassignments: Reassignments,
    standing: Standing,
    until: int,
    goal: int,
    tenure: int,
) -> Standing:
    """Walk on to iteration `until`, or until a makespan of `goal` is reached.

    `space.best_order` holds options. Of schedules with one makespan, it keeps that of least work.
    """
    iteration, best = standing
    penalty, path, random = reassignments.penalty, space.blocks.path, space.random
    saving = 0.0
    for index in range(len(graph.order)):
        saving += penalty[space.best_order[index]] - penalty[options.chosen[index]]
    while True:
        if setups is None:
            makespan, source = find_source(graph, space.blocks, random)
        else:
            makespan = trace_path(graph, setups, path, random)
        if makespan < best or (makespan == best and saving > _LEAST_SAVING):
            best, saving = makespan, 0.0
            for position in range(len(graph.order)):
                space.best_order[position] = options.chosen[graph.order[position]]
        if iteration >= until or best <= goal:
            return Standing(iteration, best)
        iteration += 1
        if setups is None:
            operation, target, rating = _best_shift(graph, space, source, iteration, best)
            option, previous = best_reassignment(
                graph, options, reassignments, path, random, iteration, best, rating
            )
        else:
            operation, target, rating = best_shift_with_setups(
                graph, setups, space, iteration, best, makespan
            )
            option, previous = best_reassignment_with_setups(
                graph, options, setups, reassignments, path, random, iteration, best, rating
            )
        free_from = expiry(random, iteration, tenure)
        if option >= 0:
            operation = options.operation[option]
            reassignments.free_from[options.chosen[operation]] = free_from
            saving += penalty[options.chosen[operation]] - penalty[option]
            take_option(graph, options, setups, option)
        elif operation != target:
            forbid_return(graph, space.free_from, operation, target, free_from)
            forward = graph.rank[operation] < graph.rank[target]
            previous = target if forward else graph.before.machine[target]
        else:
            continue
        insert_after(graph, setups, space.dragged, operation, previous)


@inlined
def _best_shift(
    graph: Graph, space: Workspace, source: int, iteration: int, best: int
) -> tuple[int, int, float]:
    """Draw a critical path, and rate its best N7 move. With none, the operation is its target."""
    n_blocks = find_blocks(graph, source, space.blocks, space.random, keeps_path=True)
    n_moves = list_moves(graph, space.blocks, n_blocks, space.moves)
    if not n_moves:
        return source, source, 2 * BARRED
    chosen = choose(space, n_moves, iteration, best)
    operation, target = space.moves.operation[chosen], space.moves.target[chosen]
    estimate = space.moves.estimate[chosen]
    barred = estimate >= best and is_tabu(space.free_from, operation, target, iteration)
    return operation, target, BARRED if barred else float(estimate)
