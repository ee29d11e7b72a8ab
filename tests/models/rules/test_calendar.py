from datetime import date, datetime, time

import pytest

import shoplab as sl

WEDNESDAY_NOON = sl.Timeline(datetime(2027, 3, 3, 12), "hours")


def test_periods_are_wrapped_and_merged():
    calendar = sl.Calendar([(22, 30), (5, 7), (9, 9)], every=24, closed=[(4, 6), (-3, 4)])
    assert (calendar.open, calendar.closed) == (((0, 7), (22, 24)), ((0, 6),))
    assert repr(calendar) == "Calendar(open=[(0, 7), (22, 24)], every=24, closed=[(0, 6)])"


def test_weekly_shifts_count_from_the_timeline():
    calendar = sl.Calendar.weekly(
        WEDNESDAY_NOON,
        [("Tue-Thu", "06:00", "14:30"), (["sunday"], time(22), "02:00")],
        closed=[date(2027, 3, 4), (datetime(2027, 3, 9, 12), datetime(2027, 3, 9, 13))],
    )
    assert calendar.open == ((0, 2.5), (18, 26.5), (106, 110), (138, 146.5), (162, 168))
    assert (calendar.every, calendar.closed) == (168, ((12, 36), (144, 145)))


def test_a_step_that_may_not_pause_runs_across_the_end_of_a_cycle():
    calendar = sl.Calendar([(20, 28)], every=24, resumable=False)
    instance = sl.Instance.single_machine([8], calendars={0: calendar})
    assert sl.Schedule.from_order(instance, [0]).ends == ((28,),)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: sl.Calendar([], 24), "never opens"),
        (lambda: sl.Calendar([(3, 3)], 24), "never opens"),
        (lambda: sl.Calendar([(6, 14)]), "needs `every`"),
        (lambda: sl.Calendar([(6, 14)], 0), "`every` is 0"),
        (lambda: sl.Calendar([(22, 6)], 24), r"\(22, 6\) ends before it begins"),
        (lambda: sl.Calendar((6, 14), 24), r"period 6: expected \(from, to\)"),
        (lambda: sl.Calendar(closed=[(1, float("inf"))]), "to is inf"),
        (lambda: sl.Calendar(closed=[(1, 2)], resumable="no"), "expected True or False"),
        (lambda: sl.Calendar.weekly(WEDNESDAY_NOON, [("Mo-Xy", "6:00", "9:00")]), "day is 'Xy'"),
        (lambda: sl.Calendar.weekly(WEDNESDAY_NOON, [("Mo", "6:00", "25:00")]), "time is '25:00'"),
    ],
)
def test_nonsense_is_named(build, message):
    with pytest.raises(sl.InputError, match=message):
        build()
