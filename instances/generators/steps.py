"""The steps that the generators share."""

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.support.arguments import require_amount, require_whole
from shoplab.models.ticks import Ints


def random_source(jobs: int, machines: int, seed: int) -> np.random.Generator:
    operations = require_whole("jobs", jobs, 1) * require_whole("machines", machines, 1)
    if operations > MAX_OPERATIONS:
        raise InputError(f"that is {operations:,} operations; the limit is {MAX_OPERATIONS:,}")
    return np.random.default_rng(require_whole("seed", seed, 0))


def makespan_bound(durations: Ints, routes: Ints | None = None) -> int:
    """The best, over machines, of the load with the least head and tail; or the longest job.

    Both tables are jobs x steps. Without `routes`, the steps are the machines.
    """
    through = durations.cumsum(axis=1)
    by_machine = np.arange(durations.shape[1])[None] if routes is None else routes.argsort(axis=1)
    heads, times, tails = (
        np.take_along_axis(table, by_machine, axis=1)
        for table in (through - durations, durations, through[:, -1:] - through)
    )
    loads = heads.min(axis=0) + times.sum(axis=0) + tails.min(axis=0)
    return int(max(loads.max(), through[:, -1].max()))


def random_due_dates(
    random: np.random.Generator, jobs: int, bound: int, tau: float, due_range: float
) -> Ints:
    """Uniform within `bound` x (1 - tau +- due_range / 2)."""
    require_amount("tau", tau, most=1)
    require_amount("due_range", due_range, most=2)
    earliest, latest = (round(bound * (1 - tau + side * due_range / 2)) for side in (-1, 1))
    return random.integers(earliest, latest, jobs, endpoint=True)
