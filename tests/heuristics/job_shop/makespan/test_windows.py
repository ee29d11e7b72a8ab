"""The search of large shops, one window at a time."""

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.dispatching.rules import Mwkr
from shoplab.heuristics.job_shop.makespan.graph import load_order, new_graph
from shoplab.heuristics.job_shop.makespan.window import cut_window
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support import naive_job_shop as naive
from tests.support.sample_shops import sample_shop


@pytest.fixture(scope="module")
def large_shop():
    return sample_shop("job_shop", "makespan", jobs=60, machines=60)


@pytest.mark.kernel
def test_any_order_of_a_window_has_the_length_that_it_has_in_the_whole():
    for seed in range(60):
        shop = naive.random_shop(seed, jobs=8)
        graph, order = new_graph(shop), naive.random_order(shop, seed)
        load_order(graph, order)
        begin, end = sorted(np.random.default_rng(seed).choice(shop.size + 1, 2, replace=False))
        window = cut_window(shop, graph, begin, end)
        assert window.operations[window.order].tolist() == order[begin:end].tolist()
        changed = naive.random_order(window.shop, seed + 1)
        order[begin:end] = window.operations[changed]
        through = naive.paths_through(shop, order)[window.operations]
        assert naive.paths_through(window.shop, changed).tolist() == through.tolist()


@pytest.mark.kernel
@pytest.mark.parametrize("workers", [1, 5])
def test_windows_gain_on_dispatching(large_shop, workers):
    dispatched = sl.solve(large_shop, "memetic", None, workers=1, max_iterations=1)
    searched = sl.solve(large_shop, "memetic", None, workers=workers, max_iterations=60_000)
    assert searched.value < 0.98 * dispatched.value


def test_windows_repeat_and_keep_to_the_iterations(large_shop):
    one, other = (sl.solve(large_shop, "tabu", None, 3, 1, max_iterations=9000) for _ in range(2))
    assert one.schedule.starts == other.schedule.starts
    assert one.iterations == 9000


def test_windows_go_on_from_a_better_schedule_that_arrives_meanwhile(large_shop, monkeypatch):
    good = sl.solve(large_shop, "tabu", None, workers=1, max_iterations=60_000)
    run, count = Run(large_shop, Budget(None, max_iterations=15_000), workers=1), Run.count
    Mwkr().search(run)

    def count_and_offer(self, iterations):
        count(self, iterations)
        self.offer(np.array(good.schedule.start_ticks), good.value)

    monkeypatch.setattr(Run, "count", count_and_offer)
    sl.methods.Tabu().search(run)
    assert run.best_value < good.value


def test_dispatching_alone_settles_a_shop_of_many_jobs():
    instance = sample_shop("job_shop", "makespan", jobs=400, machines=40)
    result = sl.solve(instance, "memetic", None, workers=1, max_iterations=50_000)
    assert result.status == "optimal"
    assert result.value < sl.solve(instance, "mwkr").value
