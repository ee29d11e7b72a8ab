"""The tabu search's steps against their naive twins."""

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.job_shop.makespan.critical_path import find_blocks, find_source
from shoplab.heuristics.job_shop.makespan.graph import load_order, new_graph
from shoplab.heuristics.job_shop.makespan.neighbourhood import list_moves
from shoplab.heuristics.job_shop.makespan.shop import shop_of
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, new_workspace, tabu_steps
from shoplab.models.kernels.random import random_state
from tests.support import naive_job_shop as naive

# Run as Python, the random number generator's intended overflow is reported.
pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore:overflow encountered")]
TENURE = 4


def loaded(seed, unit=1):
    shop = naive.random_shop(seed, unit=unit)
    graph = new_graph(shop)
    makespan = load_order(graph, naive.random_order(shop, seed))
    return shop, graph, new_workspace(graph, random_state(seed)), makespan


def assert_graph_is_true(shop, graph):
    sequences = naive.sequences_of(shop, graph.order)
    ends, tails = naive.lengths_of(shop, sequences)
    assert graph.before.length[: shop.size].tolist() == ends
    assert graph.after.length[: shop.size].tolist() == tails
    assert graph.rank[graph.order].tolist() == list(range(shop.size))
    for resource, sequence in sequences.items():
        ring = [shop.size + resource, *sequence]
        if resource < shop.n_jobs:
            assert sequence == sorted(sequence)
        else:
            assert graph.after.machine[ring].tolist() == np.roll(ring, -1).tolist()
            assert graph.before.machine[ring].tolist() == np.roll(ring, 1).tolist()


def neighbourhood(graph, space):
    _, source = find_source(graph, space.blocks, space.random)
    n_blocks = find_blocks(graph, source, space.blocks, space.random)
    n_moves = list_moves(graph, space.blocks, n_blocks, space.moves)
    blocks = np.column_stack(space.blocks[:2])[:n_blocks].tolist()
    return blocks, np.column_stack(space.moves)[:n_moves].tolist()


@pytest.mark.parametrize("unit", [1, 2**44])
def test_each_step_leaves_the_graph_as_if_built_anew(unit):
    for seed in range(20):
        shop, graph, space, best = loaded(seed, unit=unit)
        assert best == naive.makespan_of(shop, graph.order)
        standing = Standing(0, best)
        for until in range(1, 40):
            standing = tabu_steps(graph, space, standing, until, 0, TENURE)
            assert_graph_is_true(shop, graph)
            best = min(best, naive.makespan_of(shop, graph.order))
            assert standing == (until, best)
        assert naive.makespan_of(shop, space.best_order) == best


def test_blocks_are_critical_runs_on_one_machine():
    found = 0
    for seed in range(60):
        shop, graph, space, makespan = loaded(seed)
        sequences, through = (
            naive.sequences_of(shop, graph.order),
            naive.paths_through(shop, graph.order),
        )
        for first, last in neighbourhood(graph, space)[0]:
            sequence = sequences[shop.machine[first]]
            block = sequence[sequence.index(first) : sequence.index(last) + 1]
            assert len(block) > 1
            assert set(through[block]) == {makespan}
            assert np.diff(graph.before.length[block]).tolist() == shop.duration[block[1:]].tolist()
            found += 1
    assert found > 60


def test_moves_are_feasible_distinct_and_estimated_as_by_balas_and_vazacopoulos():
    found = 0
    for seed in range(150):
        shop, graph, space, _ = loaded(seed)
        sequences, neighbours = naive.sequences_of(shop, graph.order), []
        for operation, target, estimate in neighbourhood(graph, space)[1]:
            neighbours.append(naive.moved(shop, sequences, operation, target))
            naive.lengths_of(shop, neighbours[-1])  # raises on a cycle
            assert estimate == naive.estimate(shop, sequences, operation, target)
            assert neighbours[-1] not in neighbours[:-1]
        found += len(neighbours)
    assert found > 500


def test_a_step_takes_a_move_with_the_best_estimate():
    taken = 0
    for seed in range(60):
        shop, graph, space, makespan = loaded(seed)
        sequences = naive.sequences_of(shop, graph.order)
        _, moves = neighbourhood(graph, new_workspace(graph, random_state(seed)))
        tabu_steps(graph, space, Standing(0, makespan), 1, 0, TENURE)
        if moves:
            lowest = min(estimate for *_, estimate in moves)
            best = [naive.moved(shop, sequences, *move[:2]) for move in moves if move[2] == lowest]
            assert naive.sequences_of(shop, graph.order) in best
            taken += 1
    assert taken > 40


def test_the_tabu_list_keeps_a_walk_from_circling():
    shop = shop_of(sl.load("ta01").ticks)
    graph = new_graph(shop)
    standing, seen = Standing(0, load_order(graph, naive.random_order(shop, 0))), set()
    space = new_workspace(graph, random_state(0))
    for until in range(1, 2001):
        standing = tabu_steps(graph, space, standing, until, 0, TENURE)
        seen.add(graph.after.machine.tobytes())
    assert len(seen) > 1800


def test_a_walk_returns_at_its_goal():
    _, graph, space, makespan = loaded(2)
    standing = tabu_steps(graph, space, Standing(0, makespan), 10**6, makespan - 1, TENURE)
    assert standing.best < makespan
    assert standing.iteration < 100
