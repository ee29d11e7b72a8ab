"""`tabu` and `memetic` for the makespan, through `solve`."""

import pytest
from hypothesis import given

import shoplab as sl
from tests.support.brute_force import optimum
from tests.support.sample_shops import sample_shop
from tests.support.strategies import tiny_instances

both_methods = pytest.mark.parametrize("method", ["tabu", "memetic"])


def solve(instance, method, iterations, workers=1, **options):
    return sl.solve(instance, method, None, workers=workers, max_iterations=iterations, **options)


@pytest.mark.kernel
@both_methods
@given(instance=tiny_instances("job_shop", "makespan"))
def test_tiny_shops_reach_the_optimum(method, instance):
    best = optimum(instance)
    assert solve(instance, method, 200_000, target=best).value == best


@both_methods
@pytest.mark.parametrize(("name", "best"), [("ft10", 930), ("orb07", 397)])
def test_published_optima_are_reached(shared_data, method, name, best):
    assert solve(sl.load(name), method, 30_000_000, target=best).value == best


def test_memetic_reaches_the_optimum_of_ta01():
    assert solve(sl.load("ta01"), "memetic", 30_000_000, target=1231).value == 1231


def test_a_two_stage_shop_comes_near_its_best_known_value_quickly(shared_data):
    assert solve(sl.load("dmu71"), "memetic", 200_000).value < 1.05 * 6206


@both_methods
def test_a_seed_repeats_and_another_differs(method):
    instance = sample_shop("job_shop", "makespan", jobs=20, machines=15)
    one, again, other = (solve(instance, method, 40_000, seed=seed) for seed in (1, 1, 2))
    assert one.schedule.starts == again.schedule.starts != other.schedule.starts
    assert one.iterations == 40_000


@both_methods
def test_a_warm_start_is_searched_from(method):
    instance = sl.load("ta41")
    warm = solve(instance, "tabu", 3000)
    assert solve(instance, method, 3000, seed=1, warm_start=warm.schedule).value < warm.value


@pytest.mark.kernel
@both_methods
def test_huge_numbers_give_the_scaled_optimum(method):
    small = sample_shop("job_shop", "makespan", jobs=5, machines=5)
    best, unit = sl.solve(small, "cpsat", None, workers=1).value, 2**42
    routes = [[(machine, time * unit) for machine, time in route] for route in small.routes]
    huge = sl.Instance.job_shop(routes)
    assert solve(huge, method, 500_000, target=best * unit).value == best * unit


@both_methods
def test_a_job_without_work_may_decide_the_makespan(method):
    shop = sample_shop("job_shop", "makespan")
    release = sl.solve(shop, "mwkr").value - 1
    instance = sl.Instance.job_shop([*shop.routes, [(0, 0)]], release=[0] * 12 + [release])
    result = solve(instance, method, 100_000)
    assert (result.value, result.status) == (release, "optimal")


def test_more_workers_than_members_share_a_population():
    instance, method = sl.load("ta01"), sl.methods.Memetic(population=2, walk_length=300)
    result = solve(instance, method, 100_000, workers=6)
    assert result.method == "memetic"
    assert result.value < 1.06 * 1231
