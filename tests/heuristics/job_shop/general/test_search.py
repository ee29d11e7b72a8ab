import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.heuristics.job_shop.general.population import Population
from shoplab.instances import generate
from shoplab.models.running.incumbent import Solution
from tests.support.brute_force import optimum
from tests.support.real_shops import real_shops
from tests.support.sample_shops import sample_shop
from tests.support.strategies import tiny_instances

METHODS = ["tabu", "memetic"]


@pytest.mark.kernel
@pytest.mark.parametrize("method", METHODS)
@given(instance=tiny_instances("job_shop", "tardiness"))
def test_tiny_instances_reach_the_optimum_of_brute_force(method, instance):
    best = optimum(instance)
    result = sl.solve(instance, method, None, workers=1, max_iterations=200_000, target=best)
    assert result.value == best


@pytest.mark.kernel
@settings(max_examples=80)
@given(real_shops("job_shop"), st.sampled_from(METHODS))
def test_any_mix_of_rules_and_objectives_reaches_the_optimum_of_brute_force(shop, method):
    result = sl.solve(shop.instance, method, None, workers=1, max_iterations=20_000)
    assert (result.value, result.then_value)[: len(shop.optimum)] == shop.optimum
    assert sl.check(result.schedule).left_shifted


@pytest.mark.parametrize("method", METHODS)
def test_ft10_reaches_the_published_optimum_under_tight_due_dates(shared_data, method):
    # Singer and Pinedo's (1998) MT10 at a due date factor of 1.3.
    shop = sl.load("ft10")
    due = [13 * sum(duration for _, duration in route) // 10 for route in shop.routes]
    instance = shop.with_due_dates(due, [4, 4, 2, 2, 2, 2, 2, 2, 1, 1])
    result = sl.solve(instance, method, None, workers=1, max_iterations=20_000_000, target=1363)
    assert result.value == 1363


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_repeats_through_all_stages(method):
    instance = sample_shop("job_shop", "tardiness", 12, 4)
    first, second, other = (
        sl.solve(instance, method, None, seed, workers=1, max_iterations=150_000)
        for seed in (1, 1, 2)
    )
    assert (first.schedule, first.iterations) == (second.schedule, 150_000)
    values = [[point.value for point in result.trace] for result in (first, second, other)]
    assert values[0] == values[1] != values[2]


@pytest.mark.kernel
def test_numbers_at_the_limit():
    unit = 2**44 + 1
    routes = [[(0, 3 * unit), (1, unit)], [(1, 4 * unit), (0, 1)], [(0, unit), (1, 2 * unit)]]
    instance = sl.Instance.job_shop(routes, due=[4 * unit, 5 * unit, -unit], weights=[9, 2, 1])
    result = sl.solve(instance, "memetic", None, workers=1, max_iterations=5000)
    assert result.value == optimum(instance)


@pytest.mark.parametrize("objective", ["tardiness", "makespan", "late-jobs", "max-tardiness"])
def test_a_large_plant_gains_on_dispatching_and_repeats(objective):
    plant = generate("plant", 70, 6, tau=0.6, frozen=0.05, objective=objective)
    first, second = (
        sl.solve(plant, "memetic", None, workers=1, max_iterations=60_000) for _ in "12"
    )
    assert (first.schedule, first.iterations) == (second.schedule, 60_000)
    assert first.value < first.trace[0].value


def test_a_newcomer_replaces_a_near_member_before_the_worst():
    population = Population(3, 1)
    for start, value in ((0, 10), (100, 20), (200, 30)):
        population.admit(Solution(np.array([start]), value, np.array([0])), 0.1)
    for start, value, expected in (
        (1, 15, [10, 20, 30]),
        (101, 15, [10, 15, 30]),
        (50, 25, [10, 15, 25]),
    ):
        population.admit(Solution(np.array([start]), value, np.array([0])), 0.1)
        assert population.values == expected
