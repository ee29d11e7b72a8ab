"""`tabu` and `memetic` for the makespan with alternatives, lags or setups, through `solve`."""

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.job_shop.flexible.engine import FlexibleEngine
from shoplab.heuristics.job_shop.flexible.prices import prices_of
from shoplab.heuristics.job_shop.flexible.scope import is_flexible_makespan
from shoplab.heuristics.job_shop.flexible.shop import Translation
from shoplab.heuristics.job_shop.makespan.shop import order_by
from shoplab.models.kernels.random import random_state
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from shoplab.models.schedule import schedule_of_ticks
from tests.heuristics.job_shop.flexible.shops import (
    makespan_of,
    random_instance,
    shop_of,
    solve,
)
from tests.support.real_shops import real_shop

both_methods = pytest.mark.parametrize("method", ["tabu", "memetic"])
MIXES = ["alternatives"], ["lags"], ["alternatives", "lags"], ["alternatives", "lags", "setups"]


def tiny_shops(count):
    shops = (real_shop(seed, "job_shop", MIXES[seed % 4], "makespan") for seed in range(count))
    return [shop for shop in shops if is_flexible_makespan(shop.instance)]


@pytest.mark.kernel
@pytest.mark.parametrize("method", [sl.methods.Tabu(walk_length=100), "memetic"])
def test_tiny_shops_reach_the_optimum_from_a_poor_start(method):
    for shop in tiny_shops(60):
        instance, best = shop.instance, shop.optimum[0]
        run = Run(instance, Budget(None))
        run.offer_job_order(range(instance.n_jobs))
        poor = schedule_of_ticks(instance, run.best.starts)
        result = solve(instance, method, 200_000, target=best, warm_start=poor)
        assert result.value == best
        assert sl.check(result.schedule).left_shifted


def test_a_schedule_of_the_instance_is_no_longer_in_the_search():
    for shop in tiny_shops(30):
        instance, translation = shop.instance, Translation(shop.instance)
        run = Run(instance, Budget(None))
        run.offer_job_order(range(instance.n_jobs))
        order = translation.from_plant(run.best.starts, instance.plant.default_options)
        assert makespan_of(translation.shop, order) <= run.best_value


@pytest.mark.parametrize("rule", ["calendars", "precedences", "frozen"])
def test_other_rules_and_objectives_are_left_to_the_general_search(rule):
    instances = [
        real_shop(seed, "job_shop", ["lags", rule], "makespan").instance for seed in range(5)
    ]
    assert not any(is_flexible_makespan(item) for item in instances if len(item.rules) == 2)
    assert not is_flexible_makespan(random_instance(0, objective="flow-time"))
    assert not is_flexible_makespan(sl.load("ta01"))


def test_prices_even_out_the_loads_and_spare_the_bottleneck():
    instance = sl.Instance.job_shop([[{0: 10, 1: 20}]] * 30 + [[{2: 10}]])
    shop = shop_of(instance)
    prices = prices_of(shop, Run(instance, Budget(None)))
    loads = np.bincount(shop.machine - shop.n_jobs, prices.share * shop.duration)
    assert loads == pytest.approx([200, 200, 10], rel=0.01)
    assert prices.work[[0, 1, -1]] == pytest.approx([10, 10, 2], rel=0.05)
    drawn = prices.draw(shop, np.random.default_rng(0))
    assert shop.operation[drawn].tolist() == list(range(31))


@pytest.mark.parametrize(("name", "best"), [("mk04", 60), ("mk09", 307), ("kacem4", 11)])
def test_published_optima_are_reached(shared_data, name, best):
    assert solve(sl.load(name), "memetic", 2_000_000, target=best).value == best


def test_a_shop_with_setups_reaches_its_published_value(shared_data):
    assert solve(sl.load("la01_edata-sdst"), "memetic", 2_000_000, target=721).value == 721


def test_a_shop_of_full_machines_comes_near_its_best_known_value(shared_data):
    assert solve(sl.load("dpp18a"), "memetic", 100_000).value < 1.012 * 2070


@both_methods
def test_a_seed_repeats_and_another_differs(method):
    instance = random_instance(3, jobs=40, machines=15, unit=1)
    one, again, other = (solve(instance, method, 500, seed=seed) for seed in (1, 1, 2))
    assert one.schedule.starts == again.schedule.starts != other.schedule.starts


@pytest.mark.kernel
@both_methods
def test_huge_numbers_give_the_scaled_value_on_several_workers(method):
    best, unit = solve(random_instance(1), method, 50_000).value, 2**42
    result = solve(random_instance(1, unit=unit), method, 10**6, workers=3, target=best * unit)
    assert result.value == best * unit


@pytest.mark.kernel
def test_a_member_holds_the_best_schedule_of_its_walk():
    run = Run(random_instance(2), Budget(None))
    engine, rng = FlexibleEngine(run, tenure=4), np.random.default_rng(0)
    walker, size = engine.walker(random_state(0)), engine.size
    member = walker.member(walker.walk(run, engine.varied_start(run, rng), 50))
    assert makespan_of(engine.shop, member.options[order_by(member.times)]) == run.best_value
    assert member.work == pytest.approx(engine.prices.work[member.options].sum())
    assert (np.diff(member.places[:size][order_by(member.times)]) >= 0).all()
    assert np.flatnonzero(member.places[size:]).tolist() == member.options.tolist()
