"""The keywords that state rules."""

import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import shoplab as sl
from tests.support.real_shops import OBJECTIVES, RULES, real_shop, real_shops

ROUTES = [[{"saw": 3, "laser": 2}, ("paint", 2)], [("paint", 4)]]
SHIFT = sl.Calendar(open=[(6, 14)], every=24, closed=[(30, 34)])
one = sl.Instance.single_machine


def bikes(**options):
    return sl.Instance.job_shop(ROUTES, job_names=["frame", "fork"], **options)


def test_the_rules_come_back_as_they_were_given():
    setups = {"paint": {("red", "blue"): 4, (None, "red"): 1.5, ("red", "gold"): 9}}
    instance = bikes(
        families=["red", "blue"],
        setups=setups,
        calendars={"paint": SHIFT},
        lags=[[5, 0], [0]],
        precedences=[("frame", 1)],
        then="flow-time",
    )
    assert instance.options == ((((0, 3), (1, 2)), ((2, 2),)), (((2, 4),),))
    assert instance.routes == (((0, 3), (2, 2)), ((2, 4),))
    assert (instance.families, instance.setups) == (("red", "blue"), setups)
    assert (instance.calendars, instance.lags) == ({"paint": SHIFT}, ((5, 0), (0,)))
    assert (instance.precedences, instance.then) == (((0, 1),), "flow-time")
    schedule = sl.Schedule.from_order(instance, ["frame", "fork"], [["laser", "paint"], [2]])
    assert (schedule.starts, schedule.ends) == (((0, 7.5), (13.5,)), ((2, 9.5), (37.5,)))
    assert list(schedule.to_frame().machine) == ["laser", "paint", "paint"]
    assert sl.Schedule.from_sequences(instance, schedule.sequences) == schedule
    assert sl.Schedule.from_order(instance, [0, 1]).machines == ((0, 2), (2,))


def test_every_spelling_of_setups_poses_the_same_problem():
    names = ["a", "b"]
    spellings = [
        {"setups": {0: {("a", "b"): 2, ("b", "a"): 0.5}}},
        {"setups": {(0, 1): 2, (1, 0): 0.5}},
        {"setups": {0: [[0, 2], [0.5, 0]]}},
        {"setups": {0: np.array([[np.nan, 2], [0.5, np.nan]])}},
        {"setups": {0: pd.DataFrame([[0.5, 0], [0, 2]], ["b", "a"], names)}},
        {"setups": {0: [[0, 0, 0.5], [7, 7, 7], [2, 0, 0]]}, "families": [2, 0]},
    ]
    assert len({one([1, 1], job_names=names, **options) for options in spellings}) == 1


def test_rules_without_effect_leave_an_instance_plain():
    routes, names = [[(0, 2)], [{0: 3}]], ["busy", "idle"]
    instance = sl.Instance.job_shop(
        routes,
        machine_names=names,
        families=["red", "red"],
        setups={"busy": {("red", "gold"): 5}, "idle": {("red", "red"): 1}},
        calendars={"busy": sl.Calendar([(0, 9), (9, 24)], 24), "idle": SHIFT},
        lags=[[0], [0]],
    )
    assert instance == sl.Instance.job_shop([[(0, 2)], [(0, 3)]], machine_names=names)
    assert sl.solve(instance, "sga", max_iterations=1).value == 5


@pytest.mark.parametrize("rule", RULES)
def test_each_rule_changes_the_fingerprint_and_closes_the_plain_arrays(rule):
    instance = real_shop(3, "job_shop", [rule], "makespan").instance
    assert instance != sl.Instance.job_shop(instance.routes, due=instance.due, objective="makespan")
    with pytest.raises(sl.UnsupportedError, match=rule.removesuffix("s")):
        _ = instance.ticks


def test_the_weight_of_an_undated_job_counts_for_flow_time():
    light, heavy = (one([2, 3], weights=[1, w], objective="flow-time") for w in (1, 9))
    assert light != heavy
    assert sl.solve(heavy).value == 9 * 3 + 5


