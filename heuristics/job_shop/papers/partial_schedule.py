"""A schedule that is built one operation at a time, each as early as it can start."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.shop import all_starts
from shoplab.heuristics.job_shop.papers.problem import Indices, Problem
from shoplab.models.kernels.arrays import copy_into, fill
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.ticks import NO_VALUE, Ints, Ticks

_PADDING = 32  # items: keeps the small arrays of different threads out of each other's cache lines


class PartialSchedule(NamedTuple):
    upcoming: Indices  # (jobs,) each job's first operation that is not scheduled yet
    job_ready: Ints  # (jobs,)
    machine_ready: Ints  # (machines,)
    slot: Indices  # (machines,) where in `orders` the machine's next operation goes
    orders: Indices  # (operations,) the machine orders so far
    end: Ints  # (operations,)
    pending: Indices  # (jobs,) scratch: the jobs that a builder has yet to look at


def new_partial_schedule(problem: Problem) -> PartialSchedule:
    jobs, machines, operations = len(problem.release), len(problem.bounds) - 1, len(problem.job)
    return PartialSchedule(
        upcoming=scratch(jobs, np.uint32),
        job_ready=scratch(jobs, np.int64),
        machine_ready=scratch(machines, np.int64),
        slot=scratch(machines, np.uint32),
        orders=scratch(operations, np.uint32),
        end=scratch(operations, np.int64),
        pending=scratch(jobs, np.uint32),
    )


def scratch(size: int, kind: type) -> NDArray[Any]:
    return np.zeros(size + _PADDING, kind)[:size]


def starts_of(ticks: Ticks, problem: Problem, orders: Indices) -> Ints:
    """The start of each of the instance's operations, under machine orders that are feasible."""
    schedule = new_partial_schedule(problem)
    _build(problem, schedule, orders)
    return all_starts(ticks, schedule.end)


@kernel
def _build(problem: Problem, schedule: PartialSchedule, orders: Indices) -> None:
    follow_orders(problem, schedule, orders)


@inlined
def clear(problem: Problem, schedule: PartialSchedule) -> None:
    copy_into(schedule.upcoming, problem.first[:-1])
    copy_into(schedule.job_ready, problem.release)
    copy_into(schedule.slot, problem.bounds[:-1])
    fill(schedule.machine_ready, 0)


@inlined
def append_next(problem: Problem, schedule: PartialSchedule, job: int) -> None:
    """Schedule the job's next operation."""
    operation = schedule.upcoming[job]
    machine = problem.machine[operation]
    start = max(schedule.job_ready[job], schedule.machine_ready[machine])
    end = start + problem.duration[operation]
    schedule.end[operation] = schedule.job_ready[job] = schedule.machine_ready[machine] = end
    schedule.orders[schedule.slot[machine]] = operation
    schedule.slot[machine] += 1
    schedule.upcoming[job] += 1


@inlined
def is_finished(problem: Problem, schedule: PartialSchedule, job: int) -> bool:
    return schedule.upcoming[job] == problem.first[job + 1]


@inlined
def cost(problem: Problem, schedule: PartialSchedule) -> int:
    """The objective of a schedule that is complete."""
    total = problem.base_cost
    for job in range(len(problem.due)):
        late = max(schedule.job_ready[job] - problem.due[job], 0)
        total = max(total, late) if problem.is_makespan else total + problem.weight[job] * late
    return total


@subroutine
def follow_orders(problem: Problem, schedule: PartialSchedule, orders: Indices) -> int:
    """Build the schedule of these machine orders. Its cost, or NO_VALUE if they form a cycle."""
    clear(problem, schedule)
    waiting = scheduled = 0
    for job in range(len(problem.release)):
        if _may_start(problem, schedule, orders, schedule.upcoming[job]):
            schedule.pending[waiting] = job
            waiting += 1
    while waiting:
        waiting -= 1
        job = schedule.pending[waiting]
        machine = problem.machine[schedule.upcoming[job]]
        append_next(problem, schedule, job)
        scheduled += 1
        if not is_finished(problem, schedule, job):
            schedule.pending[waiting] = job
            waiting += _may_start(problem, schedule, orders, schedule.upcoming[job])
        if schedule.slot[machine] < problem.bounds[machine + 1]:
            follower = orders[schedule.slot[machine]]
            other = problem.job[follower]
            if other != job and schedule.upcoming[other] == follower:
                schedule.pending[waiting] = other
                waiting += 1
    return cost(problem, schedule) if scheduled == len(orders) else NO_VALUE


@inlined
def _may_start(problem: Problem, schedule: PartialSchedule, orders: Indices, operation: int) -> int:
    return int(orders[schedule.slot[problem.machine[operation]]] == operation)
