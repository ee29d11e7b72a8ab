"""An instance as flat integer arrays: the form that kernels, models and bounds read."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

NO_VALUE = 2**62  # above any objective, with room to add to it


class Ticks(NamedTuple):
    """Read-only arrays. Operations are numbered job by job, in route order.

    In a flow shop, operation `job * n_machines + machine` is that job on that machine. An
    operation of duration 0 holds no machine and waits for none. A job without a due date has
    weight 0 and is due at the horizon. Other due dates may be negative or beyond the horizon.
    """

    first: Ints  # (jobs + 1,) job j owns the operations first[j] to first[j + 1] - 1
    job: Ints  # (operations,)
    machine: Ints  # (operations,)
    duration: Ints  # (operations,)
    release: Ints  # (jobs,)
    due: Ints  # (jobs,)
    weight: Ints  # (jobs,)

    @property
    def last(self) -> Ints:
        """The last operation of each job."""
        return self.first[1:] - 1

    @property
    def work(self) -> Ints:
        """The total duration of each job."""
        return np.add.reduceat(self.duration, self.first[:-1])

    @property
    def horizon(self) -> int:
        """A time by which every left-shifted schedule has ended."""
        return int(self.release.max()) + int(self.duration.sum())

    @property
    def least_tardiness(self) -> Ints:
        """The tardiness of each job if it never waits."""
        return np.maximum(self.release + self.work - self.due, 0)

    def tardiness_at(self, time: int) -> int:
        """The weighted tardiness if every job ends at this time. It may exceed 64 bits."""
        late = np.maximum(time - self.due, 0)
        return sum(map(int.__mul__, self.weight.tolist(), late.tolist()))

    def remaining(self, amounts: NDArray[Any]) -> NDArray[Any]:
        """For one amount per operation, its sum with those of the later operations of the job."""
        done = np.cumsum(amounts)
        return done[self.last][self.job] - done + amounts
