from datetime import datetime

import pytest

import shoplab as sl

ROUTES = {"a": [{"saw": 3, "laser": 2}, ("paint", 2)], "b": [("paint", 1), ("saw", 4)]}


def shop(routes=ROUTES, **options):
    return sl.Instance.job_shop(list(routes.values()), job_names=list(routes), **options)


def plan(**options):
    machines = [["laser", "paint"], ["paint", "saw"]]
    return sl.Schedule.from_starts(shop(**options), [[1, 3], [0, 6]], machines=machines)


def test_jobs_and_machines_are_matched_by_name():
    tomorrow = shop({"c": [("paint", 0.5)], "a": ROUTES["a"]}).with_frozen(plan(), until=3)
    schedule = sl.Schedule.from_order(tomorrow, ["c", "a"])
    assert schedule.starts == ((3,), (1, 3.5))
    assert list(schedule.to_frame().machine) == ["paint", "laser", "paint"]
    assert sl.check(schedule).left_shifted


def test_freezing_again_replaces_the_frozen_work():
    assert shop().with_frozen(plan(), 9).with_frozen(plan(), 2) == shop().with_frozen(plan(), 2)
    assert shop().with_frozen(plan(), 9).with_frozen(plan(), 0) == shop()


def test_dates_carry_over_to_another_timeline():
    old = plan(timeline=sl.Timeline(datetime(2027, 3, 1, 8), "hours"))
    new = shop({"a": [{"laser": 120}]}, timeline=sl.Timeline(datetime(2027, 3, 1, 7), "minutes"))
    assert new.with_frozen(old, datetime(2027, 3, 1, 10)).frozen == (180, {(0, 0): (0, 120)})


@pytest.mark.parametrize(
    ("routes", "options", "cause"),
    [
        ({"a": [("saw", 3), ("paint", 2)]}, {}, "step 0 is on machine 'laser', which is gone"),
        ({"a": [("paint", 3), ("laser", 2)]}, {}, "'laser', where it cannot run"),
        ({"a": [("laser", 2)], "c": [("paint", 1)]}, {}, "step 1 is no longer in the job's route"),
        ({"a": [("laser", 3), ("paint", 2)]}, {}, "starts at 3, before the previous step ends"),
        (ROUTES | {"b": [("paint", 4), ("saw", 4)]}, {}, "'paint' is busy with other frozen work"),
        (ROUTES, {"release": [2, 0]}, "before the job's release"),
        (ROUTES, {"lags": [[1, 0], [0, 0]]}, "the previous step and its lag"),
        (ROUTES, {"precedences": [("b", "a")]}, "before its predecessor 'b' is complete"),
        (ROUTES, {"setups": {"paint": {("b", "a"): 3}}}, "before the setup of machine 'paint'"),
        (ROUTES, {"calendars": {"laser": sl.Calendar(closed=[(0, 2)])}}, "'laser' is closed"),
    ],
)
def test_work_that_no_longer_fits_is_refused_with_its_cause(routes, options, cause):
    with pytest.raises(sl.InputError, match=f"does not fit: job 'a'.*{cause}"):
        shop(routes, **options).with_frozen(plan(), until=4)


def test_a_flow_shop_refuses_it_by_name():
    line = sl.Instance.flow_shop([[1, 2]])
    with pytest.raises(sl.UnsupportedError, match="frozen work"):
        line.with_frozen(sl.Schedule.from_order(line, [0]), 1)
