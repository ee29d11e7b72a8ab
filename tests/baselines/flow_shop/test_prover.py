"""The flow shop bounds and exact methods, against brute force."""

import numpy as np
import pytest

import shoplab as sl
from shoplab.baselines.flow_shop import prover
from shoplab.baselines.flow_shop.branching import branch_and_bound
from shoplab.baselines.flow_shop.jobs import jobs_of
from shoplab.baselines.flow_shop.machine_bound import machine_bound, weight_levels
from shoplab.baselines.flow_shop.position_bound import raise_by_positions
from shoplab.baselines.flow_shop.relaxed_steps import lane_thresholds, look_up
from shoplab.baselines.flow_shop.relaxed_table import filling, table_for
from shoplab.baselines.flow_shop.rest_bound import least_cost as least_cost_of_rest
from shoplab.baselines.flow_shop.rest_bound import rest_bound_for, tabulate
from shoplab.baselines.flow_shop.subsets import jobs_that_matter, subset_program
from shoplab.instances.catalogue.patterns import expand
from shoplab.models.kernels.compiling import kernel
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.heuristics.flow_shop.naive import awkward_shop, cost, least_cost, timed


@kernel
def table_bound(table, placed, thresholds, front):
    lane_thresholds(table, placed, thresholds)
    return look_up(table, placed, thresholds, front)


def small_shops(objective, count=120):
    for seed in range(count):
        yield awkward_shop(seed, (6, 5, 6, 2, 1)[seed % 5], (3, 1, 5)[seed % 3], objective)


def run_from_any_order(instance):
    """A proof from a poor schedule has to find the optimum itself."""
    run = Run(instance, Budget(None), workers=1)
    run.offer_job_order(range(instance.n_jobs))
    return run


@pytest.mark.kernel
@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_the_prover_finds_and_proves_the_optimum_of_brute_force(objective):
    for instance in small_shops(objective):
        prover.prove(run := run_from_any_order(instance))
        assert run.lower_bound == run.best_value == least_cost(instance)


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_proofs_hold_near_the_largest_values(objective):
    for seed in range(8):
        instance = awkward_shop(seed, 5, 3, objective, unit=10**11 + 1)
        prover.prove(run := run_from_any_order(instance))
        assert run.lower_bound == run.best_value == least_cost(instance)


def test_huge_weights_on_jobs_that_are_barely_late_do_not_wrap():
    durations = np.array([[5, 1], [1, 6], [3, 3], [2, 1]]) * 2**36
    horizon = int(durations.sum())
    due, weights = [horizon - 1, horizon - 2, 0, 2**37], [2**45, 2**44, 1, 2]
    instance = sl.Instance.flow_shop(durations, due=due, weights=weights)
    run = run_from_any_order(instance)
    list(subset_program(run, jobs_of(instance), np.arange(4), 10**6))
    assert run.lower_bound == run.best_value == least_cost(instance)


def test_the_machine_bound_is_sound_and_often_tight():
    pairs = [(machine_bound(jobs_of(shop)), least_cost(shop)) for shop in small_shops("tardiness")]
    assert all(bound <= optimum for bound, optimum in pairs)
    assert sum(bound for bound, _ in pairs) > 0.5 * sum(optimum for _, optimum in pairs)


def test_the_machine_bound_is_exact_for_one_machine_and_one_due_date():
    instance = sl.Instance.flow_shop([[4], [1], [3]], due=[2, 2, 2])
    assert machine_bound(jobs_of(instance)) == (4 - 2) + (8 - 2)


@pytest.mark.kernel
def test_the_position_bound_is_sound_and_tighter_than_the_machine_bound():
    gains = []
    for instance in small_shops("tardiness", 60):
        run, jobs = run_from_any_order(instance), jobs_of(instance)
        list(raise_by_positions(run, jobs))
        assert run.lower_bound <= least_cost(instance)
        gains.append(run.lower_bound > machine_bound(jobs))
    assert sum(gains) >= 5


def test_weights_are_rounded_down_to_few_levels():
    assert weight_levels(np.array([0, 4, 2, 4]), 3).tolist() == [2, 4]
    assert weight_levels(np.arange(10), 3).tolist() == [1, 4, 7]


def test_no_machine_bound_exceeds_a_published_value(shared_data):
    for name in expand(["flow-shop-quick"]):
        instance = sl.load(name)
        assert machine_bound(jobs_of(instance)) <= sl.instances.published(instance).best_known


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(24))
def test_neither_bound_on_the_rest_exceeds_its_best_completion(seed):
    instance, rng = awkward_shop(seed, 6, 3), np.random.default_rng(seed)
    jobs, thresholds = jobs_of(instance), np.zeros(32, np.int64)
    table, sums = table_for(jobs, np.arange(6), 10**6), rest_bound_for(jobs)
    list(filling(jobs, table))
    for length in range(6):
        beginning = rng.permutation(6)[:length].tolist()
        placed, front = sum(1 << job for job in beginning), np.array(timed(instance, beginning)[0])
        rest = least_cost(instance, beginning) - cost(instance, beginning)
        assert least_cost_of_rest(sums, tabulate(jobs, sums, 63 - placed), front) <= rest
        assert table.bounds[placed, 0] <= table_bound(table, placed, thresholds, front) <= rest


@pytest.mark.kernel
@pytest.mark.parametrize("seed", range(8))
def test_the_subset_program_agrees_with_and_without_its_table(seed):
    instance = awkward_shop(seed, 13, 3)
    jobs, values = jobs_of(instance), set()
    for memory in (10**8, 1_200_000):  # the table alone would take more than the latter
        run = run_from_any_order(instance)
        list(subset_program(run, jobs, np.arange(13), memory))
        values |= {run.lower_bound, run.best_value}
    found = sl.solve(instance, "iterated-greedy", None, workers=1, max_iterations=250)
    assert values == {found.value}


def test_the_subset_program_gives_up_with_a_true_bound_when_memory_is_short():
    instance = awkward_shop(0, 13, 3)
    run, full = run_from_any_order(instance), run_from_any_order(instance)
    list(subset_program(run, jobs_of(instance), np.arange(13), 20_000))
    prover.prove(full)
    assert run.lower_bound < full.lower_bound == full.best_value


def test_jobs_that_are_safe_at_the_end_are_left_out_one_after_another():
    instance = sl.Instance.flow_shop([[5]] * 5, due=[20, 1, None, 15, 6])
    assert jobs_that_matter(jobs_of(instance)).tolist() == [1, 4]


@pytest.mark.parametrize(
    ("name", "optimum"), [("ta001", 1278), ("ta014", 1377), ("ta031", 2724), ("ta061", 5493)]
)
def test_branch_and_bound_proves_taillards_optima(name, optimum):
    run = run_from_any_order(sl.load(name))
    list(branch_and_bound(run, jobs_of(run.instance)))
    assert run.lower_bound == run.best_value == optimum


@pytest.mark.parametrize("objective", ["makespan", "tardiness"])
def test_auto_ends_with_a_proof(objective):
    result = sl.solve(awkward_shop(7, 14, 4, objective), time_limit=None)
    assert (result.status, result.stopped_by) == ("optimal", "optimal")
