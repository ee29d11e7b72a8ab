"""`solve` on shops with rules, against a brute force that steps tick by tick."""

import pickle
import random
import signal
from functools import cache

import pytest

import shoplab as sl
from shoplab.methods import TABLE
from tests.support.real_shops import OBJECTIVES, RULES_OF, real_shop

FOR_EVER = 3600


def values(result):
    return (result.value, result.then_value)[: 1 + bool(result.instance.then)]


@cache
def with_effect(shop, rule, objective):
    """A shop whose optimum would be another without the rule."""
    for seed in range(1000):
        made = real_shop(seed, shop, [rule], objective)
        if rule == "then":
            if made.optimum[1]:
                return made
        elif made.optimum != plain_optimum(made):
            return made
    raise AssertionError(f"{rule} never matters")


def plain_optimum(made):
    steps = [[dict([*step.items()][:1]) for step in route] for route in made.steps]
    dates = made.due, made.weights, made.release
    return type(made)(
        made.shop, steps, made.n_machines, *dates, made.objective, unit=made.unit
    ).optimum


@pytest.mark.parametrize("method", ["auto", "exact", "cpsat"])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_every_mix_is_solved_to_the_optimum_of_brute_force(method, objective):
    for seed in range(30):
        shop = real_shop(f"{objective} {seed}", objective=objective)
        result = sl.solve(shop.instance, method, FOR_EVER)
        assert (result.status, result.stopped_by) == ("optimal", "optimal"), seed
        assert values(result) == shop.optimum, seed
        assert result.then_lower_bound == result.then_value, seed


@pytest.mark.parametrize("row", TABLE, ids=lambda row: row.name)
def test_a_method_honours_each_rule_and_objective_or_refuses_it_by_name(row):
    for shop in sorted({shop for shop, _ in row.problems}):
        usual = "tardiness" if (shop, "tardiness") in row.problems else "makespan"
        cases = [
            (with_effect(shop, rule, usual), rule.removesuffix("s")) for rule in RULES_OF[shop]
        ]
        cases += [(real_shop(1, shop, [], objective), objective) for objective in OBJECTIVES]
        for made, name in cases:
            if row.refusal(made.instance):
                with pytest.raises(
                    sl.UnsupportedError, match=f"{row.name} does not support [^(]*({name}|\\(then)"
                ):
                    sl.solve(made.instance, row.name)
            else:
                result = sl.solve(made.instance, row.name, FOR_EVER, workers=1, max_iterations=4)
                assert sl.check(result.schedule).value == result.value
                assert result.lower_bound <= made.optimum[0]
                assert values(result) >= made.optimum


@pytest.mark.parametrize("shop", RULES_OF)
def test_a_seed_repeats_and_a_warm_start_is_never_lost(shop):
    instance = real_shop(0, shop, RULES_OF[shop], "tardiness", jobs=14).instance
    first, second = (
        sl.solve(instance, workers=1, max_iterations=300, time_limit=None) for _ in "ab"
    )
    assert first.schedule == second.schedule == pickle.loads(pickle.dumps(first)).schedule
    for limits in ({"time_limit": 0}, {"max_iterations": 2}):
        assert values(sl.solve(instance, warm_start=first.schedule, **limits)) <= values(first)


def test_a_late_warm_start_is_shifted_on_its_own_machines():
    shop = real_shop(5, "job_shop", ["alternatives", "setups", "lags"], "makespan", jobs=8)
    plan, completions = shop.random_plan(random.Random(0))
    late = shop.schedule({key: (machine, start + 0.3) for key, (machine, start) in plan.items()})
    assert values(sl.solve(shop.instance, warm_start=late, time_limit=0)) <= shop.values(
        completions
    )


@pytest.mark.parametrize("shop", RULES_OF)
def test_ctrl_c_yields_the_best_so_far(shop):
    instance, seen = real_shop(0, shop, RULES_OF[shop], "tardiness", jobs=60).instance, []

    def press_once(progress):
        if not seen:
            seen.append(progress)
            signal.raise_signal(signal.SIGINT)

    result = sl.solve(instance, time_limit=FOR_EVER, callback=press_once)
    assert result.stopped_by == "interrupted"
    assert sl.check(result.schedule).value == result.value <= seen[0].value


def test_the_second_objective_is_pursued_once_the_first_is_met():
    shop = sl.instances.generate("job_shop", 8, 6, seed=1)
    loose = shop.with_due_dates([10**6] * 8)
    result = sl.solve(loose.with_objective("tardiness", then="makespan"), time_limit=FOR_EVER)
    shortest = sl.solve(shop.with_objective("makespan"), time_limit=FOR_EVER).value
    assert values(result) == (0, shortest)
    assert max(sl.solve(loose).schedule.completions) > shortest


def test_a_target_ends_both_objectives():
    instance = real_shop(0, "job_shop", ["setups", "then"], "flow-time", jobs=30).instance
    assert sl.solve(instance, time_limit=FOR_EVER, target=10**9).stopped_by == "target"


def test_a_dispatching_rule_keeps_to_its_rule_and_reports_the_second_objective():
    instance = sl.Instance.single_machine([9, 1], due=[1, 2], then="makespan")
    result = sl.solve(instance, "edd")
    assert (result.schedule.sequences, result.value, result.then_value) == (((0, 1),), 16, 10)
