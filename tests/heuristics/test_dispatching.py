import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.heuristics.dispatching import non_delay
from shoplab.heuristics.dispatching.compiled_non_delay import compiled_dispatch
from shoplab.heuristics.dispatching.non_delay import Simulation
from shoplab.heuristics.dispatching.opening import opening_of
from shoplab.heuristics.dispatching.outline import outline_of
from shoplab.heuristics.dispatching.rules import default_rule
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from shoplab.models.schedule import schedule_of_ticks
from tests.support.real_shops import real_shop, real_shops
from tests.support.sample_shops import sample_shop
from tests.support.strategies import SHOPS, tiny_instances

MACHINE = sl.Instance.single_machine([4, 1, 3, 2], due=[4, 9, 3, None], release=[0, 0, 0, 0])


@pytest.mark.parametrize(
    ("rule", "order"), [("edd", (2, 0, 1, 3)), ("spt", (1, 3, 2, 0)), ("mwkr", (0, 2, 3, 1))]
)
def test_static_rules_sort_the_jobs(rule, order):
    assert sl.solve(MACHINE, rule).schedule.sequences == (order,)


def test_ert_follows_the_release_dates():
    instance = sl.Instance.flow_shop([[5, 1], [1, 1], [2, 2]], release=[3, 4, 0])
    assert sl.solve(instance, "ert").schedule.sequences[0] == (2, 0, 1)


def modified_due_date(now, duration, due, weight, mean):
    return max(due, now + duration)


def apparent_cost(now, duration, due, weight, mean):
    return -weight / duration * math.exp(-max(due - duration - now, 0) / (2 * mean))


@pytest.mark.parametrize(("rule", "index"), [("mdd", modified_due_date), ("atc", apparent_cost)])
@pytest.mark.parametrize("seed", range(5))
def test_dynamic_rules_take_the_best_job_by_the_published_index(rule, index, seed):
    jobs = np.random.default_rng(seed).integers(1, [100, 1200, 10], (30, 3))
    durations, due, weights = jobs.T
    instance = sl.Instance.single_machine(durations, due=due, weights=weights)
    now, waiting = 0, set(range(30))
    for job in sl.solve(instance, rule).schedule.sequences[0]:
        indices = {other: index(now, *jobs[other], durations.mean()) for other in waiting}
        assert indices[job] == pytest.approx(min(indices.values()))
        waiting.remove(job)
        now += durations[job]


@given(tiny_instances("job_shop", "tardiness"))
def test_no_machine_of_a_job_shop_idles_while_work_waits_for_it(instance):
    schedule = sl.solve(instance, "atc").schedule
    steps = [
        (machine, start, start + duration, ready)
        for route, starts, ends, release in zip(
            instance.routes, schedule.starts, schedule.ends, instance.release, strict=True
        )
        for (machine, duration), start, ready in zip(route, starts, (release, *ends), strict=False)
        if duration
    ]
    for machine, start, _, ready in steps:
        overlaps = [
            min(end, start) - max(begin, ready) for on, begin, end, _ in steps if on == machine
        ]
        assert sum(max(overlap, 0) for overlap in overlaps) == start - ready


@pytest.mark.kernel
@pytest.mark.parametrize("rule", [sl.methods.Spt(), sl.methods.Mdd(), sl.methods.Atc()], ids=repr)
@settings(max_examples=100)
@given(st.integers(0, 10**6), st.sampled_from([2, 5, 30]))
def test_the_compiled_simulation_equals_the_interpreted_one(rule, seed, jobs):
    instance = real_shop(seed, "job_shop", jobs=jobs).instance
    plant, calendars = instance.plant, instance.working_times
    outline = outline_of(plant, instance.criterion)
    priorities = rule.priorities(outline.ticks, outline.latest_start)._replace(overdue=seed % 3)
    *compiled, completions = compiled_dispatch(plant, opening_of(plant, calendars), priorities)
    assert np.array_equal(completions, instance.completions(*compiled))
    assert np.array_equal(compiled, Simulation(plant, calendars, priorities).run())


@pytest.mark.parametrize("rule", ["edd", "ert", "spt", "mdd", "atc", "mwkr"])
@given(real_shops())
def test_every_mix_of_rules_gets_a_left_shifted_schedule(rule, shop):
    assume(not sl.methods.find(rule).refusal(shop.instance))
    assert sl.check(sl.solve(shop.instance, rule).schedule).left_shifted


@given(real_shops())
def test_the_default_rule_takes_any_shop(shop):
    run = Run(shop.instance.posed_for(shop.instance.objective), Budget(None))
    default_rule(run.instance).search(run)
    report = sl.check(schedule_of_ticks(shop.instance, run.best.starts, run.best.options))
    assert report.left_shifted


@pytest.mark.parametrize("shop", ["single_machine", "flow_shop"])
def test_atc_keeps_a_family_together(shop):
    instance = getattr(sl.Instance, shop)(
        [2] * 6 if shop == "single_machine" else [[2, 2]] * 6,
        due=[0] * 6,
        families=list("ababab"),
        setups={0: {("a", "b"): 5, ("b", "a"): 5}},
    )
    assert sl.solve(instance, "atc").schedule.sequences[0] == (0, 2, 4, 1, 3, 5)


def test_work_goes_to_a_second_machine_unless_that_is_far_slower_or_closed():
    def machines(duration, **rules):
        instance = sl.Instance.job_shop([[{0: 4, 1: duration}]] * 2, **rules)
        return sl.solve(instance, "spt").schedule.machines

    assert machines(5) == ((0,), (1,))
    assert machines(20) == machines(4, calendars={1: sl.Calendar(closed=[(0, 9)])}) == ((0,), (0,))


def test_a_job_that_is_late_anyway_goes_last_where_late_jobs_are_counted():
    instance = sl.Instance.single_machine([2, 3], due=[1, 3], objective="late-jobs")
    assert sl.solve(instance, "atc").value == 1


@pytest.mark.parametrize("shop", SHOPS)
def test_a_large_shop_gets_the_schedule_that_it_would_get_in_python(shop, monkeypatch):
    instance = sample_shop(shop, "tardiness", jobs=80)
    expected = sl.solve(instance, "atc").schedule
    monkeypatch.setattr(non_delay, "_MOST_INTERPRETED", 0)
    assert sl.solve(instance, "atc").schedule == expected
