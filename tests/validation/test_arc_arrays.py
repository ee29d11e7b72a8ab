"""The arrays that stand in for the graph of a large schedule accept what it accepts."""

from fractions import Fraction
from itertools import pairwise
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.models import timing
from shoplab.validation import checking
from shoplab.validation.arc_arrays import accepted_timing
from tests.support.strategies import tiny_instances


def check_in_arrays(schedule):
    with patch.object(checking, "_LARGEST_GRAPH", 0):
        return sl.check(schedule)


@settings(max_examples=1500)
@given(tiny_instances(), st.randoms(use_true_random=True))
def test_the_arrays_give_the_report_of_the_graph(instance, rng):
    ticks = instance.ticks
    jobs = ticks.job.tolist()
    if rng.random() < 0.5:  # else each machine follows the order of the jobs
        rng.shuffle(jobs)
    steps = [iter(range(begin, end)) for begin, end in pairwise(ticks.first.tolist())]
    starts = timing.starts_of_operation_order(ticks, [next(steps[job]) for job in jobs])
    for _ in range(rng.randrange(3)):
        starts[rng.randrange(len(starts))] += rng.choice([-3, -1, 1, 2, 50]) * rng.choice([1, 1000])
    schedule = sl.Schedule(instance, tuple(starts))
    report = sl.check(schedule)
    assert (accepted_timing(schedule) is not None) == report.valid
    assert check_in_arrays(schedule) == report


@pytest.mark.parametrize("start", [None, Fraction(7, 2), 2**63 - 1, 2**70])
def test_starts_that_fit_no_array_are_left_to_the_graph(start):
    schedule = sl.Schedule(sl.Instance.single_machine([3, 2]), (0, start))
    assert accepted_timing(schedule) is None
    assert check_in_arrays(schedule).valid == (start is not None)


def test_three_jobs_that_overtake_each_other_in_a_circle_are_not_accepted():
    instance = sl.Instance.flow_shop([[1, 0, 1], [1, 1, 0], [0, 1, 1]])
    assert accepted_timing(sl.Schedule.from_sequences(instance, [[0, 1], [1, 2], [2, 0]])) is None


def test_a_value_beyond_64_bits_is_exact():
    schedule = sl.Schedule(sl.Instance.single_machine([1], due=[1], weights=[2**40]), (2**40,))
    assert check_in_arrays(schedule).value == 2**80
