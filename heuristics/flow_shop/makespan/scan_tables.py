"""A flow shop's durations, lags and setups, laid out for scans of 32 jobs at a time."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_orders.problem import COLUMN, DURATION, LAG, ROW, SETUP_ROW, FreeWork
from shoplab.models.instance import Instance
from shoplab.models.kernels.lanes import in_blocks
from shoplab.models.problem import Objective, Rule
from shoplab.models.ticks import Ints

Times = NDArray[Any]  # in the narrowest type that holds any order's makespan

NO_FAMILY = 0  # before the first job, and after the last
_MOST_SETUPS = 10_000_000  # families x jobs x machines; the tables take up to 24 bytes for each
_MOST_OPERATIONS = 200_000  # each worker holds a vector for each


class Tables(NamedTuple):
    """Job j is lane j % LANES of block j // LANES. A family stands for all machines' at once."""

    family: Ints  # (jobs,)
    duration: Times  # (jobs, machines)
    lag: Times  # (jobs, machines)
    release: Times  # (jobs,)
    setup: Times  # (families, families, machines)
    lane_duration: Times  # (blocks, machines, LANES)
    lane_lag: Times  # (blocks, machines, LANES)
    lane_release: Times  # (blocks, LANES)
    setup_before: Times  # (blocks, families, machines, LANES) from a family to each lane's job
    setup_after: Times  # (blocks, families, machines, LANES) from each lane's job to a family
    horizon: int  # above any makespan


def tables_of(instance: Instance) -> Tables | None:
    """None where they would be too large or cannot tell the problem. If a job skips a machine,
    neighbours in the order are not always neighbours there."""
    if not (
        instance.objective is Objective.MAKESPAN
        and instance.rules <= {Rule.SETUPS, Rule.LAGS}
        and instance.n_operations <= _MOST_OPERATIONS
        and instance.plant.option_duration.all()
    ):
        return None
    work = FreeWork(instance)
    problem = work.problem
    duration, lag = problem.operations[..., DURATION], problem.operations[..., LAG]
    columns, examples, family = np.unique(problem.operations[..., COLUMN], True, True, axis=0)
    if len(columns) * duration.size > _MOST_SETUPS:
        return None
    family = family.ravel() + 1
    rows = np.vstack([work.front[:, SETUP_ROW], problem.operations[examples, :, ROW]])
    setup = problem.setup_times[rows[:, None] + np.vstack([0 * columns[0], columns])]
    # Each operation of a path is its first of that job or on that machine.
    longest = duration + lag + setup.max(axis=0)[family]
    horizon = int(problem.release.max() + longest.max(axis=0).sum() + longest.max(axis=1).sum()) + 1
    time: Any = np.uint16 if horizon < 2**16 else np.uint32 if horizon < 2**32 else np.int64
    duration, lag, setup = duration.astype(time), lag.astype(time), setup.astype(time)
    release = problem.release.astype(time)
    by_job = duration, lag, release, setup.swapaxes(0, 1)[family], setup[family]
    lane_duration, lane_lag, lane_release, before, after = (in_blocks(x, time) for x in by_job)
    return Tables(
        *(family, duration, lag, release, setup),
        *(lane_duration, lane_lag, lane_release, before, after),
        horizon,
    )
