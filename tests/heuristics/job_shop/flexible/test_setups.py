"""The flexible tabu search's steps with setups, against their naive twins."""

from graphlib import TopologicalSorter
from itertools import pairwise

import numpy as np
import pytest

from shoplab.heuristics.job_shop.flexible.graph import load_schedule, new_flexible_graph
from shoplab.heuristics.job_shop.flexible.reassignments import Reassignments
from shoplab.heuristics.job_shop.flexible.setups.moves import (
    best_place_with_setups,
    best_shift_with_setups,
)
from shoplab.heuristics.job_shop.flexible.setups.paths import trace_path
from shoplab.heuristics.job_shop.flexible.tabu_steps import tabu_steps
from shoplab.heuristics.job_shop.makespan.tabu_steps import Standing, new_workspace
from shoplab.models.kernels.random import random_state
from shoplab.models.ticks import NO_VALUE
from tests.heuristics.job_shop.flexible.shops import random_instance, random_schedule, shop_of
from tests.support import naive_job_shop as naive

pytestmark = [pytest.mark.kernel, pytest.mark.filterwarnings("ignore:overflow encountered")]


class Loaded:
    """Two of the machines have setups, which break the triangle inequality."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        pairs = [(one, other) for one in (None, *range(6)) for other in range(6)]
        self.tables = {m: {pair: int(rng.choice([0, 1, 9])) for pair in pairs} for m in range(2)}
        self.shop = shop = shop_of(random_instance(seed, setups=self.tables))
        self.parts = self.graph, self.options, self.setups = new_flexible_graph(shop)
        self.space = new_workspace(self.graph, random_state(seed))
        self.space.best_order[:] = random_schedule(shop, seed)
        self.makespan = load_schedule(*self.parts, self.space.best_order)

    def sequences(self):
        return naive.sequences_of(self.shop.assigned(self.options.chosen), self.graph.order)

    def setup(self, resource, one, other):
        job = self.shop.job
        table = self.tables.get(resource - self.shop.n_jobs, {})
        return table.get((None if one is None else job[one], job[other]), 0)

    def lengths(self, sequences, duration):
        """Head plus duration, and duration plus tail. A cycle raises CycleError."""
        arcs = [
            (one, other, self.setup(resource, one, other))
            for resource, sequence in sequences.items()
            for one, other in pairwise([None, *sequence])
        ]
        earlier = {item: [a for a, b, _ in arcs if b == item] for item in range(self.shop.size)}
        order = list(TopologicalSorter(earlier).static_order())[1:]
        ends, tails = {None: 0}, {}
        for item in order:
            ready = [ends[one] + gap for one, other, gap in arcs if other == item]
            ends[item] = max(*ready, self.shop.ready[self.shop.job[item]]) + duration[item]
        for item in reversed(order):
            rest = [tails[other] + gap for one, other, gap in arcs if one == item]
            tails[item] = max(rest, default=0) + duration[item]
        return (np.array([side[item] for item in earlier]) for side in (ends, tails))


def test_each_step_leaves_the_graph_as_if_built_anew():
    for seed in range(10):
        state = Loaded(seed)
        shop, graph, standing = state.shop, state.graph, Standing(0, state.makespan)
        moves = Reassignments(1.0 * shop.duration, np.zeros_like(shop.duration), graph.rank)
        best = NO_VALUE
        for until in range(40):
            standing = tabu_steps(*state.parts, state.space, moves, standing, until, 0, 4)
            ends, tails = state.lengths(state.sequences(), shop.duration[state.options.chosen])
            assert graph.before.length[: shop.size].tolist() == ends.tolist()
            assert graph.after.length[: shop.size].tolist() == tails.tolist()
            best = min(best, ends.max())
            assert standing == (until, best)


def test_the_estimate_of_a_shift_is_at_least_the_paths_through_what_it_reorders():
    exact = 0
    for seed in range(40):
        state = Loaded(seed)
        graph, space, size = state.graph, state.space, state.shop.size
        assert trace_path(graph, state.setups, space.blocks.path, space.random) == state.makespan
        path = space.blocks.path[: np.argmax(space.blocks.path >= size)]
        through = graph.before.length + graph.after.length - graph.duration
        assert set(through[path]) == {state.makespan}
        one, other, rating = best_shift_with_setups(
            graph, state.setups, space, 1, 0, state.makespan
        )
        if one != other:
            plain = state.shop.assigned(state.options.chosen)
            sequence = state.sequences()[plain.machine[one]]
            low, high = sorted(map(sequence.index, (one, other)))
            moved = naive.moved(plain, state.sequences(), int(one), int(other))
            ends, tails = state.lengths(moved, plain.duration)
            longest = (ends + tails - plain.duration)[sequence[low : high + 1]].max()
            exact += round(rating) == longest
            assert round(rating) >= longest or high - low > 1
    assert exact > 25


def test_a_place_on_another_machine_makes_no_cycle_and_is_rated_by_the_present_paths():
    found = 0
    for seed in range(12):
        state = Loaded(seed)
        shop, sequences, chosen = state.shop, state.sequences(), state.options.chosen
        ends, tails = state.lengths(sequences, shop.duration[chosen])
        for option in np.setdiff1d(np.arange(len(shop.duration)), chosen):
            previous, length = best_place_with_setups(*state.parts, option)
            if length == NO_VALUE:
                continue
            item, machine = int(shop.operation[option]), int(shop.machine[option])
            place = [state.options.sentinel[option], *sequences[machine]].index(previous)
            moved = {resource: list(sequence) for resource, sequence in sequences.items()}
            moved[shop.machine[chosen[item]]].remove(item)
            moved[machine].insert(place, item)
            state.lengths(moved, shop.duration[chosen])
            head, tail = shop.ready[shop.job[item]], 0
            for resource in shop.job[item], machine:
                for one, other in pairwise([None, *moved[resource]]):
                    gap = state.setup(resource, one, other)
                    if other == item:
                        head = max(head, gap + (0 if one is None else ends[one]))
                    elif one == item:
                        tail = max(tail, gap + tails[other])
            assert length == head + shop.duration[option] + tail
            found += 1
    assert found > 100
