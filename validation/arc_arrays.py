"""The disjunctive graph of a large schedule, with its arcs in arrays.

A networkx graph of a million operations takes longer to build than a whole solve may. These arrays
can only accept a schedule: one that they do not accept goes to networkx, which names the causes.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.models.limits import MAX_TICKS
from shoplab.models.problem import Shop
from shoplab.models.schedule import Schedule
from shoplab.models.ticks import Ints, Ticks

_NONE = -1


class Timing(NamedTuple):
    """What the graph says of a valid schedule."""

    ends: NDArray[Any]  # (jobs,) the completions, in a type in which the objective is exact
    causes: Ints  # (nodes,) the one before it on its longest path, or a negative number
    left_shifted: bool  # whether each of those paths is as long as its node's start


def accepted_timing(schedule: Schedule) -> Timing | None:
    """None unless the schedule is valid, in whole ticks, and small enough in value for 64 bits."""
    ticks, starts = schedule.instance.ticks, np.array(schedule.start_ticks)
    if starts.dtype != np.int64 or not 0 <= starts.min() <= starts.max() <= MAX_TICKS:
        return None
    last_steps = ticks.first[1:] - 1
    job_ends = starts[last_steps] + ticks.duration[last_steps]
    if (ticks.weight * np.abs(job_ends - ticks.due, dtype=float)).sum() > 2**62:
        return None
    on_route, on_machine = _predecessors(ticks, starts)

    def ready_times(heads: Ints) -> tuple[Ints, Ints]:
        ends = heads + ticks.duration
        return (
            np.where(on_route == _NONE, ticks.release[ticks.job], ends[on_route]),
            np.where(on_machine == _NONE, -1, ends[on_machine]),
        )

    job_ready, machine_ready = ready_times(starts)
    waits = starts - np.maximum(job_ready, machine_ready)
    if waits.min() < 0:
        return None
    if schedule.instance.shop is Shop.FLOW_SHOP and not has_one_job_order(ticks.job, on_machine):
        return None
    if waits.any():
        job_ready, machine_ready = ready_times(_heads(ticks, starts, on_route, on_machine))
    # Of two equally long paths, that through the earlier predecessor counts.
    is_earlier = 2 * starts[on_machine] - (on_machine < on_route) < 2 * starts[on_route]
    by_machine = machine_ready + (is_earlier & (on_route != _NONE)) > job_ready
    return Timing(job_ends, np.where(by_machine, on_machine, on_route), not waits.any())


def _predecessors(ticks: Ticks, starts: Ints) -> tuple[Ints, Ints]:
    """The tail of the route arc and of the machine arc into each node."""
    on_route, on_machine = np.arange(len(starts)) - 1, np.full(len(starts), _NONE)
    on_route[ticks.first[:-1]] = _NONE
    queued = np.flatnonzero(ticks.duration)
    queued = queued[np.argsort(starts[queued])]
    narrow = np.min_scalar_type(ticks.machine.max())  # in which a stable sort takes linear time
    queued = queued[np.argsort(ticks.machine[queued].astype(narrow), kind="stable")]
    follows = np.diff(ticks.machine[queued]) == 0
    on_machine[queued[1:][follows]] = queued[:-1][follows]
    return on_route, on_machine


def has_one_job_order(job: Ints, on_machine: Ints) -> bool:
    from scipy.sparse import coo_array, csgraph

    later, jobs = np.flatnonzero(on_machine != _NONE), job[-1] + 1
    arcs = job[on_machine[later]], job[later]
    graph = coo_array((np.ones(len(later)), arcs), shape=(jobs, jobs))
    return csgraph.connected_components(graph, connection="strong", return_labels=False) == jobs


def _heads(ticks: Ticks, starts: Ints, on_route: Ints, on_machine: Ints) -> Ints:
    order = np.argsort(starts, kind="stable")
    columns = (on_route, on_machine, ticks.release[ticks.job], ticks.duration)
    ends = [0] * (len(order) + 1)  # the last one stands for no predecessor
    rows = zip(order.tolist(), *(column[order].tolist() for column in columns), strict=True)
    for node, before, other, release, duration in rows:
        ends[node] = max(ends[before], ends[other], release) + duration
    return np.array(ends[:-1]) - ticks.duration
