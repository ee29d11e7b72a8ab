"""Diversity-oriented selection: the mating pool comes from bubbles around random members."""

from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.papers.evolution import Evolution, fitting
from shoplab.heuristics.job_shop.papers.job_matrix import decode, make_neighbour
from shoplab.heuristics.job_shop.papers.problem import Population, Problem, empty_population
from shoplab.heuristics.job_shop.papers.sga import Generational, MatrixOperators, Sga, copy_member
from shoplab.heuristics.roulette import build_wheel, spin
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import random_below
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats, Ints


@dataclass(frozen=True, kw_only=True)
class Dos1(Sga):
    """Method A (Algorithms 2 and 4) of Brizuela and Sannomiya, "A Diversity Study in Genetic
    Algorithms for Job Shop Scheduling Problems" (1999). Parents leave the pool by roulette.

    The pool of G is drawn with replacement: at the paper's settings, M x N is less than G.
    """

    samples: int = parameter(40, "N: the members that get a neighbourhood", low=1)
    neighbourhood_size: int = parameter(5, "M: the size of a neighbourhood, with its member", low=1)

    by_roulette: ClassVar[bool] = True

    def begin(self, run: Run, problem: Problem) -> Evolution:
        return _BubbleModel(self, run, problem)


@dataclass(frozen=True, kw_only=True)
class Dos2(Dos1):
    """Method B (Algorithm 3) of the same paper: as `Dos1`, but parents leave the pool at random."""

    by_roulette: ClassVar[bool] = False


class _Bubbles(NamedTuple):
    neighbours: Population  # N x M members, bubble by bubble
    wheel: Floats  # (M,)
    survivors: Ints  # (N x M,) the neighbours that each bubble's roulette chose


class _BubbleModel(Generational):
    def __init__(self, method: Dos1, run: Run, problem: Problem) -> None:
        super().__init__(method, run, problem)
        self.by_roulette = method.by_roulette
        size = fitting(method.neighbourhood_size, problem)
        count = fitting(method.samples * size, problem) // size
        neighbours = empty_population(count * size, len(problem.job))
        self._bubbles = _Bubbles(neighbours, np.empty(size), np.empty(count * size, np.int64))
        self._evaluations = count * (size - 1)
        self._pool = empty_population(*self.members.genomes.shape)

    def mating_pool(self) -> Population:
        _fill_pool(self.operators, self.members, self._bubbles, self._pool)
        self.run.count(evaluations=self._evaluations)
        return self._pool


@kernel
def _fill_pool(
    work: MatrixOperators, members: Population, bubbles: _Bubbles, pool: Population
) -> None:
    """Steps 1 to 6 of Algorithms 2 and 3."""
    neighbours, wheel, survivors = bubbles
    size = len(wheel)
    for first in range(0, len(survivors), size):
        centre = random_below(work.random, len(members.values))
        for place in range(first, first + size):
            copy_member(neighbours, place, members, centre)
            if place > first:
                matrix = neighbours.genomes[place]
                make_neighbour(work.shape, matrix, place - first)
                neighbours.values[place] = decode(work.problem, work.shape, matrix, work.schedule)
        build_wheel(wheel, neighbours.values[first : first + size])
        for place in range(first, first + size):
            survivors[place] = first + spin(wheel, work.random)
    for place in range(len(pool.values)):
        copy_member(pool, place, neighbours, survivors[random_below(work.random, len(survivors))])
