"""Times each remaining operation as if it could go next on any of its machines."""

from itertools import pairwise
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.working_time import WorkingTime
from shoplab.models.ticks import NO_VALUE, Ints

Times = TypeVar("Times")

_MOST_STRETCHES = 200  # to look through for one that an operation fits in


class Earliest(NamedTuple, Generic[Times]):
    starts: Times  # (operations,)
    ends: Times  # (operations,)
    completions: Times  # (jobs,)


class Routes:
    """The routes as lists, which Python reads faster than arrays."""

    def __init__(self, instance: Instance, least_setup: Ints) -> None:
        plant, first = instance.plant, instance.plant.first.tolist()
        columns = plant.option_machine, plant.option_duration, least_setup
        options = list(zip(*(column.tolist() for column in columns), strict=True))
        self._options = [options[a:b] for a, b in pairwise(plant.option_first.tolist())]
        before, predecessors = plant.predecessor_first.tolist(), plant.predecessors.tolist()
        self._jobs = [
            (job, range(first[job], first[job + 1]), predecessors[before[job] : before[job + 1]])
            for job in np.argsort(plant.job_rank).tolist()
        ]
        self._lag, self._until = plant.lag.tolist(), plant.until
        self._calendars = instance.working_times

    def earliest(self, state: PartialSchedule, now: int = 0) -> Earliest[list[int]]:
        """For the operations that are not placed, none of which starts before `now`."""
        starts, ends = [0] * len(self._lag), [0] * len(self._lag)
        completions, now = state.job_ready.copy(), max(now, self._until)
        for job, route, predecessors in self._jobs:
            ready = completions[job]
            for other in predecessors:
                ready = max(ready, completions[other])
            for operation in route:
                if state.starts[operation] is None:
                    starts[operation], ends[operation] = self._span(
                        operation, max(ready, now), state.machine_free
                    )
                    ready = ends[operation] + self._lag[operation]
            completions[job] = ready
        return Earliest(starts, ends, completions)

    def _span(self, operation: int, ready: int, machine_free: list[int]) -> tuple[int, int]:
        """The least start and the least end, which may be on different machines."""
        least_start = least_end = NO_VALUE
        for machine, duration, setup in self._options[operation]:
            if not duration:
                return ready, ready
            if calendar := self._calendars.get(machine):
                set_up = calendar.finish(machine_free[machine], setup)
                start, end = _in_calendar(calendar, max(ready, set_up), duration)
            else:
                start = max(ready, machine_free[machine] + setup)
                end = start + duration
            least_start, least_end = min(least_start, start), min(least_end, end)
        return least_start, least_end


def _in_calendar(calendar: WorkingTime, ready: int, duration: int) -> tuple[int, int]:
    if len(calendar.opens) + len(calendar.closed_from) <= _MOST_STRETCHES:
        return calendar.earliest(ready, duration)
    return calendar.instant(calendar.worked(ready)), calendar.finish(ready, duration)
