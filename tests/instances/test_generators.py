import numpy as np
import pytest

import shoplab as sl
from shoplab.instances import generate
from shoplab.instances.layouts.document import from_dict, to_dict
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


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"shop": "open-shop"}, "expected one of job-shop"),
        ({"jobs": 0}, "jobs is 0"),
        ({"jobs": 10**6}, "the limit is 1,000,000"),
        ({"shop": "single-machine", "machines": 2}, "has 1"),
        ({"max_duration": 10**30}, "too large"),
        ({"tau": 2}, "tau is 2"),
    ],
)
def test_nonsense_is_refused(arguments, cause):
    with pytest.raises(sl.InputError, match=cause):
        generate(**{"shop": "job-shop"} | arguments)
