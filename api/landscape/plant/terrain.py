"""The arrays in which one thread holds a point of the landscape, and the kernels that time it.

An *item* is what a move takes elsewhere: an operation, or a job where all follow one job order. A
*choice* is an item in one of its *sequences*: an option on its machine, or a job in the job order.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.models.criterion import Criterion
from shoplab.models.kernels.arrays import copy_into, fill
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.random import RandomState
from shoplab.models.kernels.timing import earliest_span, job_cost, with_cost
from shoplab.models.plant import Plant
from shoplab.models.ticks import NO_VALUE, Ints

NOWHERE = -1  # the sequence of an option of duration 0


class Progress(NamedTuple):
    """A schedule that grows by one operation at a time."""

    upcoming: Ints  # (jobs,) each job's first operation that is not scheduled yet
    awaited: Ints  # (jobs,) its predecessors that are not complete
    job_ready: Ints  # (jobs,) in the end, the completions
    machine_free: Ints  # (machines,)
    machine_row: Ints  # (machines,) see `Plant`


class Choices(NamedTuple):
    free: Ints  # those that a move may make
    item: Ints  # (choices,)
    sequence: Ints  # (choices,)
    begin: Ints  # (sequences,) where each one's room begins in `Orders.slots`
    longest: int  # the most items that a sequence can hold


class Orders(NamedTuple):
    slots: Ints  # the items of each sequence, with room for all that could come
    length: Ints  # (sequences,)
    chosen: Ints  # (operations,) each item's choice; under a job order, 0, 1, 2, ...
    place: Ints  # (operations,) each item's position in its sequence


class Terrain(NamedTuple):
    plant: Plant
    first: Criterion
    second: Criterion
    tie_range: int  # see `Space`
    is_job_order: bool
    has_setups: bool
    neighbourhood: int
    choices: Choices
    opening: Progress  # with the work that no move can change
    progress: Progress
    orders: Orders
    trail: Ints  # (free operations,) in the order in which they were last timed
    done: Ints  # (sequences,) scratch: the items timed so far
    pending: Ints  # scratch: jobs that may be able to go on
    ready: Ints  # (operations,) when its job was ready for each
    start: Ints  # (operations,)
    rank: Ints  # (operations,) scratch
    critical: NDArray[np.bool_]  # (operations,) scratch
    random: RandomState
    stop_flag: Ints


@subroutine
def load(terrain: Terrain, genome: Indices) -> None:
    choices, orders = terrain.choices, terrain.orders
    fill(orders.length, 0)
    for choice in genome:
        item, sequence = choices.item[choice], choices.sequence[choice]
        orders.chosen[item], orders.place[item] = choice, 0
        if sequence != NOWHERE:
            orders.place[item] = orders.length[sequence]
            orders.slots[choices.begin[sequence] + orders.place[item]] = item
            orders.length[sequence] += 1


@inlined
def store(terrain: Terrain, genome: Indices) -> None:
    """Write the point that was timed last."""
    items = terrain.orders.slots if terrain.is_job_order else terrain.trail
    for slot in range(len(genome)):
        genome[slot] = terrain.orders.chosen[items[slot]]


@subroutine
def evaluate(terrain: Terrain) -> int:
    """Build the left-shifted schedule and return its cost; NO_VALUE if the orders form a cycle."""
    plant, orders, progress = terrain.plant, terrain.orders, terrain.progress
    restart(terrain)
    fill(terrain.done, 0)
    waiting = orders.length[0] if terrain.is_job_order else len(plant.release)
    for index in range(waiting):
        terrain.pending[index] = (
            orders.slots[waiting - 1 - index] if terrain.is_job_order else index
        )
    timed = 0
    while waiting:
        waiting -= 1
        job = terrain.pending[waiting]
        while may_go_on(terrain, job):
            operation = progress.upcoming[job]
            sequence = NOWHERE if terrain.is_job_order else sequence_of(terrain, operation)
            if sequence != NOWHERE:
                if orders.place[operation] != terrain.done[sequence]:
                    break
                terrain.done[sequence] += 1
                if terrain.done[sequence] < orders.length[sequence]:
                    follower = item_at(terrain, sequence, terrain.done[sequence])
                    terrain.pending[waiting] = plant.job[follower]
                    waiting += progress.upcoming[plant.job[follower]] == follower
            terrain.trail[timed] = operation
            timed += 1
            if append(terrain, operation):
                for index in range(plant.successor_first[job], plant.successor_first[job + 1]):
                    terrain.pending[waiting] = plant.successors[index]
                    waiting += 1
    return cost(terrain) if timed == len(terrain.trail) else NO_VALUE


@inlined
def restart(terrain: Terrain) -> None:
    progress, opening = terrain.progress, terrain.opening
    copy_into(progress.upcoming, opening.upcoming)
    copy_into(progress.awaited, opening.awaited)
    copy_into(progress.job_ready, opening.job_ready)
    copy_into(progress.machine_free, opening.machine_free)
    copy_into(progress.machine_row, opening.machine_row)


@inlined
def may_go_on(terrain: Terrain, job: int) -> bool:
    progress = terrain.progress
    return progress.upcoming[job] < terrain.plant.first[job + 1] and progress.awaited[job] == 0


@inlined
def span(terrain: Terrain, operation: int) -> tuple[int, int]:
    """The start and end of the operation, if it goes next on its machine."""
    plant, progress, option = terrain.plant, terrain.progress, terrain.orders.chosen[operation]
    ready, duration = progress.job_ready[plant.job[operation]], plant.option_duration[option]
    if not duration:
        return ready, ready
    machine = plant.option_machine[option]
    setup = plant.setup_times[progress.machine_row[machine] + plant.option_column[option]]
    calendar, free = plant.calendar_of[machine], progress.machine_free[machine]
    return earliest_span(plant.calendars, calendar, ready, free, setup, duration)


@inlined
def append(terrain: Terrain, operation: int) -> bool:
    """Schedule the operation, and say whether that completes its job."""
    plant, progress, option = terrain.plant, terrain.progress, terrain.orders.chosen[operation]
    job = plant.job[operation]
    terrain.ready[operation] = progress.job_ready[job]
    terrain.start[operation], end = span(terrain, operation)
    if plant.option_duration[option]:
        progress.machine_free[plant.option_machine[option]] = end
        progress.machine_row[plant.option_machine[option]] = plant.option_row[option]
    ready = progress.job_ready[job] = end + plant.lag[operation]
    progress.upcoming[job] += 1
    if progress.upcoming[job] < plant.first[job + 1]:
        return False
    for index in range(plant.successor_first[job], plant.successor_first[job + 1]):
        successor = plant.successors[index]
        progress.job_ready[successor] = max(progress.job_ready[successor], ready)
        progress.awaited[successor] -= 1
    return True


@inlined
def cost(terrain: Terrain) -> int:
    completions = terrain.progress.job_ready
    second = total(terrain.second, completions) if terrain.tie_range > 1 else 0
    return total(terrain.first, completions) * terrain.tie_range + second


@subroutine
def total(criterion: Criterion, completions: Ints) -> int:
    value = 0
    for job in range(len(completions)):
        value = with_cost(criterion, value, job_cost(criterion, job, completions[job]))
    return value


@inlined
def sequence_of(terrain: Terrain, item: int) -> int:
    return terrain.choices.sequence[terrain.orders.chosen[item]]


@inlined
def item_at(terrain: Terrain, sequence: int, place: int) -> int:
    return terrain.orders.slots[terrain.choices.begin[sequence] + place]
