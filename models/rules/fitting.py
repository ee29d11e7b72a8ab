"""Finds the options that a calendar without pauses never has room for."""

from dataclasses import replace
from fractions import Fraction
from itertools import compress

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.routes import Routes
from shoplab.models.rules.reading import Rules
from shoplab.models.rules.working_time import WorkingTime
from shoplab.models.support.exact_numbers import common_scale, to_exacts, unscaled


def fitting_options(routes: Routes, rules: Rules) -> Routes:
    """The routes without those options. A step that is left with none is refused."""
    room = {}
    for machine, calendar in rules.calendars.items():
        if calendar.open and not calendar.resumable:
            scale = common_scale(calendar._numbers)
            room[machine] = Fraction(WorkingTime(calendar, scale).longest_stretch, scale)
    if not room:
        return routes
    durations = to_exacts(routes.durations, routes.duration_place)
    fits = [time <= room.get(on, time) for on, time in zip(routes.machines, durations, strict=True)]
    if all(fits):
        return routes
    first = routes.option_first or list(range(len(fits) + 1))
    counts = np.add.reduceat(np.array(fits, np.int64), first[:-1])
    if not counts.all():
        operation = int(counts.argmin())
        machine, duration = routes.machines[first[operation]], durations[first[operation]]
        raise InputError(
            f"{routes.place(operation)} never fits: it takes {unscaled(duration, 1)} on machine "
            f"{routes.machine_names[machine]!r}, whose calendar is not resumable and is open for "
            f"at most {unscaled(room[machine], 1)} at a stretch"
        )
    return replace(
        routes,
        machines=list(compress(routes.machines, fits)),
        durations=list(compress(durations, fits)),
        option_first=[0, *np.cumsum(counts).tolist()] if counts.max() > 1 else None,
    )
