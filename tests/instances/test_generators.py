import numpy as np
import pytest

import shoplab as sl
from shoplab.instances import generate
from shoplab.instances.generators import shops
from shoplab.instances.generators.dense_schedule import dense_schedule
from shoplab.instances.generators.kinds import KINDS
from shoplab.instances.layouts.document import from_dict, to_dict
from shoplab.models.problem import Rule, Shop
from tests.support.strategies import PROBLEMS


@pytest.mark.parametrize(("shop", "objective"), PROBLEMS)
def test_a_seed_gives_one_instance_of_the_problem(shop, objective):
    state = np.random.get_state()[1].copy()  # noqa: NPY002
    first, again, other = (generate(shop, 5, seed=seed, objective=objective) for seed in (1, 1, 2))
    assert first == again != other
    assert (first.shop, first.objective, first.n_jobs) == (shop, objective, 5)
    assert from_dict(to_dict(first)) == first
    assert (np.random.get_state()[1] == state).all()  # noqa: NPY002


def test_a_job_shops_routes_are_orders_of_all_machines():
    routes = [[machine for machine, _ in route] for route in generate("job-shop", 20, 5).routes]
    assert all(sorted(route) == list(range(5)) for route in routes)
    assert len(set(map(tuple, routes))) > 10


def test_numbers_fill_their_stated_ranges():
    instance = generate("single-machine", 500, max_duration=9, tau=0.6, due_range=0.2)
    work = instance.ticks.duration.sum()
    assert set(instance.ticks.duration) == set(range(1, 10))
    assert set(instance.weights) == set(range(1, 11))
    assert [min(instance.due) / work, max(instance.due) / work] == pytest.approx([0.3, 0.5], 0.02)


def test_an_option_leaves_the_other_data_alone():
    plain = generate("flow-shop", objective="tardiness")
    released = generate("flow-shop", objective="tardiness", release=True, weighted=False)
    assert plain.routes == released.routes == generate("flow-shop").routes
    assert any(released.release)
    assert tuple(np.subtract(released.due, released.release)) == plain.due


def test_seeds_give_the_instances_of_earlier_releases():
    instances = (generate(shop, 7, seed=3, objective="tardiness", release=True) for shop in Shop)
    assert [instance.fingerprint[:12] for instance in instances] == [
        "d8b7bdd1430e",
        "c356555e08cd",
        "aedfa93d9706",
    ]


@pytest.mark.parametrize(
    ("kind", "options", "rules"),
    [
        ("flexible-job-shop", {"steps": 7}, {Rule.ALTERNATIVES}),
        ("flow-shop", {"setups": True, "lags": True}, {Rule.SETUPS, Rule.LAGS}),
        ("single-machine", {"families": 2}, {Rule.SETUPS}),
        ("plant", {"frozen": 0.2, "then": "makespan", "max_duration": 3}, set(Rule)),
        (
            "plant",
            {"alternatives": 1, "setups": False, "lags": False},
            {Rule.CALENDARS, Rule.PRECEDENCES},
        ),
    ],
)
def test_an_instance_has_the_rules_that_were_asked_for(kind, options, rules):
    assert generate(kind, **options) == generate(kind, **options)
    assert all(generate(kind, seed=seed, **options).rules == rules for seed in range(5))


def test_the_machines_of_a_stage_are_the_alternatives_of_its_steps():
    def machines(instance):
        return {tuple(tuple(dict(step)) for step in route) for route in instance.options}

    assert machines(generate("hybrid-flow-shop", 6, 5)) == {((0, 1), (2, 3), (4,))}
    assert machines(generate("parallel-machines", 6, 3)) == {((0, 1, 2),)}


@pytest.mark.parametrize("kind", KINDS)
def test_a_hidden_schedule_is_valid_and_meets_every_due_date_exactly(kind, monkeypatch):
    hidden = []
    monkeypatch.setattr(
        shops, "dense_schedule", lambda *given: hidden.append(dense_schedule(*given)) or hidden[0]
    )
    frozen = 0 if kind == "flow-shop" else 0.3
    instance = generate(
        kind, 30, hidden_schedule=True, release=True, setups=True, calendars=True, frozen=frozen
    )
    starts, machines = (instance.by_job(array.tolist()) for array in hidden[0][:2])
    report = sl.check(sl.Schedule.from_starts(instance, starts, machines=machines))
    assert (report.valid, report.value) == (True, 0)
    tighter = instance.with_due_dates([due - 1 for due in instance.due], [1] * 30)
    assert sl.check(sl.Schedule.from_starts(tighter, starts, machines=machines)).value == 30


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"shop": "open-shop"}, "expected one of job-shop"),
        ({"jobs": 0}, "jobs is 0"),
        ({"jobs": 10**6}, "the limit is 1,000,000"),
        ({"shop": "single-machine", "machines": 2}, "has 1"),
        ({"max_duration": 10**30}, "too large"),
        ({"tau": 2}, "tau is 2"),
        ({"shop": "flow-shop", "alternatives": 2}, "see hybrid-flow-shop"),
        ({"shop": "flow-shop", "steps": 2}, "steps does not apply"),
        ({"shop": "flow-shop", "precedences": True}, "does not support precedences"),
        ({"setups": "maybe"}, "expected true or false"),
        ({"families": 5000}, "give fewer families"),
        ({"hidden_schedule": True, "objective": "makespan"}, "makespan does not use"),
    ],
)
def test_nonsense_is_refused(arguments, cause):
    with pytest.raises(sl.InputError, match=cause):
        generate(**{"shop": "job-shop"} | arguments)
