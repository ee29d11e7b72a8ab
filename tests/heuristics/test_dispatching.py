import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.heuristics.dispatching import non_delay
from shoplab.heuristics.dispatching.compiled_non_delay import compiled_starts
from shoplab.heuristics.dispatching.non_delay import interpreted_starts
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
@settings(max_examples=200)
@given(tiny_instances(objective="tardiness") | st.just(sample_shop("job_shop", "tardiness", 60)))
def test_the_compiled_simulation_equals_the_interpreted_one(rule, instance):
    ticks = instance.ticks
    priorities = rule.priorities(ticks, ticks.due[ticks.job] - ticks.remaining(ticks.duration))
    assert (
        compiled_starts(ticks, priorities).tolist()
        == interpreted_starts(ticks, priorities).tolist()
    )


@pytest.mark.parametrize("shop", SHOPS)
def test_a_large_shop_gets_the_schedule_that_it_would_get_in_python(shop, monkeypatch):
    instance = sample_shop(shop, "tardiness", jobs=80)
    expected = sl.solve(instance, "atc").schedule
    monkeypatch.setattr(non_delay, "_MOST_INTERPRETED", 0)
    assert sl.solve(instance, "atc").schedule == expected
