import numpy as np
import pytest
from hypothesis import given

from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.timing import earliest_span
from shoplab.models.rules.working_time import ends_of
from tests.support.real_shops import real_shops


@kernel
def span(calendars, calendar, ready, free, setup, duration):
    return earliest_span(calendars, calendar, ready, free, setup, duration)


@pytest.mark.kernel
@given(real_shops("job_shop", ["calendars"]))
def test_the_timing_step_equals_stepping_tick_by_tick(shop):
    shop = type(shop)(**{**vars(shop), "unit": 1})
    plant, working_times = shop.instance.plant, shop.instance.working_times
    for option, ready, free, setup in (
        np.random.default_rng(0).integers(0, [len(plant.job), 30, 30, 9], (40, 4)).tolist()
    ):
        machine, duration = plant.option_machine[option], plant.option_duration[option]
        if duration:
            start = max(ready, shop.after(machine, free, setup))
            while not shop.may_start(machine, start, duration):
                start += 1
            end = shop.after(machine, start, duration)
            calendar = plant.calendar_of[machine]
            assert span(plant.calendars, calendar, ready, free, setup, duration) == (start, end)
            assert ends_of(plant, working_times, np.array([start]), np.array([option])) == [end]
