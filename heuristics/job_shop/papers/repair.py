"""Draws and repairs whole populations of machine orders, with GT, GTb and the LR method."""

from shoplab.heuristics.job_shop.papers.giffler_thompson import (
    Builder,
    gt,
    gtb,
    new_builder,
    random_gt,
)
from shoplab.heuristics.job_shop.papers.problem import (
    Indices,
    Population,
    Problem,
    reversed_problem,
)
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Ints

GTB_RATE = 0.5


class Repair:
    """One thread's means to make machine orders feasible and to evaluate them.

    The LR method is read as two passes, in random order: one from the start, and one from the end,
    on the reversed problem. So a schedule is left- or right-active. Only a makespan can be
    reversed. Each pass is by GTb with the chance `gtb_rate`, and else by GT.
    """

    def __init__(
        self,
        problem: Problem,
        random: RandomState,
        stop_flag: Ints,
        gtb_rate: float = GTB_RATE,
        lr: bool = True,
    ) -> None:
        left = new_builder(problem, stop_flag)
        self._builders = left, left._replace(problem=reversed_problem(problem))
        self._passes = 2 if lr and problem.is_makespan else 1
        self._gtb_rate, self._random = gtb_rate, random

    def __call__(self, population: Population) -> None:
        _repair(self._builders, population, self._passes, self._gtb_rate, self._random)

    def randomise(self, population: Population) -> None:
        """Fill the population with random active schedules."""
        _randomise(self._builders[0], population, self._random)


@kernel
def _repair(
    builders: tuple[Builder, Builder],
    population: Population,
    passes: int,
    gtb_rate: float,
    random: RandomState,
) -> None:
    for member in range(len(population.values)):
        orders, first_side = population.genomes[member], random_below(random, passes)
        for turn in range(passes):
            side = first_side ^ turn
            if side:
                _reverse(orders)
            if random_unit(random) < gtb_rate:
                population.values[member] = gtb(builders[side], orders)
            else:
                population.values[member] = gt(builders[side], orders)
            if side:
                _reverse(orders)


@kernel
def _randomise(builder: Builder, population: Population, random: RandomState) -> None:
    for member in range(len(population.values)):
        population.values[member] = random_gt(builder, population.genomes[member], random)


@inlined
def _reverse(orders: Indices) -> None:
    """Turn orders of a problem into those of its reversed problem, or back."""
    last = len(orders) - 1
    for slot in range(last // 2 + 1):
        orders[slot], orders[last - slot] = last - orders[last - slot], last - orders[slot]
