"""No bound may exceed the optimum, and each must be worth having."""

import math
from functools import partial
from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.baselines.bottleneck import raise_bottleneck_bound
from shoplab.baselines.bounds import lower_bound
from shoplab.baselines.job_shop import destructive_bound, lagrangian, slots
from shoplab.baselines.job_shop.enumeration import enumerate_schedules
from shoplab.baselines.job_shop.preemptive import preemptive_makespan, raise_preemptive_bound
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support.brute_force import optimum
from tests.support.sample_shops import sample_shop
from tests.support.strategies import tiny_instances


def begun(instance):
    """A run as a prover finds it, with a poor schedule."""
    run = Run(instance, Budget(None), workers=1)
    run.raise_bound(lower_bound(instance))
    run.offer_job_order(range(instance.n_jobs))
    return run


def bound_of(run):
    return run.instance.to_value(run.lower_bound)


@settings(max_examples=150)
@given(tiny_instances())
def test_the_first_bound_is_true(instance):
    assert instance.to_value(lower_bound(instance)) <= optimum(instance)


@pytest.mark.parametrize(
    ("objective", "raise_bound"),
    [
        ("makespan", raise_preemptive_bound),
        ("tardiness", partial(raise_bottleneck_bound, seconds=math.inf)),
    ],
)
@settings(max_examples=100)
@given(data=st.data())
def test_the_one_machine_bounds_are_true(objective, raise_bound, data):
    run = begun(data.draw(tiny_instances("job_shop", objective)))
    raise_bound(run)
    assert bound_of(run) <= optimum(run.instance)


@given(
    st.lists(
        st.tuples(st.integers(0, 20), st.integers(1, 9), st.integers(0, 20)), min_size=1, max_size=7
    )
)
def test_the_preemptive_makespan_is_that_of_the_worst_subset(operations):
    subsets = (
        np.array(subset)
        for size in range(len(operations))
        for subset in combinations(operations, size + 1)
    )
    worst = max(rows[:, 0].min() + rows[:, 1].sum() + rows[:, 2].min() for rows in subsets)
    assert preemptive_makespan(operations) == worst


@settings(max_examples=100)
@given(tiny_instances("flow_shop", "tardiness"))
def test_the_bottleneck_bound_is_true_in_a_flow_shop(instance):
    raise_bottleneck_bound(run := begun(instance), math.inf)
    assert bound_of(run) <= optimum(instance)


def test_the_bottleneck_bound_is_close_where_only_one_machine_is_shared():
    alone = sl.instances.generate("single-machine", 80, tau=0.6)
    jobs = list(enumerate(zip(alone.routes, alone.due, strict=True), start=1))
    routes = [[*route, (job, job)] for job, (route, _) in jobs]
    shop = sl.Instance.job_shop(
        routes, due=[due + job for job, (_, due) in jobs], weights=alone.weights
    )
    raise_bottleneck_bound(run := begun(shop), math.inf)
    best = sl.solve(alone, time_limit=None).value
    assert 0.9 * best <= bound_of(run) <= best


@pytest.mark.parametrize("prove", [enumerate_schedules, destructive_bound.climb])
@settings(max_examples=60)
@given(instance=tiny_instances("job_shop"))
def test_the_exact_methods_prove_the_optimum_of_brute_force(prove, instance):
    run = begun(instance)
    prove(run)
    assert instance.to_value(run.best_value) == bound_of(run) == optimum(instance)


def test_an_enumeration_that_is_cut_short_claims_nothing(monkeypatch):
    monkeypatch.setattr("shoplab.baselines.job_shop.enumeration._MOST_NODES", 50)
    run = begun(sample_shop("job_shop", "tardiness", 6, 5))
    enumerate_schedules(run)
    assert run.lower_bound == lower_bound(run.instance)


