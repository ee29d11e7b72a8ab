"""The problem that the makespan searches solve: a whole job shop, or a window of a schedule."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.models.ticks import Ints, Ticks

# Operations in an order true to the routes; each machine takes its own in this order. Unsigned,
# because numba then leaves out the test for a negative index.
Order = NDArray[np.uint32]


class Shop(NamedTuple):
    """Operations of positive duration, numbered job by job in route order.

    Jobs and machines are both resources, numbered together, jobs first. Each has an operation. A
    resource is available from its `ready` time on, and the makespan is at least the end of its
    last operation plus its `delivery` time.
    """

    job: Ints  # (operations,)
    machine: Ints  # (operations,)
    duration: Ints  # (operations,)
    ready: Ints  # (resources,)
    delivery: Ints  # (resources,)

    @property
    def size(self) -> int:
        return len(self.duration)

    @property
    def n_jobs(self) -> int:
        return int(self.job[-1]) + 1

    @property
    def n_machines(self) -> int:
        return len(self.ready) - self.n_jobs

    @property
    def first(self) -> Ints:
        """Job j owns the operations first[j] to first[j + 1] - 1."""
        return np.concatenate([[0], np.cumsum(np.bincount(self.job))])

    @property
    def work_after(self) -> Ints:
        """For each operation, the total duration of the later ones in its job."""
        done = np.cumsum(self.duration)
        return done[self.first[1:] - 1][self.job] - done

    def mirrored(self) -> "Shop":
        """The same shop with time running backwards: operation i becomes `size - 1 - i`."""
        jobs = self.n_jobs
        resources = np.concatenate([np.arange(jobs)[::-1], np.arange(jobs, len(self.ready))])
        return Shop(
            job=jobs - 1 - self.job[::-1],
            machine=self.machine[::-1].copy(),
            duration=self.duration[::-1].copy(),
            ready=self.delivery[resources],
            delivery=self.ready[resources],
        )


def shop_of(ticks: Ticks) -> Shop:
    """The shop of an instance that has work. Steps of duration 0 delay nothing and are left out."""
    busy = ticks.duration > 0
    jobs, job = np.unique(ticks.job[busy], return_inverse=True)
    machines, machine = np.unique(ticks.machine[busy], return_inverse=True)
    ready = np.concatenate([ticks.release[jobs], np.zeros_like(machines)])
    return Shop(job, machine + len(jobs), ticks.duration[busy], ready, np.zeros_like(ready))


def all_starts(ticks: Ticks, ends: Ints) -> Ints:
    """The start of each of an instance's operations, from the ends of those in its shop."""
    busy = ticks.duration > 0
    end = ticks.release[ticks.job]
    end[busy] = ends
    # A step of duration 0 ends with the last step before it that has work, or at the release.
    decides = busy.copy()
    decides[ticks.first[:-1]] = True
    source = np.maximum.accumulate(np.where(decides, np.arange(len(busy)), 0))
    return end[source] - ticks.duration


def order_by(times: NDArray[np.number]) -> Order:
    """The operations sorted by times that never fall along a route."""
    return times.argsort(kind="stable").astype(np.uint32)
