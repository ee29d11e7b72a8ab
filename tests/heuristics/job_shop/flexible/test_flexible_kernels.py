"""The flexible tabu search's steps against their naive twins."""

import numpy as np
import pytest

from shoplab.heuristics.job_shop.flexible.graph import load_schedule, new_flexible_graph
from shoplab.heuristics.job_shop.flexible.mutation import inherit_options, mutate
from shoplab.heuristics.job_shop.flexible.reassignments import (
    Reassignments,
    best_place,
    best_reassignment,
)
from shoplab.heuristics.job_shop.flexible.tabu_steps import tabu_steps
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, new_workspace
from shoplab.models.kernels.random import random_state
from tests.heuristics.job_shop.flexible.shops import (
    makespan_of,
    random_instance,
    random_schedule,
    shop_of,
)
from tests.support import naive_job_shop as naive

# Run as Python, the random number generator's intended overflow is reported.
pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore:overflow encountered")]
TENURE = 4


class Loaded:
    def __init__(self, seed, unit=1):
        self.shop = shop = shop_of(random_instance(seed, unit=unit))
        self.graph, self.options, _ = new_flexible_graph(shop)
        self.space = new_workspace(self.graph, random_state(seed))
        self.space.best_order[:] = random_schedule(shop, seed)
        self.makespan = load_schedule(self.graph, self.options, None, self.space.best_order)
        cursor = np.arange(len(self.graph.duration), dtype=np.uint32)
        self.moves = Reassignments(2.0 * shop.duration, np.zeros_like(shop.duration), cursor)

    def step(self, standing):
        parts = self.graph, self.options, None, self.space, self.moves
        return tabu_steps(*parts, standing, standing.iteration + 1, 0, TENURE)

    def naive(self):
        plain = self.shop.assigned(self.options.chosen)
        sequences = naive.sequences_of(plain, self.graph.order)
        return sequences, *naive.lengths_of(plain, sequences)

    def others(self):
        return np.setdiff1d(np.arange(len(self.shop.duration)), self.options.chosen).tolist()

    def insertions(self, option):
        """The job's head and tail, and their sum with the machine's at each place on it."""
        (sequences, ends, tails), operation = self.naive(), int(self.shop.operation[option])
        job, sequence = self.shop.job[operation], sequences[self.shop.machine[option]]
        head = ends[operation - 1] if operation - 1 in sequences[job] else self.shop.ready[job]
        tail = tails[operation + 1] if operation + 1 in sequences[job] else 0
        heads = np.maximum([0, *(ends[item] for item in sequence)], head)
        return head, tail, heads + np.maximum([*(tails[item] for item in sequence), 0], tail)

    def rating(self, option):
        (sequences, ends, tails), operation = self.naive(), self.shop.operation[option]
        present = self.options.chosen[operation]
        sequence = sequences[self.shop.machine[present]]
        place = sequence.index(operation)
        across = max((ends[item] for item in sequence[:place]), default=0)
        across += max((tails[item] for item in sequence[place + 1 :]), default=0)
        through = self.insertions(option)[2].min() + self.shop.duration[option]
        return max(through, across) + self.moves.penalty[option] - self.moves.penalty[present]


@pytest.mark.parametrize("unit", [1, 2**42])
def test_each_step_leaves_the_graph_as_if_built_anew(unit):
    changes = 0
    for seed in range(12):
        state = Loaded(seed, unit)
        shop, graph, chosen = state.shop, state.graph, state.options.chosen
        standing = Standing(0, state.makespan)
        best = makespan_of(shop, chosen[graph.order]), shop.duration[chosen].sum()
        for _ in range(40):
            before, standing = chosen.copy(), state.step(standing)
            changes += (before != chosen).sum()
            sequences, ends, tails = state.naive()
            assert graph.before.length[: shop.size].tolist() == ends
            assert graph.after.length[: shop.size].tolist() == tails
            assert graph.rank[graph.order].tolist() == list(range(shop.size))
            assert all(sequences[job] == sorted(sequences[job]) for job in range(shop.n_jobs))
            best = min(best, (max(ends), shop.duration[chosen].sum()))
        kept = state.space.best_order
        assert (makespan_of(shop, kept), shop.duration[kept].sum()) == best
        assert standing == (40, best[0])
    assert changes > 50


def test_the_place_on_another_machine_is_the_best_of_all_and_makes_no_cycle():
    for seed in range(15):
        state = Loaded(seed)
        shop, (sequences, _, _) = state.shop, state.naive()
        for option in state.others():
            head, tail, lengths = state.insertions(option)
            sentinel, machine = state.options.sentinel[option], shop.machine[option]
            previous, length = best_place(state.graph, state.moves.cursor, sentinel, head, tail)
            place = [sentinel, *sequences[machine]].index(previous)
            assert length == lengths[place] == lengths.min()

            operation, options = int(shop.operation[option]), state.options.chosen.copy()
            moved = {resource: list(sequence) for resource, sequence in sequences.items()}
            moved[shop.machine[options[operation]]].remove(operation)
            moved[machine].insert(place, operation)
            options[operation] = option
            naive.lengths_of(shop.assigned(options), moved)  # raises on a cycle


def test_the_reassignment_has_the_best_rating_of_those_that_are_not_tabu():
    for seed in range(15):
        state = Loaded(seed)
        state.moves.free_from[::3] = 9
        path = np.arange(state.shop.size + 1, dtype=np.uint32)
        parts = state.graph, state.options, state.moves, path, state.space.random
        lowest = min(state.rating(option) for option in state.others() if option % 3)
        option, _ = best_reassignment(*parts, iteration=1, best=0, lowest=lowest + 1)
        assert option % 3
        assert state.rating(option) == lowest
        assert best_reassignment(*parts, iteration=1, best=0, lowest=lowest - 0.5)[0] == -1


def test_mutations_reach_each_option_in_each_place_that_keeps_the_routes():
    shop, random = shop_of(random_instance(0, jobs=2)), random_state(0)
    order, expected, found = random_schedule(shop, 0), set(), set()
    for option, operation in enumerate(shop.operation):
        rest = order[shop.operation[order] != operation]
        for place in range(shop.size):
            changed = np.insert(rest, place, option)
            operations = shop.operation[changed]
            if (
                operations[np.argsort(shop.job[operations], kind="stable")] == range(shop.size)
            ).all():
                expected.add(changed.tobytes())
    for _ in range(3000):
        changed = order.copy()
        mutate(shop.job, shop.option_first, shop.operation, changed, random)
        found.add(changed.tobytes())
    assert found == expected


def test_a_child_takes_each_option_from_a_parent_by_its_share():
    operations, random = np.arange(1002, dtype=np.uint32), random_state(0)
    order, shares = operations[::-1].copy(), np.array([1, 0, *[0.2] * 1000])
    inherit_options(order, 2 * operations, 2 * operations + 1, shares, random)
    assert (order // 2).tolist() == operations[::-1].tolist()
    assert order[-2:].tolist() == [3, 0]
    assert (order % 2 == 0).mean() == pytest.approx(0.2, abs=0.04)
