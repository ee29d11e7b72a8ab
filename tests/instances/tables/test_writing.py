from dataclasses import replace
from datetime import datetime

import pytest

import shoplab as sl
from tests.instances.samples import DATA
from tests.support.paint_shop import paint_shop
from tests.support.real_shops import real_shop


@pytest.mark.parametrize("seed", range(30))
def test_a_workbook_holds_every_rule(tmp_path, seed):
    instance = real_shop(seed).instance
    if seed % 2:
        instance = replace(instance, timeline=sl.Timeline(datetime(2027, 3, 3, 7), "hours"))
    sl.instances.save(instance, tmp_path / "copy.xlsx")
    copy = sl.load(tmp_path / "copy.xlsx")
    assert (copy.timeline, copy.rules) == (instance.timeline, instance.rules)
    assert sl.solve(copy, "spt").value == sl.solve(instance, "spt").value
    assert copy == instance or not instance.rules - {"then"}


@pytest.mark.parametrize("start", ["2027-03-01 06:00", "2027-03-04 09:30"])
def test_weekly_shifts_are_written_as_weekdays(tmp_path, start):
    plant = sl.load(DATA / "plant", start_time=start)
    sl.instances.save(plant, tmp_path / "plant.xlsx")
    copy = sl.load(tmp_path / "plant.xlsx")
    assert copy == plant
    assert any("days = 'days'" in note for note in copy.notes)


def test_one_table_holds_some_rules_and_refuses_the_rest_by_name(tmp_path):
    routes = [[{"X": 3, "Y": 2}, ("X", 1)], [("Y", 4)]]
    instance = sl.Instance.job_shop(routes, lags=[[1, 0], [2]], precedences=[(0, 1)])
    sl.instances.save(instance, tmp_path / "copy.csv")
    assert sl.load(tmp_path / "copy.csv") == instance
    with pytest.raises(sl.UnsupportedError, match="setups, calendars, frozen work"):
        sl.instances.save(paint_shop(), tmp_path / "copy.csv")