@pytest.mark.kernel
@settings(max_examples=40)
@given(instance=tiny_instances("job_shop", "tardiness"), fineness=st.sampled_from([1, 3, 50]))
def test_the_lagrangian_bound_is_true_on_any_grid(instance, fineness):
    run = begun(instance)
    assume(not run.stopped())
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(lagrangian, "_SLOTS_PER_OPERATION", (0, fineness))
        lagrangian.raise_lagrangian_bound(run, seconds=1)
    assert bound_of(run) <= optimum(instance)


@pytest.mark.kernel
@given(
    instance=tiny_instances("job_shop", "tardiness"),
    size=st.integers(1, 12),
    seed=st.integers(0, 99),
)
def test_each_job_buys_its_cheapest_slots(instance, size, seed):
    grid = slots.grid_of(instance.ticks, instance.ticks.horizon, size)
    prices = (
        np.random.default_rng(seed).integers(0, 9, (grid.machine.max() + 1, grid.slots))
        * grid.width
    )

    def cheapest(job, operation, waited):
        if operation == grid.first[job + 1]:
            lateness = grid.lateness[job] + waited * grid.width
            return grid.weight[job] * max(lateness, grid.unavoidable[job])
        row = prices[grid.machine[operation], grid.head[operation] :]
        return min(
            row[wait : wait + grid.length[operation]].sum() + cheapest(job, operation + 1, wait)
            for wait in range(waited, grid.slots + 1)
        )

    paid = np.cumsum(np.pad(prices, ((0, 0), (1, 0))), axis=1, dtype=float)
    total = slots.cheapest_routes(grid, paid, slots.new_tables(grid), np.zeros_like(paid))
    assert total == sum(cheapest(job, grid.first[job], 0) for job in range(instance.n_jobs))


def test_prices_give_most_of_the_value_of_a_crowded_shop():
    instance = sample_shop("job_shop", "tardiness", 30, 3)
    found, run = (
        sl.solve(instance, "memetic", None, max_iterations=300_000, workers=1),
        begun(instance),
    )
    lagrangian.raise_lagrangian_bound(run, seconds=1)
    assert 0.7 * found.value <= run.lower_bound <= found.value


def test_no_makespan_bound_exceeds_a_published_value(shared_data):
    files = (shared_data / "files").iterdir()
    names = [file.stem for file in files if not file.stem.startswith(("wt", "vallada"))]
    assert len(names) > 80
    for name in names:
        run = begun(sl.load(name))
        if run.instance.is_plain:
            raise_preemptive_bound(run)
        assert run.lower_bound <= sl.instances.published(name).best_known, name


@pytest.mark.parametrize(("name", "best"), [("ft06", 55), ("la04", 590), ("abz6", 943)])
@pytest.mark.parametrize("method", ["auto", "exact"])
def test_published_optima_are_proven(shared_data, method, name, best):
    result = sl.solve(sl.load(name), method, None, workers=2)
    assert (result.value, result.lower_bound) == (best, best)


def test_a_hopeless_cap_is_not_tried_and_a_cheap_one_raises_the_bound():
    run = begun(sl.load("ta21"))
    before, climber = run.lower_bound, destructive_bound.DestructiveBound(run)
    run.offer_operation_order(
        np.argsort(
            sl.solve(
                run.instance, "tabu", None, workers=1, max_iterations=20_000
            ).schedule.start_ticks,
            kind="stable",
        )
    )
    assert not climber.try_next_cap(reach=10, allowance=0)
    assert climber.try_next_cap(reach=10, allowance=600)
    assert before < run.lower_bound <= 1642


@pytest.mark.kernel
def test_prices_move_as_with_numpy():
    rng = np.random.default_rng(0)
    paid, (change, prices, direction) = np.zeros((3, 9)), rng.random((3, 3, 9)) - 0.4
    turned = 0.7 * direction + 0.3 * (np.cumsum(change, axis=1) - 1)
    expected = np.cumsum(np.maximum(prices + 0.5 * turned, 0)[:, :-1], axis=1)
    income = lagrangian.move_prices(paid, change, prices, direction, 0.5)
    assert paid[:, 1:] == pytest.approx(expected)
    assert income == pytest.approx(expected[:, -1].sum())
    assert income > 0
    assert not change.any()
