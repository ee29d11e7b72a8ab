import pickle
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shoplab as sl
from shoplab.models import timing
from tests.support.strategies import tiny_instances

SHOP = sl.Instance.job_shop([[(0, 3), (1, 2)], [(1, 4), (0, 1)]], job_names=["a", "b"])


def test_the_three_constructors():
    by_sequences = sl.Schedule.from_sequences(SHOP, [[0, 1], ["b", "a"]])
    assert by_sequences.starts == ((0, 4), (0, 4))
    assert by_sequences.ends == ((3, 6), (4, 5))
    assert by_sequences == sl.Schedule.from_starts(SHOP, np.array([[0, 4], [0, 4]]))
    assert sl.Schedule.from_order(SHOP, [1, 0]).starts == ((5, 8), (0, 4))


def test_a_step_of_duration_zero_holds_no_machine_and_waits_for_none():
    instance = sl.Instance.flow_shop([[1, 9, 0], [1, 0, 2]])
    schedule = sl.Schedule.from_order(instance, [0, 1])
    assert schedule.starts == ((0, 1, 10), (1, 2, 2))
    assert schedule.sequences == ((0, 1), (0,), (1,))
    assert sl.check(schedule).value == 10


def test_a_job_that_returns_is_listed_twice():
    instance = sl.Instance.job_shop([[(0, 2), (1, 5), (0, 2)], [(0, 3)]])
    assert sl.Schedule.from_sequences(instance, [[0, 1, 0], [0]]).starts == ((0, 2, 7), (2,))


def test_starts_added_up_in_floats_land_on_their_ticks():
    instance = sl.Instance.single_machine([0.1, 0.7, 0.3])
    assert sl.check(sl.Schedule.from_starts(instance, [[0], [0.1], [0.1 + 0.7]])).value == 1.1


@given(tiny_instances(), st.randoms())
def test_orders_and_starts_describe_the_same_schedule(instance, rng):
    schedule = sl.Schedule.from_order(instance, rng.sample(range(instance.n_jobs), instance.n_jobs))
    assert sl.Schedule.from_sequences(instance, schedule.sequences) == schedule
    assert sl.Schedule.from_starts(instance, schedule.starts) == schedule
    assert pickle.loads(pickle.dumps(schedule)) == schedule
    delayed = [[2 * start + 0.25 for start in job] for job in schedule.starts]
    assert sl.Schedule.from_starts(instance, delayed).left_shifted() == schedule


def test_a_frame_has_names_and_dates():
    timeline = sl.Timeline(datetime(2027, 3, 1, 8), "hours")
    instance = sl.Instance.job_shop([[("saw", 1.5)]], job_names=["007"], timeline=timeline)
    row = sl.Schedule.from_order(instance, ["007"]).to_frame().iloc[0].to_dict()
    times = {"start": datetime(2027, 3, 1, 8), "end": datetime(2027, 3, 1, 9, 30)}
    assert row == {"job": "007", "step": 0, "machine": "saw", **times}


@pytest.mark.parametrize(
    ("constructor", "given", "message"),
    [
        ("from_order", [0, 0], "lists job 'a' 2 times"),
        ("from_order", [0, -1], "there is no job -1"),
        ("from_sequences", [[0, 1]], "1 sequences for 2 machines"),
        ("from_sequences", [[0, 0], [0, 1]], "its route goes there 1 time"),
        ("from_starts", [[0, 1, 2], [0, 4]], "job 'a': got 3 starts for 2 steps"),
        ("from_starts", [[0, "soon"], [0, 4]], "job 'a', step 1: the start is 'soon'"),
        ("from_starts", [[0, 4]] * 3, "starts for 3 jobs"),
    ],
)
def test_what_is_no_schedule_at_all_is_refused(constructor, given, message):
    with pytest.raises(sl.InputError, match=message):
        getattr(sl.Schedule, constructor)(SHOP, given)


@given(tiny_instances("flow_shop") | tiny_instances("single_machine"), st.randoms())
def test_a_job_order_is_timed_alike_by_machine_and_by_operation(instance, rng):
    order = rng.sample(range(instance.n_jobs), instance.n_jobs)
    starts = timing.starts_of_job_order(instance.ticks, np.array(order))
    assert tuple(starts.tolist()) == sl.Schedule.from_order(instance, order).start_ticks