@given(real_shops())
def test_an_instance_survives_restating_and_pickling(shop):
    instance = shop.instance
    jobs, keywords = instance.arguments()
    again = getattr(sl.Instance, instance.shop)(jobs, **keywords)
    assert (again.freezing(instance.frozen) if instance.frozen else again) == instance
    assert pickle.loads(pickle.dumps(instance)) == instance
    assert instance.with_due_dates(instance.due).rules >= instance.rules - {
        "a second objective (then)"
    }
    assert len({instance.with_objective(objective) for objective in OBJECTIVES}) == len(OBJECTIVES)


def test_an_option_that_never_fits_its_calendar_is_left_out():
    strict = sl.Calendar([(22, 26)], every=24, resumable=False)
    instance = sl.Instance.job_shop([[{0: 5, 1: 9}, {0: 4, 1: 9}]], calendars={0: strict})
    assert instance.options == ((((1, 9),), ((0, 4), (1, 9))),)


def test_memory_follows_the_input():
    jobs, calendar = 20_000, sl.Calendar([(0, 1)], every=10**6, closed=[(10**12, 10**12 + 1)])
    tracemalloc.start()
    one([1] * jobs, families=np.arange(jobs) % 3, setups={(0, 1): 2}, calendars=calendar)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1000 * jobs


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: sl.Instance.job_shop([[{}]]), r"job 0, step 0: expected .* \{machine: duration\}"),
        (lambda: sl.Instance.job_shop([[(0, 1), {0: 1, 1: -1}]]), "step 1: the duration is -1"),
        (lambda: bikes(setups={"pain": {}}), "the setups: there is no machine 'pain'"),
        (lambda: bikes(setups={"paint": {(0, 1): -2}}), "'paint': the setup from 0 to 1 is -2"),
        (lambda: bikes(setups={"paint": [[0, -1], [0, 0]]}), "'frame' to 'fork' is -1"),
        (lambda: bikes(setups={"paint": {("fork", None): 2}}), "leads to None"),
        (lambda: bikes(setups={"paint": {"fork": 2}}), r"expected \(from, to\)"),
        (lambda: bikes(setups={"paint": {(0, 1): 2, ("frame", "fork"): 3}}), "given twice"),
        (lambda: bikes(setups={"paint": np.zeros((3, 3))}), "3 x 3 matrix for 2 jobs"),
        (lambda: bikes(setups={"paint": [[0, 1], [1]]}), "a square array"),
        (lambda: bikes(setups={"saw": np.eye(2)}, families=["a", "b"]), "no row for the family"),
        (lambda: bikes(setups={(0, 1): 2}), "expected a dict by machine"),
        (lambda: one([1] * 6000, setups={(j, j): 1 for j in range(6000)}), "6,000 .* too large"),
        (lambda: bikes(families=["red"]), "families for 1 jobs; there are 2"),
        (lambda: bikes(families=[["red"], "blue"]), "'frame': got 1 families for 2 steps"),
        (lambda: bikes(families=["red", None]), "'fork', step 0: the family is None"),
        (lambda: bikes(calendars={"oven": SHIFT}), "the calendars: there is no machine 'oven'"),
        (lambda: bikes(calendars={"saw": [(0, 8)]}), "'saw' is .* expected a Calendar"),
        (lambda: bikes(calendars=sl.Calendar([(0, 3)], 9, resumable=False)), "'fork', .* never"),
        (lambda: bikes(lags=[[1, -1], [0]]), "'frame', step 1: the lag is -1"),
        (lambda: bikes(lags=[[1], [0]]), "'frame': got 1 lags for 2 steps"),
        (lambda: bikes(precedences=[("frame", "seat")]), "there is no job 'seat'"),
        (lambda: bikes(precedences=["frame", "fork"]), r"expected \(first, second\)"),
        (lambda: bikes(precedences=[(0, 1), (1, 0)]), "cycle: 'frame' -> 'fork' -> 'frame'"),
        (lambda: bikes(precedences=[(1, 1)]), "cycle: 'fork' -> 'fork'"),
        (lambda: one([1] * 3, job_names=[1, 2, 3], precedences=[(1, 2)]), "name of one job and"),
        (lambda: sl.Instance.flow_shop([[1], [1]], precedences=[(0, 1)]), "support precedences"),
        (lambda: bikes(then="speed"), "`then` is 'speed'"),
        (lambda: one([2**40], weights=[2**20], objective="flow-time"), "flow-time .* too large"),
    ],
)
def test_nonsense_is_named(build, message):
    with pytest.raises(sl.InputError, match=message):
        build()
