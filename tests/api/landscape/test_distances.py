import numpy as np
import pytest
from hypothesis import assume, given

import shoplab as sl
from shoplab import landscape, validation
from tests.support.strategies import tiny_instances

pytestmark = pytest.mark.kernel

DEFINITIONS = {
    "i2": validation.i2_distance,
    "disagree": validation.disagree_rate,
    "successor": validation.successor_distance,
    "arcs": validation.reversed_arcs,
    "assignment": validation.assignment_distance,
}


def assert_true_to_the_definitions(rows, columns):
    for name, definition in DEFINITIONS.items():
        matrix = landscape.distance_matrix(rows, columns, name, normalised=name == "disagree")
        assert matrix.values.tolist() == [[definition(a, b) for b in columns] for a in rows]
        assert landscape.distance_matrix(rows, columns, name, normalised=True).values.max() <= 1


@given(tiny_instances())
def test_matrices_agree_with_the_validator(instance):
    assume(instance.ticks.duration.any())
    schedules = list(landscape.random_schedules(instance, 4, workers=1))
    assert_true_to_the_definitions(schedules[:2], schedules[1:])


def test_rows_longer_than_a_vector_agree_too():
    sample = landscape.random_schedules(sl.load("ta01"), 3)
    assert_true_to_the_definitions(sample[:1], sample[1:])


@pytest.mark.parametrize("jobs", [5, 2**16 + 1])
def test_opposite_orders_are_as_far_apart_as_any(jobs):
    instance = sl.Instance.single_machine([1] * jobs)
    both = [sl.Schedule.from_order(instance, range(jobs)[::step]) for step in (1, -1)]
    sample = landscape.random_schedules(instance, 1) + both
    for name in ("i2", "successor", "arcs"):
        assert landscape.diversity(sample[1:], name) == 1


def test_the_distance_to_the_nearest():
    instance = sl.Instance.single_machine([1, 1, 1])
    a, b, c = (sl.Schedule.from_order(instance, map(int, order)) for order in ("012", "102", "210"))
    assert landscape.distance_to_nearest([a, b, c], [a, c], "arcs").tolist() == [0, 1, 0]


def test_a_valid_schedule_counts_as_its_left_shifted_form():
    instance = sl.Instance.single_machine([2, 3])
    late = sl.Schedule.from_starts(instance, [[7.5], [1]])
    assert (landscape.random_schedules(instance, 1) + late)[1] == late.left_shifted()


def test_random_ft10_schedules_are_as_far_apart_as_in_the_paper(shared_data):
    sample = landscape.random_schedules(sl.load("ft10"), 500)
    assert landscape.diversity(sample, "i2", normalised=False) == pytest.approx(231, rel=0.05)
    assert landscape.diversity(sample, "disagree") == pytest.approx(0.83, abs=0.01)


def test_a_seed_gives_one_sample_whatever_the_workers():
    one, same, other = (
        landscape.local_optima(sl.load("ta01"), 6, seed=seed, workers=workers).genomes
        for seed, workers in ((1, 1), (1, 3), (2, 1))
    )
    assert np.array_equal(one, same)
    assert not np.array_equal(one, other)
