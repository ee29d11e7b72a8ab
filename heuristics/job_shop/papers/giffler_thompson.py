"""Two rules that turn any machine orders, even cyclic ones, into a schedule that resembles them.

GT is from Giffler and Thompson, "Algorithms for Solving Production-Scheduling Problems" (1960).
GTb is from the appendix of Ikeda and Kobayashi, "GA Based on the UV-Structure Hypothesis and Its
Application to JSP" (2000). Both look at every open job in each step.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.papers.partial_schedule import (
    PartialSchedule,
    append_next,
    clear,
    cost,
    is_finished,
    new_partial_schedule,
    scratch,
)
from shoplab.heuristics.job_shop.papers.problem import Indices, Problem
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.random import RandomState, random_below
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE, Ints

_PHASE = 2**55  # above any time, so that phase * _PHASE + time sorts by phase first


class Builder(NamedTuple):
    """The open jobs are the first ones in `schedule.pending`."""

    problem: Problem
    schedule: PartialSchedule
    place: Indices  # (jobs,) where each open job stands in `schedule.pending`
    head: Indices  # (machines,) the slot, in the given orders, of the first unscheduled operation
    stop_flag: Ints


def new_builder(problem: Problem, stop_flag: Ints) -> Builder:
    schedule = new_partial_schedule(problem)
    place, head = scratch(len(problem.release), np.uint32), scratch(len(schedule.slot), np.uint32)
    return Builder(problem, schedule, place, head, stop_flag)


@subroutine
def gt(builder: Builder, orders: Indices) -> int:
    """Make `orders` active: each conflict goes to the operation that they put first."""
    open_jobs = _begin(builder)
    while open_jobs and not halted(builder.stop_flag):
        machine, end = _first_to_end(builder, open_jobs)
        for operation in orders[builder.head[machine] :]:
            job = builder.problem.job[operation]
            is_ready = builder.schedule.upcoming[job] == operation
            if is_ready & (builder.schedule.job_ready[job] < end):
                open_jobs = _execute(builder, job, open_jobs)
                break
        _advance_head(builder, orders, machine)
    return _finish(builder, orders, open_jobs)


@subroutine
def random_gt(builder: Builder, orders: Indices, random: RandomState) -> int:
    """Write a random active schedule to `orders`: each conflict is decided by a fair draw."""
    problem, schedule = builder.problem, builder.schedule
    open_jobs = _begin(builder)
    while open_jobs and not halted(builder.stop_flag):
        machine, end = _first_to_end(builder, open_jobs)
        chosen, rivals = schedule.pending[0], 0
        for job in schedule.pending[:open_jobs]:
            if problem.machine[schedule.upcoming[job]] == machine and schedule.job_ready[job] < end:
                rivals += 1
                if random_below(random, rivals) == 0:
                    chosen = job
        open_jobs = _execute(builder, chosen, open_jobs)
    return _finish(builder, orders, open_jobs)


@subroutine
def gtb(builder: Builder, orders: Indices) -> int:
    """Follow `orders`, but let an operation use a gap that its machine would leave idle."""
    problem, schedule = builder.problem, builder.schedule
    open_jobs = _begin(builder)
    while open_jobs and not halted(builder.stop_flag):
        chosen, least = schedule.pending[0], NO_VALUE
        for job in schedule.pending[:open_jobs]:
            key = _gtb_key(builder, orders, job)
            chosen, least = job if key < least else chosen, min(key, least)
        machine = problem.machine[schedule.upcoming[chosen]]
        open_jobs = _execute(builder, chosen, open_jobs)
        _advance_head(builder, orders, machine)
    return _finish(builder, orders, open_jobs)


@inlined
def _gtb_key(builder: Builder, orders: Indices, job: int) -> int:
    """The phase of GTb that would take the job's next operation, then its key in that phase.

    The paper needs the earliest start of a machine's first operation even where its job has not
    got there yet. That is read as the time at which the job would arrive if it never waited.
    """
    problem, schedule = builder.problem, builder.schedule
    operation = schedule.upcoming[job]
    machine = problem.machine[operation]
    free = schedule.machine_ready[machine]
    start = max(schedule.job_ready[job], free)
    end = start + problem.duration[operation]
    first = orders[builder.head[machine]]
    owner = problem.job[first]
    to_go = problem.work_before[first] - problem.work_before[schedule.upcoming[owner]]
    in_turn = _PHASE if start == free else 3 * _PHASE + end
    out_of_turn = (
        2 * _PHASE + start if end <= schedule.job_ready[owner] + to_go else 4 * _PHASE + end
    )
    return in_turn if first == operation else out_of_turn


@inlined
def _first_to_end(builder: Builder, open_jobs: int) -> tuple[int, int]:
    """The machine and the end of the operation that could end first."""
    problem, schedule = builder.problem, builder.schedule
    first_machine, first_end = problem.machine[0], NO_VALUE
    for job in schedule.pending[:open_jobs]:
        operation = schedule.upcoming[job]
        machine = problem.machine[operation]
        start = max(schedule.job_ready[job], schedule.machine_ready[machine])
        end = start + problem.duration[operation]
        first_machine = machine if end < first_end else first_machine
        first_end = min(end, first_end)
    return first_machine, first_end


@inlined
def _advance_head(builder: Builder, orders: Indices, machine: int) -> None:
    problem, head = builder.problem, builder.head
    while head[machine] < problem.bounds[machine + 1]:
        operation = orders[head[machine]]
        if operation >= builder.schedule.upcoming[problem.job[operation]]:
            break
        head[machine] += 1


@inlined
def _begin(builder: Builder) -> int:
    clear(builder.problem, builder.schedule)
    copy_into(builder.head, builder.schedule.slot)
    for job in range(len(builder.place)):
        builder.schedule.pending[job] = builder.place[job] = job
    return len(builder.place)


@inlined
def _execute(builder: Builder, job: int, open_jobs: int) -> int:
    """Schedule the job's next operation, and say how many jobs stay open."""
    append_next(builder.problem, builder.schedule, job)
    if is_finished(builder.problem, builder.schedule, job):
        open_jobs -= 1
        last, place = builder.schedule.pending[open_jobs], builder.place[job]
        builder.schedule.pending[place], builder.place[last] = last, place
    return open_jobs


@inlined
def _finish(builder: Builder, orders: Indices, open_jobs: int) -> int:
    if open_jobs:
        return NO_VALUE
    copy_into(orders, builder.schedule.orders)
    return cost(builder.problem, builder.schedule)
