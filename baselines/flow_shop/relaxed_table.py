"""Sets up and fills the table of relaxed_steps.py."""

from collections.abc import Iterator

import numpy as np

from shoplab.baselines.flow_shop.fronts import append
from shoplab.baselines.flow_shop.jobs import Jobs
from shoplab.baselines.flow_shop.relaxed_steps import Table, fill_bounds, fill_fronts
from shoplab.models.kernels.lanes import LANES, aligned_zeros
from shoplab.models.ticks import Ints

_OPERATIONS_PER_STEP = 4_000_000  # summed over the sets; some milliseconds
_IDLE_MARGIN = 1.5  # mean durations above a good order's idle time, up to which lanes reach


def table_for(jobs: Jobs, good_order: Ints, memory: int) -> Table:
    """An unfilled table; without rows, if it would take more than this many bytes or could wrap."""
    count, machines = jobs.duration.shape
    horizon = int(jobs.release.max(initial=0) + jobs.duration.sum())
    reach = 4 * horizon + int(np.abs(jobs.due).max(initial=0))
    largest = reach * (1 + sum(jobs.weight.tolist()))
    dtype = np.dtype(np.int32 if largest < 2**30 else np.int64)
    fits = largest < 2**62 and (LANES * dtype.itemsize + 8 * machines) << count <= memory
    bounds = aligned_zeros((1 << count if fits else 0, LANES), dtype)
    lane_machines, idle = _assumptions(jobs, good_order)
    work = jobs.duration[:, lane_machines]
    lateness = work + jobs.tails()[:, lane_machines] - jobs.due[:, None]
    lateness[(work == 0) | (np.arange(LANES) == 0)] = -reach
    return Table(
        bounds,
        lane_machines,
        *(np.array(part, dtype, order="C") for part in (idle, work, lateness)),
    )


def filling(jobs: Jobs, table: Table) -> Iterator[None]:
    """Fill the table, pausing every few milliseconds."""
    sets, step = len(table.bounds), 1 + _OPERATIONS_PER_STEP // max(jobs.duration.size, 1)
    fronts = np.zeros((sets, jobs.duration.shape[1]), np.int64)
    for begin in range(0, sets, step):
        fill_fronts(jobs, fronts, begin, min(begin + step, sets))
        yield
    for end in range(sets, 0, -step):
        fill_bounds(jobs, fronts, table, max(end - step, 0), end)
        yield


def _assumptions(jobs: Jobs, good_order: Ints) -> tuple[Ints, Ints]:
    """Each lane's machine and idle time. They span what a good order has, from early to last."""
    count, machines = jobs.duration.shape
    fronts = np.zeros((count + 1, machines), np.int64)
    for position, job in enumerate(good_order):
        append(jobs.duration[job], jobs.release[job], fronts[position], fronts[position + 1])
    fronts[1:] -= np.cumsum(jobs.duration[good_order], axis=0)
    busiest = np.argsort(-jobs.duration.sum(axis=0), kind="stable")
    if machines > 1 and not jobs.release.any():
        busiest = busiest[busiest != 0]  # the first machine never waits
    turn, choice = np.divmod(np.arange(LANES) - 1, len(busiest))
    chosen = busiest[choice]
    low = fronts[count // 4, chosen]
    high = fronts[count, chosen] + _IDLE_MARGIN * jobs.duration.sum() / max(jobs.duration.size, 1)
    share = (turn + 0.5) / (turn[-1] + 1)
    # No machine can have stood idle for longer than this in an order of these jobs.
    most = jobs.release.max(initial=0) + jobs.duration.sum() - jobs.duration.sum(axis=0)[chosen]
    return chosen, np.clip((low + share * (high - low)).astype(np.int64), 0, most)
