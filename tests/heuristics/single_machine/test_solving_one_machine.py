"""The search and the prover, through `solve`."""

import numpy as np
import pytest
from hypothesis import given

import shoplab as sl
from shoplab.baselines.single_machine import prover
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support import brute_force
from tests.support.one_machine import instance_of, optimum, random_rows
from tests.support.strategies import tiny_instances


def proven(instance, order):
    """The run after the prover has worked from this order, with no search beside it."""
    run = Run(instance, Budget(None), workers=1)
    run.offer_job_order(order)
    prover.prove(run)
    return run


@pytest.fixture
def without_cpsat(monkeypatch):
    monkeypatch.setattr(prover, "prove_with_cpsat", lambda run: None)


@pytest.mark.kernel
@given(tiny_instances("single_machine"))
def test_dynasearch_reaches_the_optimum_of_awkward_instances(instance):
    result = sl.solve(instance, "dynasearch", None, workers=1, max_iterations=200)
    assert result.value == brute_force.optimum(instance)


@pytest.mark.kernel
@pytest.mark.parametrize("method", ["auto", "exact"])
@given(tiny_instances("single_machine"))
def test_awkward_instances_are_proven(method, instance):
    result = sl.solve(instance, method, None, workers=2)
    assert (result.value, result.status) == (brute_force.optimum(instance), "optimal")


@pytest.mark.kernel
def test_the_prover_joins_parts_that_run_into_each_other(without_cpsat):
    for seed in range(150):
        rows = random_rows(seed, 8, released=True)
        run = proven(instance_of(rows), range(8))
        assert run.best_value == run.lower_bound == optimum(rows), rows


def test_many_jobs_with_pauses_between_them_are_proven(without_cpsat):
    batches = [random_rows(seed, 8) for seed in range(40)]
    rows = [
        (duration, release + 10**9 * number, due + 10**9 * number, weight)
        for number, batch in enumerate(batches)
        for duration, release, due, weight in batch
    ]
    run = proven(instance_of(rows), range(len(rows)))
    assert run.best_value == run.lower_bound == sum(map(optimum, batches))


def test_a_large_instance_gets_a_close_bound():
    instance = sl.instances.generate("single-machine", 1500, objective="tardiness", tau=0.6)
    found = sl.solve(instance, "dynasearch", None, workers=1, max_iterations=20)
    run = proven(instance, np.argsort(found.schedule.start_ticks))
    assert 0.97 * found.value < run.lower_bound < found.value


@pytest.mark.parametrize(("name", "value"), [("wt40-1", 913), ("wt100-6", 58258)])
def test_published_optima_are_found_and_proven(shared_data, name, value):
    result = sl.solve(sl.load(name), time_limit=None, workers=2)
    assert (result.value, result.status) == (value, "optimal")


def test_makespan_is_settled_by_release_order():
    instance = sl.Instance.single_machine([4, 0, 3, 2], release=[9, 11, 0, 8])
    result = sl.solve(instance, "dynasearch", None)
    assert (result.value, result.status) == (14, "optimal")


@pytest.mark.kernel
@pytest.mark.parametrize(("jobs", "released"), [(40, False), (40, True), (300, False)])
def test_a_seed_and_a_count_repeat(jobs, released):
    instance = instance_of(random_rows(5, jobs, released=released))
    first, again = (
        sl.solve(instance, "dynasearch", None, seed=3, workers=1, max_iterations=25)
        for _ in range(2)
    )
    assert first.schedule == again.schedule
    assert first.iterations == again.iterations == 25
