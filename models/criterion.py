"""Every objective in one form: a cost for each job, and their sum or their maximum."""

from typing import NamedTuple

import numpy as np

from shoplab.models.ticks import Ints


class Criterion(NamedTuple):
    """A job costs its weight for each tick that it is late or, with `counts_jobs`, once if late.

    For makespan every job is due at 0, and for flow time at its release. No cost falls when a job
    is completed later. The arrays are read-only.
    """

    due: Ints  # (jobs,)
    weight: Ints  # (jobs,)
    counts_jobs: bool = False
    takes_maximum: bool = False

    def costs(self, completions: Ints) -> Ints:
        lateness = completions - self.due
        return self.weight * (lateness > 0 if self.counts_jobs else np.maximum(lateness, 0))

    def cost(self, completions: Ints) -> int:
        costs = self.costs(completions)
        return int(costs.max() if self.takes_maximum else costs.sum())


class Cap(NamedTuple):
    """While the second objective is minimised, the first may be `limit` ticks at most."""

    criterion: Criterion
    limit: int
