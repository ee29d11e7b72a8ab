from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given, settings

import shoplab as sl
from shoplab.heuristics.job_shop.general.starts import priority_rule, targets
from shoplab.heuristics.job_shop.general.starts.builder import Builder
from shoplab.heuristics.job_shop.general.starts.grid import grid_of
from shoplab.heuristics.job_shop.general.starts.prices import adjust_prices, new_prices
from shoplab.instances import generate
from tests.heuristics.job_shop.general.shops import SEEDS, is_valid, model_of, seeded_model
from tests.support.sample_shops import sample_shop


@settings(max_examples=40)
@given(SEEDS)
def test_rules_and_lists_by_target_give_valid_schedules(seed):
    model, rng = seeded_model(seed), np.random.default_rng(seed)
    for rule in (priority_rule.ApparentCost(), priority_rule.EarliestTarget()):
        assert is_valid(model, priority_rule.schedule_by(rule.varied(rng), model))
    ends = targets.target_completions(model.run.instance, model.outline, model.run.best)
    times = targets.target_starts(model.plant, model.outline, ends, 1.5)
    assert is_valid(model, model.offer(times, model.plant.default_options))


def test_a_fitted_rule_beats_the_plain_one_on_a_crowded_shop():
    instance = sample_shop("job_shop", "tardiness", 80, 6)
    model = model_of(instance)
    priority_rule.fit_rule(model, seconds=1)
    assert model.run.best_value < sl.solve(instance, "atc").value


@pytest.mark.parametrize("seed", range(5))
def test_targets_are_optimal_for_equal_jobs_that_are_all_late_on_one_machine(seed):
    weights = np.random.default_rng(seed).integers(1, 9, 5)
    instance = sl.Instance.job_shop([[(0, 3)]] * 5, due=[0] * 5, weights=weights)
    model = model_of(instance)
    ends = targets.target_completions(instance, model.outline, model.run.best)
    best = min(weights @ order for order in permutations(range(3, 16, 3)))
    assert weights @ ends == pytest.approx(best)


@pytest.mark.kernel
def test_a_cost_to_go_is_the_least_over_all_later_starts():
    instance = sl.Instance.job_shop([[(0, 3), (1, 2)], [(0, 2), (1, 4)]], due=[5, 6])
    model = model_of(instance)
    grid = grid_of(model, 30)
    prices, cells = new_prices(model.problem, grid), np.arange(30)
    for _ in range(20):
        adjust_prices(model.plant, model.problem, grid, prices, np.arange(2), 0.2, 1e-9, 0.9)
    assert prices.paid.any()
    for operation in range(4):
        ends, paid = grid.ends[operation], prices.paid[operation % 2]
        if operation % 2:
            rest = np.maximum(ends - grid.due[operation // 2], 0)
        else:
            rest = np.interp(ends, cells, prices.cost_to_go[operation + 1])
        costs = np.interp(ends, cells, paid) - paid + rest
        naive = [costs[cell:].min() for cell in range(10)]
        assert prices.cost_to_go[operation, :10] == pytest.approx(naive, abs=1e-3)


@pytest.mark.kernel
@settings(max_examples=40)
@given(SEEDS)
def test_a_beam_gives_a_valid_schedule_under_any_mix(seed):
    model = seeded_model(seed, jobs=3 + seed % 50)
    assume(model.plant.least_duration[model.problem.listed].all())
    builder = Builder(model, grid_of(model, 30), np.random.default_rng(seed))
    assert is_valid(model, model.offer(*builder.build(0.001)))


@pytest.mark.parametrize("kind", ["job-shop", "plant"])
def test_a_beam_is_far_better_than_dispatching(kind):
    model = model_of(generate(kind, 40, 6, objective="tardiness", tau=0.7, setups=False))
    first = model.run.best_value
    builder = Builder(model, grid_of(model, 100), np.random.default_rng(0))
    assert model.offer(*builder.build(0.05)).value < 0.85 * first
