import dataclasses
import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import shoplab as sl
from shoplab.models.running.budget import Budget
from tests.support.strategies import tiny_instances

job_shop, flow_shop, one = sl.Instance.job_shop, sl.Instance.flow_shop, sl.Instance.single_machine


def test_the_objective_follows_the_due_dates():
    assert one([3, 2]).objective == "makespan"
    assert one([3, 2], due=[None, math.nan]).objective == "makespan"
    assert one([3, 2], due=[None, -4]).objective == "tardiness"
    assert one([3, 2], due=[1, 1], objective="makespan").objective == "makespan"


@pytest.mark.parametrize("wrap", [np.array, pd.DataFrame, tuple, lambda rows: np.float32(rows)])
def test_arrays_and_lists_give_one_instance(wrap):
    rows = [[3, 0.1], [4, 1]]
    assert flow_shop(wrap(rows), due=np.array([5, 6])) == flow_shop(rows, due=[5, 6])


def test_decimals_are_exact():
    instance = one([0.1, Decimal("0.2"), Fraction(1, 4)], due=[0, 0, 0], weights=[0.5, 1, 1])
    report = sl.check(sl.Schedule.from_order(instance, [0, 1, 2]))
    assert report.value == 0.9  # 0.05 + 0.3 + 0.55
    assert one([0.1 + 0.2]).routes == (((0, 0.3),),)


def test_machines_may_have_names():
    instance = job_shop(
        [[("saw", 3), ("mill", 2), ("saw", 1)], [("mill", 4)]], job_names=["a", "b"]
    )
    assert instance.machine_names == ("saw", "mill")
    assert instance.routes == (((0, 3), (1, 2), (0, 1)), ((1, 4),))
    assert repr(instance) == "Instance(job shop, 2 jobs x 2 machines, makespan)"


def test_an_instance_cannot_be_changed_even_through_its_input():
    durations = np.array([3, 2])
    instance = one(durations)
    durations[0] = 9
    assert instance.routes[0] == ((0, 3),)
    with pytest.raises(dataclasses.FrozenInstanceError):
        instance.name = "other"
    with pytest.raises(ValueError, match="read-only"):
        pickle.loads(pickle.dumps(instance)).ticks.duration[0] = 1


@given(tiny_instances())
def test_pickling_keeps_everything(instance):
    copy = pickle.loads(pickle.dumps(instance))
    assert (copy, hash(copy)) == (instance, hash(instance))
    assert (copy.routes, copy.due, copy.weights) == (
        instance.routes,
        instance.due,
        instance.weights,
    )


def test_equality_goes_by_content():
    assert one([3, 2], name="a", job_names=["x", "y"]) == one([3, 2])
    assert one([3, 2]) != one([0.3, 0.2])
    assert one([3, 2]) != one([3, 2], release=[0, 1])
    assert flow_shop([[1, 2]]) != job_shop([[(0, 1), (1, 2)]])


def test_new_due_dates_keep_the_jobs():
    instance = flow_shop([[1.5, 2], [1, 0]], release=[0, 0.5], job_names=["a", "b"])
    expected = flow_shop([[1.5, 2], [1, 0]], release=[0, 0.5], due=[2.25, None], weights=[3, 1])
    assert instance.with_due_dates([2.25, None], [3, 1]) == expected


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: one([]), "at least one job"),
        (lambda: one("123"), "expected a list"),
        (lambda: one([3, -2]), r"job 1, step 0: the duration is -2"),
        (lambda: one([3, math.nan]), r"job 1.*nan"),
        (lambda: one([math.inf]), r"job 0.*inf"),
        (lambda: one([True]), r"job 0.*True"),
        (lambda: one([3, "x"], job_names=["a", "b"]), r"job 'b'.*'x'"),
        (lambda: one([3, 2], due=[1]), "1 due dates for 2 jobs"),
        (lambda: one([3, 2], weights=[1, -1]), r"job 1: the weight is -1"),
        (lambda: one([3, 2], release=[-1, 0]), r"job 0: the release date is -1"),
        (lambda: one([1, 2**60]), r"job 1.*too large"),
        (lambda: one([10**400]), r"job 0.*too large"),
        (lambda: one([2**53, 1]), "length too large"),
        (lambda: one([2**40], due=[0], weights=[2**20]), "tardiness too large"),
        (lambda: one([1000, 1e-14]), "round to fewer decimals"),
        (lambda: one([1], objective="speed"), "expected makespan, tardiness, flow-time"),
        (lambda: one([1, 2], job_names=[7, "7"]), "names must differ"),
        (lambda: flow_shop([[1, 2], [1]]), "job 1 has 1 durations"),
        (lambda: flow_shop(np.ones((2000, 2000))), "1,000,000 operations"),
        (lambda: job_shop([[(0, 1)], []]), "job 1 has no operations"),
        (lambda: job_shop([[1, 2]]), r"expected \(machine, duration\)"),
        (lambda: job_shop([[(-1, 2)]]), "the machine is -1"),
        (lambda: job_shop([[([0, 1], 2)]]), "give alternative machines as"),
        (lambda: job_shop([[(0, 2), ("saw", 1)]]), "both by number"),
    ],
)
def test_nonsense_is_refused_with_its_place(build, message):
    with pytest.raises(sl.InputError, match=message):
        build()


def test_an_unknown_keyword_is_refused_by_name():
    with pytest.raises(TypeError, match="'setup_times' is not supported"):
        one([1], setup_times=[[0]])


@pytest.mark.parametrize(
    "limits",
    [{"time_limit": -1}, {"time_limit": math.nan}, {"max_iterations": 1.5}, {"target": math.inf}],
)
def test_a_budget_refuses_nonsense(limits):
    with pytest.raises(sl.InputError, match=next(iter(limits))):
        Budget(**limits)


@pytest.mark.parametrize("keyword", ["name", "timeline"])
def test_a_label_of_the_wrong_type_is_refused(keyword):
    with pytest.raises(sl.InputError, match=f"the {keyword} is 7; expected"):
        sl.Instance.single_machine([1], **{keyword: 7})
