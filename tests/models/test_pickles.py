"""Pickles that release 0.1.0 wrote."""

import pickle

import shoplab as sl
from tests.support.folders import FIXTURES


def released(kind):
    return pickle.loads((FIXTURES / f"{kind}-0.1.0.pickle").read_bytes())


def test_an_instance_opens_and_solves():
    instance = released("instance")
    assert instance.routes == (((0, 3), (1, 2.5)), ((1, 4), (0, 1)))
    assert (instance.job_names, instance.due) == (("frame", "fork"), (5, None))
    assert instance.fingerprint.startswith("722b5d66c5c3737e2895633b75a7631f")
    assert sl.solve(instance).value == 1


def test_a_schedule_opens_and_checks():
    schedule = released("schedule")
    assert schedule.starts == ((0, 5), (1, 5))
    assert sl.check(schedule).value == 5
    assert list(schedule.to_frame().machine) == ["saw", "mill", "mill", "saw"]


def test_a_result_opens():
    result = released("result")
    assert (result.value, result.lower_bound, result.method) == (5, 1, "edd")
    assert result.schedule == released("schedule")
    assert "tardiness=5" in repr(result)
