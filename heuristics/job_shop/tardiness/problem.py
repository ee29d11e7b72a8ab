"""A job shop with due dates, in the form that the tardiness kernels read."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.shop import shop_of
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Ints, Ticks

Nodes = NDArray[np.uint32]  # unsigned, so that numba leaves out the test for a negative index


@inlined
def signed(index: np.uint32) -> int:
    """An index to count with, which may go below 0."""
    wide: Any = np.int64(index)
    return wide


class Problem(NamedTuple):
    """The nodes are the operations of positive duration, then one sentinel a job.

    A sentinel stands before and after its job's route, and ends at the release date.
    """

    machine: Nodes  # (operations,)
    duration: Ints  # (nodes,)
    previous: Nodes  # (nodes,) on the route; a sentinel's is the job's last operation
    following: Nodes  # (nodes,) on the route; a sentinel's is the job's first operation
    release: Ints  # (jobs,)
    due: Ints  # (jobs,)
    weight: Ints  # (jobs,)
    fixed_cost: int  # of the jobs without any work, which are left out

    @property
    def size(self) -> int:
        return len(self.machine)

    @property
    def job(self) -> Ints:
        """The job of each operation."""
        return np.cumsum(self.previous[: self.size] >= self.size) - 1


def problem_of(ticks: Ticks) -> Problem:
    """The problem of an instance that has work."""
    shop, has_work = shop_of(ticks), ticks.work > 0
    nodes = np.arange(shop.size + shop.n_jobs)
    sentinels, first, last = nodes[shop.size :], shop.first[:-1], shop.first[1:] - 1
    previous, following = nodes - 1, nodes + 1
    previous[first], previous[sentinels] = sentinels, last
    following[last], following[sentinels] = sentinels, first
    cost_at_release = ticks.weight * np.maximum(ticks.release - ticks.due, 0)
    return Problem(
        machine=(shop.machine - shop.n_jobs).astype(np.uint32),
        duration=np.concatenate([shop.duration, np.zeros_like(sentinels)]),
        previous=previous.astype(np.uint32),
        following=following.astype(np.uint32),
        release=ticks.release[has_work],
        due=ticks.due[has_work],
        weight=ticks.weight[has_work],
        fixed_cost=int(cost_at_release[~has_work].sum()),
    )
