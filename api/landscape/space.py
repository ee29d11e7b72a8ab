"""The points of an instance's landscape: machine orders in a job shop, and else job orders."""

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
from shoplab.landscape.moves import NEIGHBOURHOODS, Terrain, evaluate_each
from shoplab.landscape.tasks import Task, new_task
from shoplab.models import timing
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, require_instance
from shoplab.models.problem import Shop
from shoplab.models.support.arguments import require_whole
from shoplab.models.ticks import Ints

_MOST_GENES = 2**27  # in one sample


class Space:
    def __init__(self, instance: Instance) -> None:
        require_instance(instance)
        if not instance.ticks.duration.any():
            raise InputError("every duration is 0, so the instance has no landscape")
        self.instance = instance
        self.problem = problem_of(instance)
        self.is_job_order = instance.shop is not Shop.JOB_SHOP
        self.layout = self.problem.layout
        if self.is_job_order:
            jobs = len(self.problem.release)
            self.layout = Layout(np.arange(jobs, dtype=np.uint32), np.array([0, jobs], np.uint32))
        self.items = len(self.layout.job)
        self.lengths = np.diff(self.layout.bounds).astype(np.int64)  # of the sequences
        self._end = np.repeat(np.cumsum(self.lengths), self.lengths)
        self._begin = self._end - np.repeat(self.lengths, self.lengths)

    def require_size(self, name: str, size: int, minimum: int = 1) -> int:
        """A number of schedules that can be held at once."""
        if require_whole(name, size, minimum) > (most := _MOST_GENES // len(self.problem.job)):
            raise InputError(f"{name} is {size}; at most {most:,} schedules of this size are held")
        return int(size)

    @property
    def has_neighbours(self) -> bool:
        """Whether two jobs share a sequence. Then every schedule has a feasible neighbour."""
        sequence = 0 if self.is_job_order else self.problem.machine.astype(np.int64)
        return len(np.unique(sequence * self.items + self.layout.job)) > len(self.lengths)

    def require_neighbours(self) -> None:
        if not self.has_neighbours:
            raise InputError("no two jobs share a machine, so there is only one schedule")

    def terrain(self, task: Task | None = None, neighbourhood: str = "adjacent") -> Terrain:
        if neighbourhood not in NEIGHBOURHOODS:
            expected = ", ".join(NEIGHBOURHOODS)
            raise InputError(f"the neighbourhood is {neighbourhood!r}; expected one of {expected}")
        task = task or new_task(0, 0, np.zeros(1, np.int64), "")
        return Terrain(
            problem=self.problem,
            schedule=new_partial_schedule(self.problem),
            is_job_order=self.is_job_order,
            neighbourhood=NEIGHBOURHOODS.index(neighbourhood),
            begin=self._begin,
            end=self._end,
            longest=int(self.lengths.max()),
            slot_of=np.zeros(self.items, np.int64),
            critical=np.zeros(self.items, np.bool_),
            random=task.random,
            stop_flag=task.stop_flag,
        )

    def random(self, size: int, task: Task, *, repaired: bool = False) -> Population:
        """Random active or repaired schedules of a job shop, or random job orders."""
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
        """A function that makes any genomes feasible, and sets their values."""
        if self.is_job_order:
            return partial(evaluate_each, self.terrain(task), orders=np.empty((0, 0), np.uint32))
        return Repair(self.problem, task.random, task.stop_flag)

    def decode(self, genomes: Indices) -> Population:
        """The machine orders and the values of genomes."""
        decoded = empty_population(len(genomes), len(self.problem.job))
        evaluate_each(self.terrain(), Population(genomes, decoded.values), decoded.genomes)
        return decoded

    def starts(self, orders: Indices) -> Ints:
        return starts_of(self.instance.ticks, self.problem, orders)

    def genome(self, starts: Ints) -> Indices:
        """The genome of a schedule. Where machines disagree on a job order, some order."""
        ticks = self.instance.ticks
        if not self.is_job_order:
            return machine_orders(self.problem, starts[ticks.duration > 0])
        order = timing.job_order_of_starts(ticks, starts)
        rank = np.zeros(self.instance.n_jobs, np.int64)
        rank[order] = np.arange(len(order))
        return np.argsort(rank[ticks.work > 0]).astype(np.uint32)
