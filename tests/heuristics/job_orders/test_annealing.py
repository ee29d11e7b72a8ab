"""The annealing of job orders, from outside."""

from itertools import combinations

import numpy as np
import pytest

import shoplab as sl
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.heuristics.job_orders.starts import with_late_jobs_last
from tests.heuristics.job_orders.shops import SHOPS, completions, ordered_shop
from tests.support.real_shops import OBJECTIVES, RULES_OF


def solve(instance, iterations, method="annealing", workers=1, **more):
    return sl.solve(instance, method, None, workers=workers, max_iterations=iterations, **more)


def values(result):
    return (result.value,) if result.then_value is None else (result.value, result.then_value)


@pytest.mark.kernel
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_it_reaches_the_optimum_of_brute_force_under_any_rules(objective):
    for seed in range(30):
        shop = ordered_shop(seed, jobs=5, objective=objective)
        assert values(solve(shop.instance, 400)) == shop.optimum, seed


@pytest.mark.kernel
@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("seed", range(6))
def test_windows_of_a_long_order_give_a_better_schedule_that_passes_the_check(seed, workers):
    rules = RULES_OF[SHOPS[seed % 2]][: None if seed % 3 else -1]
    shop = ordered_shop(seed, 130, rules, ["tardiness", "flow-time", "late-jobs"][seed % 3])
    assert values(solve(shop.instance, 300, workers=workers)) < values(solve(shop.instance, 0))


def test_one_worker_repeats_exactly():
    instance = ordered_shop(2, 90, ["setups", "calendars", "then"], "tardiness").instance
    first, again, other = (solve(instance, 300, seed=seed).schedule for seed in (1, 1, 2))
    assert first == again != other


def test_iterated_greedy_takes_flow_shops_with_rules():
    for seed in range(0, 20, 2):
        shop = ordered_shop(seed, jobs=5)
        assert values(solve(shop.instance, 400, "iterated-greedy")) == shop.optimum, seed


def test_a_lone_free_job_is_optimal():
    shop = ordered_shop(1, 1, ["setups", "calendars"], "flow-time")
    result = solve(shop.instance, 10)
    assert (result.status, values(result)) == ("optimal", shop.values(completions(shop, [0])))


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(5))
def test_giving_up_the_longest_jobs_leaves_the_fewest_late(seed):
    rng = np.random.default_rng(seed)
    durations, due = rng.integers(1, 20, 10), rng.integers(0, 70, 10)
    work = FreeWork(sl.Instance.single_machine(durations, due=due, objective="late-jobs"))
    order = with_late_jobs_last(work, np.argsort(due), due, 1 / durations, np.zeros(1, np.int64))
    subsets = (list(jobs) for size in range(11) for jobs in combinations(np.argsort(due), size))
    most = max(len(jobs) for jobs in subsets if (durations[jobs].cumsum() <= due[jobs]).all())
    assert (durations[order].cumsum() <= due[order]).sum() == most
