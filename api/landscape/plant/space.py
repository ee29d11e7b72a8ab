"""A genome lists the options of the free operations in a feasible order, or is a job order."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from shoplab.heuristics.job_shop.papers.partial_schedule import scratch
from shoplab.heuristics.job_shop.papers.problem import (
    Indices,
    Layout,
    Population,
    bounds_of,
    empty_population,
)
from shoplab.landscape.neighbourhoods import ADJACENT
from shoplab.landscape.plant.building import evaluate_each, make_active
from shoplab.landscape.plant.descent import descend
from shoplab.landscape.plant.distances import compared_operations, is_compared
from shoplab.landscape.plant.moves import count_neighbours, drift, relink, walk
from shoplab.landscape.plant.terrain import NOWHERE, Choices, Orders, Progress, Terrain
from shoplab.landscape.space import Moves, Space
from shoplab.landscape.tasks import Task, lone_task
from shoplab.models import timing
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.objectives import worst_value
from shoplab.models.plant import FREE
from shoplab.models.problem import Rule, Shop
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.ticks import NO_VALUE, Ints


class PlantSpace(Space):
    def __init__(self, instance: Instance) -> None:
        self.instance, plant = instance, instance.plant
        self.tie_range = _tie_range(instance)
        self._is_job_order = instance.shop is not Shop.JOB_SHOP and not instance.precedences
        self._is_free = plant.frozen_option == FREE
        if self._is_job_order:  # a job without work is complete at the same time in any order
            self._is_free &= (np.bincount(plant.job, plant.option_duration) > 0)[plant.job]
        if not self._is_free.any():
            raise InputError("there is nothing but frozen work, so the instance has no landscape")
        self._choices = choices = self._list_choices()
        self._opening, self._fixed_starts = self._fixed_work()
        self.lengths = np.diff(choices.begin, append=(choices.sequence != NOWHERE).sum())
        self._items = np.unique(choices.item[choices.free])
        job = choices.item if self._is_job_order else plant.job[choices.item]
        self.layout = Layout(job.astype(np.uint32), np.array([0, len(self._items)], np.uint32))

        counts = is_compared(plant)
        self._number = np.where(counts, np.cumsum(counts) - 1, -1)
        idle = instance.n_machines + plant.option_operation
        self._queue = np.where(plant.option_duration > 0, plant.option_machine, idle)
        self.bounds = bounds_of(np.unique(plant.option_machine[counts], return_inverse=True)[1])

    @cached_property
    def has_neighbours(self) -> bool:
        if self._can_reassign:
            return True
        plant, counts = self.instance.plant, np.zeros(4, np.int64)
        genome = self._items.astype(np.uint32)
        if not self._is_job_order:
            order = self._items[np.argsort(plant.job_rank[plant.job[self._items]], kind="stable")]
            genome = plant.default_options[order].astype(np.uint32)
        count_neighbours(self._terrain(lone_task()), genome, counts, 1)
        return bool(counts[:-1].any())

    def moves(self, task: Task, neighbourhood: str = "adjacent") -> Moves:
        terrain = self._terrain(task, self.require_neighbourhood(neighbourhood))
        kernels = descend, walk, drift, partial(count_neighbours, enough=NO_VALUE), relink
        return Moves._make(partial(kernel, terrain) for kernel in kernels)

    def random(self, size: int, task: Task, *, repaired: bool = False) -> Population:
        population, terrain = empty_population(size, self.items), self._terrain(task)
        if self._is_job_order:
            population.genomes[:] = self._items
            task.rng.permuted(population.genomes, axis=1, out=population.genomes)
            evaluate_each(terrain, population)
            return population
        if repaired:
            self.instance.require_only((), "repaired=True", objectives=())
        first, items = self.instance.plant.option_first, self._items
        population.genomes[:] = task.rng.integers(
            first[items], first[items + 1], (size, len(items))
        )
        make_active(terrain, population, True)
        return population

    def repairer(self, task: Task) -> Callable[[Population], None]:
        if self._is_job_order:
            return partial(evaluate_each, self._terrain(task))
        return partial(make_active, self._terrain(task), at_random=False)

    def decode(self, genomes: Indices) -> Population:
        costs = np.zeros(len(genomes), np.int64)
        evaluate_each(self._terrain(lone_task()), Population(genomes, costs))
        options = self._options_in_order(genomes)
        by_machine = np.argsort(self._queue[options], axis=1, kind="stable")
        numbers = self._number[np.take_along_axis(options, by_machine, axis=1)]
        width = compared_operations(self.instance.plant)
        return Population(numbers[numbers >= 0].reshape(-1, width).astype(np.uint32), costs)

    def timed(self, genome: Indices) -> tuple[Ints, Ints]:
        terrain = self._terrain(lone_task())
        evaluate_each(terrain, Population(genome[None], np.zeros(1, np.int64)))
        return np.where(self._is_free, terrain.start, self._fixed_starts), terrain.orders.chosen

    def genome(self, starts: Ints, options: Ints | None) -> Indices:
        plant = self.instance.plant
        if self._is_job_order:
            jobs = np.array(timing.job_order_under_rules(plant, starts))
            return jobs[self._is_free[plant.first[jobs]]].astype(np.uint32)
        order = plant.order_by_start(starts)
        chosen = plant.default_options if options is None else options
        return chosen[order[self._is_free[order]]].astype(np.uint32)

    def _list_choices(self) -> Choices:
        plant = self.instance.plant
        if self._is_job_order:
            item, is_free = np.arange(self.instance.n_jobs), self._is_free[plant.last]
            sequence = np.where(is_free, 0, NOWHERE)
        else:
            item = plant.option_operation
            is_free = self._is_free[item]
            sequence = np.where(
                is_free & (plant.option_duration > 0), plant.option_machine, NOWHERE
            )
        room = np.bincount(sequence[sequence != NOWHERE], minlength=1)
        longest = max(int(room.max()), 1)
        return Choices(np.flatnonzero(is_free), item, sequence, np.cumsum(room) - room, longest)

    def _fixed_work(self) -> tuple[Progress, Ints]:
        """The state after the operations that are not free, and their starts."""
        plant = self.instance.plant
        fixed = PartialSchedule(plant, self.instance.working_times)
        fixed.append_frozen()
        for operation in np.flatnonzero(~self._is_free & (plant.frozen_option == FREE)).tolist():
            fixed.append(operation, operation)
        left = np.add.reduceat(self._is_free.astype(np.int64), plant.first[:-1])
        waiter = np.repeat(np.arange(len(left)), np.diff(plant.predecessor_first))
        opening = Progress(
            upcoming=plant.first[1:] - left,
            awaited=np.bincount(waiter[left[plant.predecessors] > 0], minlength=len(left)),
            job_ready=np.maximum(fixed.job_ready, np.where(left, plant.until, 0)),
            machine_free=np.array(fixed.machine_free),
            machine_row=np.array(fixed.machine_row),
        )
        return opening, np.array([start or 0 for start in fixed.starts])

    def _options_in_order(self, genomes: Indices) -> Ints:
        """For each genome, the options of the frozen work and then of the free operations."""
        plant, options = self.instance.plant, genomes.astype(np.int64)
        if self._is_job_order:
            steps = self.instance.n_operations // self.instance.n_jobs
            options = options[..., None] * steps + np.arange(steps)
            options = options.reshape(len(genomes), self.items * steps)
        frozen = plant.frozen_option[plant.order_by_start(plant.frozen_start)]
        return np.hstack([np.tile(frozen[frozen != FREE], (len(genomes), 1)), options])

    def _terrain(self, task: Task, neighbourhood: int = ADJACENT) -> Terrain:
        instance, plant, choices = self.instance, self.instance.plant, self._choices
        operations = instance.n_operations

        def zeros(size: int) -> Ints:
            return scratch(size, np.int64)

        return Terrain(
            plant=plant,
            first=instance.criterion,
            second=instance.criterion_of(instance.then) if instance.then else instance.criterion,
            tie_range=self.tie_range,
            is_job_order=self._is_job_order,
            has_setups=Rule.SETUPS in instance.rules,
            neighbourhood=neighbourhood,
            choices=choices,
            opening=self._opening,
            progress=Progress._make(map(np.copy, self._opening)),
            orders=Orders(
                slots=zeros(len(choices.free)),
                length=zeros(len(choices.begin)),
                chosen=plant.default_options,
                place=zeros(operations),
            ),
            trail=zeros(int(self._is_free.sum())),
            done=zeros(len(choices.begin)),
            pending=zeros(instance.n_jobs + operations + len(plant.successors)),
            ready=zeros(operations),
            start=zeros(operations),
            rank=zeros(operations),
            critical=np.zeros(operations, np.bool_),
            random=task.random,
            stop_flag=task.stop_flag,
        )


def _tie_range(instance: Instance) -> int:
    """More than any value of the second objective."""
    if instance.then is None:
        return 1
    first, second = (
        2 * int(worst_value(instance.criterion_of(objective), instance.horizon)) + 1  # for rounding
        for objective in (instance.objective, instance.then)
    )
    if first * second >= NO_VALUE:
        raise UnsupportedError(
            f"a landscape does not support {Rule.THEN} where values may be this large; "
            "study each objective by itself"
        )
    return second
