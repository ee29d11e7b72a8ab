"""The standard genetic algorithm on job matrices."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.papers import job_matrix
from shoplab.heuristics.job_shop.papers.evolution import Evolution, Genetic, best_of, fitting
from shoplab.heuristics.job_shop.papers.job_matrix import MatrixShape, cross, decode, mutate
from shoplab.heuristics.job_shop.papers.partial_schedule import (
    PartialSchedule,
    new_partial_schedule,
)
from shoplab.heuristics.job_shop.papers.problem import (
    Indices,
    Population,
    Problem,
    empty_population,
)
from shoplab.heuristics.roulette import build_wheel, spin
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_below, random_state, random_unit
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats


@dataclass(frozen=True, kw_only=True)
class Sga(Genetic):
    """Algorithm 1 of Brizuela and Sannomiya, "A Diversity Study in Genetic Algorithms for Job Shop
    Scheduling Problems" (1999): roulette wheel selection, one-point crossover and elitism.

    The paper leaves three things open, and these are a reading: fitness is the lead over the worst
    member; crossover cuts between two columns, and mutation exchanges two jobs of one column; one
    elite takes the place of a child. A warm start is kept, but no matrix is made of it.
    """

    population: int = parameter(201, "G: the members of a generation", low=2)
    crossover_rate: float = parameter(0.9, "Pc: the chance that a pair is crossed", high=1)
    mutation_rate: float = parameter(0.05, "Pm: the chance that a child is mutated", high=1)
    mutation_of: Literal["child", "column"] = parameter(
        "child", "Pm is the chance of one exchange in a child, or of one in each of its columns"
    )
    generations: int | None = parameter(1000, "generations after the first; none: no end")

    def begin(self, run: Run, problem: Problem) -> Evolution:
        return Generational(self, run, problem)


class MatrixOperators(NamedTuple):
    problem: Problem
    shape: MatrixShape
    schedule: PartialSchedule
    wheel: Floats  # (population,) scratch: cumulative fitness
    crossover_rate: float
    mutation_rate: float
    mutates_columns: bool
    random: RandomState


class Generational:
    """Each generation is the elite of the last one, and children of its mating pool."""

    by_roulette = True

    def __init__(self, method: Sga, run: Run, problem: Problem) -> None:
        size = run.details["population"] = fitting(method.population, problem)
        self.run = run
        self.operators = MatrixOperators(
            problem,
            job_matrix.matrix_shape(problem),
            new_partial_schedule(problem),
            np.empty(size),
            method.crossover_rate,
            method.mutation_rate,
            method.mutation_of == "column",
            random_state(run.seed),
        )
        self.members, self._spare = (empty_population(size, len(problem.job)) for _ in range(2))
        job_matrix.randomise(self.operators.shape, self.members.genomes, self.operators.random)
        self.members.values[:] = self.population().values
        run.count(evaluations=size)

    def mating_pool(self) -> Population:
        return self.members

    def advance(self) -> None:
        children, elite = self._spare, int(self.members.values.argmin())
        children.genomes[0] = self.members.genomes[elite]
        children.values[0] = self.members.values[elite]
        evaluations = _breed(self.operators, self.mating_pool(), children, self.by_roulette)
        self.run.count(evaluations=evaluations)
        self.members, self._spare = children, self.members

    def best(self) -> Population:
        return self._decoded(best_of(self.members).genomes)

    def population(self) -> Population:
        return self._decoded(self.members.genomes)

    def _decoded(self, matrices: Indices) -> Population:
        work, decoded = self.operators, empty_population(*matrices.shape)
        job_matrix.decode_each(work.problem, work.shape, matrices, work.schedule, decoded)
        return decoded


@kernel
def _breed(work: MatrixOperators, pool: Population, children: Population, by_roulette: bool) -> int:
    """Steps 2 to 4 of Algorithm 1, for all children but the first. Returns the evaluations."""
    size, evaluations = len(children.values), 0
    cuts = len(work.shape.columns) - 2
    build_wheel(work.wheel, pool.values)
    for first in range(1, size, 2):
        pair = range(first, min(first + 2, size))
        for child in pair:
            parent = (
                spin(work.wheel, work.random) if by_roulette else random_below(work.random, size)
            )
            copy_member(children, child, pool, parent)
        crossed = len(pair) == 2 and cuts > 0 and random_unit(work.random) < work.crossover_rate
        if crossed:
            cut = 1 + random_below(work.random, cuts)
            cross(work.shape, children.genomes[first], children.genomes[first + 1], cut)
        for child in pair:
            matrix = children.genomes[child]
            if _mutate_by_chance(work, matrix) or crossed:
                children.values[child] = decode(work.problem, work.shape, matrix, work.schedule)
                evaluations += 1
    return evaluations


@inlined
def _mutate_by_chance(work: MatrixOperators, matrix: Indices) -> bool:
    columns, mutated = len(work.shape.columns) - 1, False
    for draw in range(columns if work.mutates_columns else 1):
        if random_unit(work.random) < work.mutation_rate:
            column = draw if work.mutates_columns else random_below(work.random, columns)
            mutate(work.shape, matrix, column, work.random)
            mutated = True
    return mutated


@inlined
def copy_member(target: Population, place: int, source: Population, member: int) -> None:
    copy_into(target.genomes[place], source.genomes[member])
    target.values[place] = source.values[member]
