"""An instance as the genetic kernels read it, and the schedules that they pass around."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.shop import shop_of
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.ticks import Ints

# Unsigned, because numba then leaves out the test for a negative index.
Indices = NDArray[np.uint32]


class Layout(NamedTuple):
    """A genome is several sequences laid end to end, such as the order of each machine."""

    job: Indices  # (items,) the job that each item belongs to
    bounds: Indices  # (sequences + 1,) sequence s fills the slots bounds[s] to bounds[s + 1] - 1


class Problem(NamedTuple):
    """Operations of positive duration, numbered job by job, with their jobs and machines only."""

    first: Indices  # (jobs + 1,) job j owns the operations first[j] to first[j + 1] - 1
    job: Indices  # (operations,)
    machine: Indices  # (operations,)
    bounds: Indices  # (machines + 1,) as in `Layout`
    duration: Ints  # (operations,)
    work_before: Ints  # (operations,) the total duration of all operations of lower number
    release: Ints  # (jobs,)
    due: Ints  # (jobs,) a makespan is the greatest lateness, so there these are 0
    weight: Ints  # (jobs,)
    is_makespan: bool
    base_cost: int  # of the jobs without work

    @property
    def layout(self) -> Layout:
        """That of machine orders."""
        return Layout(self.job, self.bounds)


class Population(NamedTuple):
    genomes: Indices  # (members, items)
    values: Ints  # (members,) NO_VALUE where the run stopped before a member was evaluated

    def part(self, members: slice | int | Ints) -> "Population":
        return Population(self.genomes[members], self.values[members])


def empty_population(members: int, items: int) -> Population:
    return Population(np.zeros((members, items), np.uint32), np.zeros(members, np.int64))


def problem_of(instance: Instance) -> Problem:
    """The problem of an instance that has work."""
    ticks, shop = instance.ticks, shop_of(instance.ticks)
    working, is_makespan = ticks.work > 0, instance.objective is Objective.MAKESPAN
    if is_makespan:
        base_cost = ticks.release[~working].max(initial=0)
    else:
        base_cost = (ticks.weight * np.maximum(ticks.release - ticks.due, 0))[~working].sum()
    machine = shop.machine - shop.n_jobs
    return Problem(
        first=bounds_of(shop.job),
        job=shop.job.astype(np.uint32),
        machine=machine.astype(np.uint32),
        bounds=bounds_of(machine),
        duration=shop.duration,
        work_before=np.cumsum(shop.duration) - shop.duration,
        release=ticks.release[working],
        due=np.where(is_makespan, 0, ticks.due[working]),
        weight=ticks.weight[working],
        is_makespan=is_makespan,
        base_cost=int(base_cost),
    )


def reversed_problem(problem: Problem) -> Problem:
    """A makespan problem with time running backwards, and everything numbered from the other end.

    Machine orders read backwards are orders of this problem, and have the same makespan.
    """
    job, machine = (numbers.max() - numbers[::-1] for numbers in (problem.job, problem.machine))
    duration = problem.duration[::-1].copy()
    return problem._replace(
        first=bounds_of(job),
        job=job,
        machine=machine,
        bounds=bounds_of(machine),
        duration=duration,
        work_before=np.cumsum(duration) - duration,
        release=-problem.due[::-1],
        due=-problem.release[::-1],
    )


def machine_orders(problem: Problem, starts: Ints) -> Indices:
    """The genome of a schedule, given the starts of the problem's operations."""
    return np.lexsort((starts, problem.machine)).astype(np.uint32)


def bounds_of(owner: NDArray[np.integer]) -> Indices:
    """Where each owner's items begin and end, once they are sorted by owner."""
    return np.concatenate([[0], np.cumsum(np.bincount(owner))]).astype(np.uint32)
