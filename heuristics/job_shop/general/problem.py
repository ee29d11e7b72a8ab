"""A job shop in the form that the annealing kernels read.

Kernels take the `Rules` as an argument of their own, which is None in a shop without any. numba
then compiles a version that leaves out all that they need.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.dispatching.opening import Opening
from shoplab.heuristics.job_shop.general.stretches import Stretches, stretches_of
from shoplab.models.instance import Instance
from shoplab.models.kernels.compiling import inlined
from shoplab.models.plant import FREE, Plant
from shoplab.models.problem import Rule
from shoplab.models.ticks import Ints

Nodes = NDArray[np.uint32]  # unsigned, so that numba leaves out the test for a negative index


@inlined
def signed(index: np.uint32 | int) -> int:
    """An index to count with, which may go below 0."""
    wide: Any = np.int64(index)
    return wide


class Problem(NamedTuple):
    """The nodes are the plant's operations, then one sentinel per job, then one for nothing.

    Routes link the listed operations, which leaves out the frozen ones and those without any
    effect. A sentinel stands before and after its job's route, and ends when the job may go on.
    """

    listed: Nodes  # each after all that it waits for
    previous: Nodes  # (operations + jobs,) a sentinel's is the node that completes the job
    following: Nodes  # (operations + jobs,)
    ready: Ints  # (jobs,)
    machine: Nodes  # (options,)
    duration: Ints  # (options,)
    n_machines: int

    @property
    def n_operations(self) -> int:
        return len(self.previous) - len(self.ready)

    @property
    def last(self) -> Nodes:
        return self.previous[self.n_operations :]


class Rules(NamedTuple):
    option_first: Nodes  # (operations + 1,)
    lag: Ints  # (operations,)
    row: Nodes  # (options,) in the setup times
    column: Nodes  # (options,)
    setup_times: Ints
    stretches: Stretches
    before_first: Nodes  # (operations + 1,) into `before`
    before: Nodes  # the last operations of the other jobs that an operation waits for
    after_first: Nodes  # (operations + 1,) into `after`
    after: Nodes  # the first operations of the other jobs that wait for it


def problem_of(plant: Plant, opening: Opening) -> Problem:
    count, jobs = len(plant.job), np.arange(len(plant.release))
    is_linked = np.diff(plant.predecessor_first) + np.diff(plant.successor_first) > 0
    has_work = np.maximum.reduceat(plant.option_duration, plant.option_first[:-1]) > 0
    matters = has_work | (plant.lag > 0) | is_linked[plant.job]
    listed = np.flatnonzero(matters & (plant.frozen_option == FREE))
    listed = listed[np.argsort(plant.job_rank[plant.job[listed]], kind="stable")]
    job = plant.job[listed]
    previous, following = np.tile(np.append(plant.job, jobs) + count, (2, 1))
    linked = job[1:] == job[:-1]
    previous[listed[1:][linked]], following[listed[:-1][linked]] = (
        listed[:-1][linked],
        listed[1:][linked],
    )
    firsts, lasts = listed[previous[listed] >= count], listed[following[listed] >= count]
    following[count + plant.job[firsts]], previous[count + plant.job[lasts]] = firsts, lasts
    return Problem(
        listed=_nodes(listed),
        previous=_nodes(previous),
        following=_nodes(following),
        ready=opening.job_ready,
        machine=_nodes(plant.option_machine),
        duration=plant.option_duration.copy(),
        n_machines=len(plant.first_row),
    )


def rules_of(instance: Instance, until: int) -> Rules | None:
    """Calendars are followed up to the time `until`."""
    if instance.rules <= {Rule.THEN}:
        return None
    plant = instance.plant
    earlier = plant.last[plant.predecessors]
    later = np.repeat(plant.first[:-1], np.diff(plant.predecessor_first))
    is_free = plant.frozen_option[earlier] == FREE
    earlier, later, operations = earlier[is_free], later[is_free], np.arange(len(plant.job) + 1)
    by_earlier = np.argsort(earlier, kind="stable")
    return Rules(
        option_first=_nodes(plant.option_first),
        lag=plant.lag,
        row=_nodes(plant.option_row),
        column=_nodes(plant.option_column),
        setup_times=plant.setup_times,
        stretches=stretches_of(plant, instance.working_times, until),
        before_first=_nodes(np.searchsorted(later, operations)),
        before=_nodes(earlier),
        after_first=_nodes(np.searchsorted(earlier[by_earlier], operations)),
        after=_nodes(later[by_earlier]),
    )


def _nodes(numbers: Ints) -> Nodes:
    return numbers.astype(np.uint32)
