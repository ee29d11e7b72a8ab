"""The validator and the timing of orders, against a twin that steps tick by tick."""

import random
from itertools import pairwise

import networkx as nx
import pytest
from hypothesis import given, settings

import shoplab as sl
from shoplab.validation import checking
from tests.support.real_shops import real_shop, real_shops


def is_valid(shop, plan):
    ends, on_machines = {}, [[] for _ in range(shop.n_machines)]
    for (job, step), (machine, start) in plan.items():
        if (duration := shop.steps[job][step].get(machine)) is None:
            return False
        if duration and not shop.may_start(machine, start, duration):
            return False
        kept = shop.frozen.get((job, step))
        if (machine, start) != kept if kept else start < shop.until:
            return False
        ends[job, step] = shop.after(machine, start, duration)
        on_machines[machine] += [(start, job, step)] * bool(duration)
    for machine, queue in enumerate(on_machines):
        free, family = 0, None
        for start, job, step in sorted(queue):
            if start < shop.after(machine, free, shop.setup(machine, family, job, step)):
                return False
            free, family = ends[job, step], shop.family(job, step)
    ready = {key: end + shop.lag(*key) for key, end in ends.items()}
    return all(
        start >= (ready[job, step - 1] if step else shop.release[job])
        for (job, step), (_, start) in plan.items()
    ) and all(plan[b, 0][1] >= ready[a, len(shop.steps[a]) - 1] for a, b in shop.precedences)


def corrupted(shop, rng):
    plan, _ = shop.random_plan(rng)
    key = rng.choice(list(plan))
    machine, start = plan[key]
    if rng.random() < 0.2:
        machine = rng.randrange(shop.n_machines)
    return plan | {key: (machine, start + rng.randint(-3, 3))}


@settings(max_examples=300)
@given(real_shops())
def test_an_earliest_schedule_is_valid_left_shifted_and_rightly_valued(shop):
    plan, completions = shop.random_plan(random.Random(0))
    schedule, instance = shop.schedule(plan), shop.instance
    report = sl.check(schedule)
    assert report.left_shifted
    assert (report.value, report.then_value)[: 1 + bool(shop.then)] == shop.values(completions)
    assert schedule.completions == tuple(end * shop.unit for end in completions)
    assert max(schedule.completions) <= instance.to_time(instance.horizon)
    assert schedule.left_shifted() == schedule
    if all(len(set(row)) == len(row) for row in schedule.machines):
        assert (
            sl.Schedule.from_sequences(instance, schedule.sequences, schedule.machines) == schedule
        )


@pytest.mark.parametrize("largest_graph", [20_000, 0])
def test_check_agrees_with_the_twin_on_corrupted_schedules(largest_graph, monkeypatch):
    monkeypatch.setattr(checking, "_LARGEST_GRAPH", largest_graph)
    kinds = set()
    for seed in range(700):
        shop = real_shop(seed, ["job_shop", "single_machine"][seed % 2])
        plan = corrupted(shop, random.Random(seed))
        report = sl.check(schedule := shop.schedule(plan))
        assert report.valid == is_valid(shop, plan), (seed, report)
        assert not report or sl.check(schedule.left_shifted()).left_shifted
        kinds |= {violation.kind for violation in report.violations}
    assert kinds == {"machine", "setup", "calendar", "lag", "precedence", "frozen"} | {
        "route",
        "overlap",
        "early_start",
    }


@settings(max_examples=150)
@given(
    real_shops(rules=["setups", "lags"], objective="makespan")
    | real_shops(
        "job_shop", ["alternatives", "setups", "lags", "precedences", "frozen"], "makespan"
    )
)
def test_the_critical_path_is_a_longest_path_of_the_graph(shop):
    schedule = shop.schedule(shop.random_plan(random.Random(0))[0])
    graph, report = sl.validation.disjunctive_graph(schedule), sl.check(schedule)
    assert nx.dag_longest_path_length(graph) == report.value
    path = ["source", *report.critical_path, "sink"]
    assert sum(graph.edges[arc]["weight"] for arc in pairwise(path)) == report.value


def test_only_neighbours_need_a_setup():
    instance = sl.Instance.single_machine([1, 1, 1], setups={0: {(0, 2): 50}})
    assert sl.check(sl.Schedule.from_order(instance, [0, 1, 2])).value == 3
    report = sl.check(sl.Schedule.from_starts(instance, [0, 2, 1]))
    assert [str(violation) for violation in report.violations] == [
        "job 2 step 0 starts at 1, but on machine 0 the setup after job 0 step 0 takes 50, until 51"
    ]


def test_a_start_between_ticks_pauses_with_its_machine():
    instance = sl.Instance.single_machine([3], calendars={0: sl.Calendar([(0, 2)], every=10)})
    schedule = sl.Schedule.from_starts(instance, [1.5])
    assert sl.check(schedule).value == schedule.ends[0][0] == 20.5


def test_a_long_operation_crosses_many_cycles_at_once():
    calendar = sl.Calendar([(0, 1)], every=2, closed=[(100, 200)])
    instance = sl.Instance.single_machine([10**12], calendars={0: calendar})
    assert sl.check(sl.Schedule.from_order(instance, [0])).value == 2 * 10**12 + 99


def test_an_order_against_a_precedence_is_a_cycle():
    instance = sl.Instance.single_machine([1, 1], precedences=[(1, 0)])
    (violation,) = sl.check(sl.Schedule.from_order(instance, [0, 1])).violations
    assert "the machine orders and the precedences form a cycle" in violation.message
