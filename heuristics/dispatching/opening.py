"""The state of a shop once its frozen work is placed."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shoplab.models.plant import FREE, Plant
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.working_time import WorkingTime
from shoplab.models.ticks import Ints


class Opening(NamedTuple):
    """Fresh, writable arrays."""

    next_operation: Ints  # (jobs,) the first free one; `first[job + 1]` if there is none
    job_ready: Ints  # (jobs,) for a job without free operations, its completion
    waits_for: Ints  # (jobs,) the number of predecessors that have free operations
    machine_free: Ints  # (machines,)
    machine_row: Ints  # (machines,) in the setup times

    def copied(self) -> "Opening":
        return Opening._make(array.copy() for array in self)


def opening_of(plant: Plant, working_times: Mapping[int, WorkingTime]) -> Opening:
    frozen = np.bincount(plant.job[plant.frozen_start != FREE], minlength=len(plant.release))
    ready, free, row = plant.release, np.zeros_like(plant.first_row), plant.first_row.copy()
    if frozen.any():
        partial = PartialSchedule(plant, working_times)
        partial.append_frozen()
        ready, free, row = map(
            np.array, (partial.job_ready, partial.machine_free, partial.machine_row)
        )
    following = plant.first[:-1] + frozen
    has_work = following < plant.first[1:]
    waiting = plant.successors[np.repeat(has_work, np.diff(plant.successor_first))]
    ready = np.where(has_work, np.maximum(ready, plant.until), ready)
    return Opening(following, ready, np.bincount(waiting, minlength=len(ready)), free, row)
