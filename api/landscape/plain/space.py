"""A genome is the order of each machine in a job shop, and else the order of the jobs."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from shoplab.heuristics.job_shop.papers.partial_schedule import new_partial_schedule, starts_of
from shoplab.heuristics.job_shop.papers.problem import (
    Indices,
    Layout,
    Population,
    empty_population,
    machine_orders,
    problem_of,
)
from shoplab.heuristics.job_shop.papers.repair import Repair
from shoplab.landscape.neighbourhoods import ADJACENT
from shoplab.landscape.plain.descent import descend
from shoplab.landscape.plain.moves import (
    Terrain,
    count_neighbours,
    drift,
    evaluate_each,
    relink,
    walk,
)
from shoplab.landscape.space import Moves, Space
from shoplab.landscape.tasks import Task, lone_task
from shoplab.models import timing
from shoplab.models.instance import Instance
from shoplab.models.problem import Shop
from shoplab.models.schedule import Schedule
from shoplab.models.ticks import NO_VALUE, Ints


class PlainSpace(Space):
    def __init__(self, instance: Instance) -> None:
        posed = instance.posed_for(instance.objective)
        self.instance, self._ticks, self.problem = instance, posed.ticks, problem_of(posed)
        self.is_job_order = instance.shop is not Shop.JOB_SHOP
        self.layout, self.bounds = self.problem.layout, self.problem.bounds
        if self.is_job_order:
            jobs = len(self.problem.release)
            self.layout = Layout(np.arange(jobs, dtype=np.uint32), np.array([0, jobs], np.uint32))
        self.lengths = np.diff(self.layout.bounds).astype(np.int64)
        self._end = np.repeat(np.cumsum(self.lengths), self.lengths)
        self._begin = self._end - np.repeat(self.lengths, self.lengths)

    @property
    def has_neighbours(self) -> bool:
        sequence = 0 if self.is_job_order else self.problem.machine.astype(np.int64)
        return len(np.unique(sequence * self.items + self.layout.job)) > len(self.lengths)

    def moves(self, task: Task, neighbourhood: str = "adjacent") -> Moves:
        terrain = self._terrain(task, self.require_neighbourhood(neighbourhood))
        kernels = descend, walk, drift, count_neighbours, relink
        return Moves._make(partial(kernel, terrain) for kernel in kernels)

    def random(self, size: int, task: Task, *, repaired: bool = False) -> Population:
        population = empty_population(size, self.items)
        if self.is_job_order:
            population.genomes[:] = self.layout.job
            task.rng.permuted(population.genomes, axis=1, out=population.genomes)
            self.repairer(task)(population)
        else:
            Repair(self.problem, task.random, task.stop_flag).randomise(population)
            if repaired:
                for begin, end in pairwise(self.layout.bounds.tolist()):
                    orders = population.genomes[:, begin:end]
                    task.rng.permuted(orders, axis=1, out=orders)
                self.repairer(task)(population)
        return population

    def repairer(self, task: Task) -> Callable[[Population], None]:
        if self.is_job_order:
            return partial(evaluate_each, self._terrain(task), orders=np.empty((0, 0), np.uint32))
        return Repair(self.problem, task.random, task.stop_flag)

    def decode(self, genomes: Indices) -> Population:
        decoded = empty_population(len(genomes), len(self.problem.job))
        terrain = self._terrain(lone_task())
        evaluate_each(terrain, Population(genomes, decoded.values), decoded.genomes)
        return decoded

    def timed(self, genome: Indices) -> tuple[Ints, None]:
        orders = self.decode(genome[None]).genomes[0] if self.is_job_order else genome
        return starts_of(self._ticks, self.problem, orders), None

    def genome(self, starts: Ints, options: Ints | None = None) -> Indices:
        """Where machines disagree on a job order, it is some order."""
        ticks = self._ticks
        if not self.is_job_order:
            return machine_orders(self.problem, starts[ticks.duration > 0])
        order = timing.job_order_of_starts(ticks, starts)
        rank = np.zeros(self.instance.n_jobs, np.int64)
        rank[order] = np.arange(len(order))
        return np.argsort(rank[ticks.work > 0]).astype(np.uint32)

    def is_point(self, schedule: Schedule) -> bool:
        """A schedule that its own orders give back is valid."""
        starts = np.array(schedule.start_ticks)
        if starts.dtype != np.int64 or schedule.machine_positions is not None:
            return False
        genome = self.genome(starts)
        feasible = self.decode(genome[None]).values[0] < NO_VALUE
        return bool(feasible) and np.array_equal(self.timed(genome)[0], starts)

    def _terrain(self, task: Task, neighbourhood: int = ADJACENT) -> Terrain:
        return Terrain(
            problem=self.problem,
            schedule=new_partial_schedule(self.problem),
            is_job_order=self.is_job_order,
            neighbourhood=neighbourhood,
            begin=self._begin,
            end=self._end,
            longest=int(self.lengths.max()),
            slot_of=np.zeros(self.items, np.int64),
            critical=np.zeros(self.items, np.bool_),
            random=task.random,
            stop_flag=task.stop_flag,
        )
