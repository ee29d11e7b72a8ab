"""A flow shop as a table with one row per job."""

from typing import NamedTuple

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.ticks import Ints


class Jobs(NamedTuple):
    duration: Ints  # (jobs, machines) 0: the job neither holds nor waits for that machine
    release: Ints  # (jobs,)
    due: Ints  # (jobs,)
    weight: Ints  # (jobs,)

    def only(self, chosen: Ints) -> "Jobs":
        return Jobs(*(column[chosen] for column in self))

    def heads(self) -> Ints:
        """The earliest start of each operation."""
        return self.release[:, None] + np.cumsum(self.duration, axis=1) - self.duration

    def tails(self) -> Ints:
        """The work of its job after each operation."""
        return self.duration.sum(axis=1, keepdims=True) - np.cumsum(self.duration, axis=1)


def jobs_of(instance: Instance) -> Jobs:
    ticks = instance.ticks
    columns = (ticks.duration.reshape(instance.n_jobs, -1), ticks.release, ticks.due, ticks.weight)
    return Jobs(*(np.array(column, np.int64) for column in columns))
