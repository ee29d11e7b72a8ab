"""A shop with every rule, small enough to work out by hand.

Its earliest schedule: the frame is cut on the laser from 0 to 2 (frozen) and painted from 7 to 8,
after a setup from 6. The fork is cut from 8 to 9, and painted from 12 to 32 after a setup from 8,
with a pause from 14 to 30. It is complete at 35.
"""

from dataclasses import replace

import shoplab as sl
from shoplab.models.descriptions import Descriptions


def paint_shop():
    instance = sl.Instance.job_shop(
        [[{"saw": 3, "laser": 2}, ("paint", 1)], [("saw", 1), ("paint", 4)]],
        job_names=["frame", "fork"],
        due=[20, 33],
        families=["red", "blue"],
        setups={"paint": {("red", "blue"): 4, (None, "red"): 1}},
        calendars={"paint": sl.Calendar(open=[(6, 14)], every=24)},
        lags=[[0, 0], [0, 3]],
        precedences=[("frame", "fork")],
        then="makespan",
    )
    begun = sl.Schedule.from_order(instance, [0, 1], [["laser", "paint"], ["saw", "paint"]])
    descriptions = Descriptions(
        ("10", "20", "10", "20"),
        {"Customer": ("=Alpha", "<b>Beta</b>")},
        {"Start": ("soon", "", "", "later"), "Time": ("am", "pm", "am", "pm")},
    )
    return replace(instance.with_frozen(begun, until=1), descriptions=descriptions)
