import pytest
from hypothesis import given
from hypothesis import strategies as st

import shoplab as sl
from shoplab.validation import (
    assignment_distance,
    disagree_rate,
    i2_distance,
    reversed_arcs,
    successor_distance,
)
from tests.support.real_shops import real_shops
from tests.support.strategies import tiny_instances

DISTANCES = (i2_distance, disagree_rate, successor_distance, reversed_arcs)


def test_a_job_moved_from_first_to_third():
    instance = sl.Instance.single_machine([1] * 4)
    pair = [sl.Schedule.from_order(instance, order) for order in ([0, 1, 2, 3], [1, 2, 0, 3])]
    assert [distance(*pair) for distance in DISTANCES] == [4, 0.75, 2, 2]


def test_each_visit_of_a_job_that_returns_counts():
    instance = sl.Instance.job_shop([[(0, 1), (0, 1)], [(0, 1)]])
    pair = [sl.Schedule.from_sequences(instance, [order]) for order in ([0, 0, 1], [1, 0, 0])]
    assert [distance(*pair) for distance in DISTANCES] == [4, 1, 2, 2]


@given(tiny_instances(), st.randoms())
def test_they_are_metrics(instance, rng):
    jobs = instance.n_jobs
    a, b, c = (sl.Schedule.from_order(instance, rng.sample(range(jobs), jobs)) for _ in range(3))
    for distance in DISTANCES:
        assert (distance(a, b) == 0) == (a.sequences == b.sequences)
        assert distance(a, b) == distance(b, a) <= distance(a, c) + distance(c, b) + 1e-12


def test_the_first_of_three_goes_to_another_machine():
    instance = sl.Instance.job_shop([[{0: 1, 1: 1}], [(0, 1)], [(0, 1)], [(1, 1)]])
    a = sl.Schedule.from_sequences(instance, [[0, 1, 2], [3]])
    b = sl.Schedule.from_sequences(instance, [[1, 2], [3, 0]], machines=[[1], [0], [0], [1]])
    assert assignment_distance(a, b) == 1
    assert [distance(a, b) for distance in DISTANCES] == [3 + 1, 0.75, 2, 3 + 1]


@given(real_shops("job_shop", ["alternatives", "setups"]), st.randoms())
def test_they_are_metrics_on_any_machines(shop, rng):
    a, b, c = (shop.schedule(shop.random_plan(rng)[0]) for _ in range(3))
    assert (assignment_distance(a, b) == 0) == (a.machines == b.machines)
    for distance in DISTANCES:
        assert (distance(a, b) == 0) == (a == b)
        assert distance(a, b) == distance(b, a) <= distance(a, c) + distance(c, b) + 1e-12


@pytest.mark.parametrize("distance", DISTANCES)
def test_unrelated_or_incomplete_schedules_are_refused(distance):
    instance, other = sl.Instance.single_machine([1, 2]), sl.Instance.single_machine([1, 3])
    whole = sl.Schedule.from_order(instance, [0, 1])
    with pytest.raises(sl.InputError, match="different instances"):
        distance(whole, sl.Schedule.from_order(other, [0, 1]))
    with pytest.raises(sl.InputError, match="second schedule is missing 1"):
        distance(whole, sl.Schedule.from_order(instance, [0]))
