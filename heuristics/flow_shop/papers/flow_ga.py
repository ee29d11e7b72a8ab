"""The standard genetic algorithm that the flow shop tabu searches are compared with."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.convergence import iterate, starting_order
from shoplab.heuristics.flow_shop.evaluation import FlowShop, flow_shop_of, order_cost
from shoplab.heuristics.roulette import build_wheel, spin
from shoplab.models.kernels.arrays import copy_into, fill, move_item
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import (
    RandomState,
    random_below,
    random_state,
    random_unit,
    shuffle,
)
from shoplab.models.kernels.stopping import halted
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Floats, Ints

_MOST_GENES = 2**23  # in one generation; a population that needs more is made smaller
_UNKNOWN = NO_VALUE  # the value of an order that has changed


@dataclass(frozen=True, kw_only=True)
class FlowGa(Method):
    """A generational genetic algorithm on job orders.

    The settings are from Tian, Sannomiya and Xu, "A Tabu Search with a New Neighborhood Search
    Technique Applied to Flow Shop Scheduling Problems" (2000), which names no operators. These
    are a reading: random first orders, roulette on the lead over the worst member, one elite,
    two-point order crossover, and a mutation that shifts one job.
    """

    population: int = parameter(200, "P: the orders in a generation", low=2)
    crossover_rate: float = parameter(0.5, "Pc: the chance that a pair is crossed", high=1)
    mutation_rate: float = parameter(0.01, "Pm: the chance that an order is mutated", high=1)
    generations: int = parameter(25_000, "the generations, with the random first one", low=1)

    def search(self, run: Run) -> None:
        jobs = run.instance.n_jobs
        size = min(self.population, _MOST_GENES // jobs)
        elite = starting_order(run, np.random.default_rng(run.seed).permutation(jobs))
        run.details["population"] = size
        evolution = _Evolution(
            shop=flow_shop_of(run.instance),
            orders=np.empty((2, size, jobs), np.int64),
            values=np.empty((2, size), np.int64),
            elite=elite,
            elite_value=np.array([run.best_value]),
            generation=np.zeros(1, np.int64),
            wheel=np.empty(size),
            inside=np.empty(jobs, np.bool_),
            front=np.empty(run.instance.n_machines, np.int64),
            crossover_rate=self.crossover_rate,
            mutation_rate=self.mutation_rate,
            random=random_state(run.seed),
        )
        advance = partial(_evolve, evolution, run.goal, run.stop_flag)
        iterate(run, advance, elite, steps=size * run.instance.n_operations, limit=self.generations)


class _Evolution(NamedTuple):
    shop: FlowShop
    orders: Ints  # (2, population, jobs) even and odd generations
    values: Ints  # (2, population)
    elite: Ints  # (jobs,) the best order so far
    elite_value: Ints  # (1,)
    generation: Ints  # (1,)
    wheel: Floats  # (population,) cumulative fitness
    inside: NDArray[np.bool_]  # (jobs,) scratch
    front: Ints  # (machines,) scratch
    crossover_rate: float
    mutation_rate: float
    random: RandomState


@kernel
def _evolve(evolution: _Evolution, goal: int, stop_flag: Ints, history: Ints) -> tuple[int, int]:
    done = evaluations = 0
    while done < len(history) and evolution.elite_value[0] > goal and not halted(stop_flag):
        side = evolution.generation[0] % 2
        orders, values = evolution.orders[side], evolution.values[side]
        if evolution.generation[0]:
            _breed(
                evolution, evolution.orders[1 - side], evolution.values[1 - side], orders, values
            )
        else:
            _randomise(evolution, orders, values)
        copy_into(orders[0], evolution.elite)
        values[0] = evolution.elite_value[0]
        evaluations += _evaluate_changed(evolution, orders, values, stop_flag)
        evolution.generation[0] += 1
        history[done] = evolution.elite_value[0]
        done += 1
    return done, evaluations


@inlined
def _randomise(evolution: _Evolution, orders: Ints, values: Ints) -> None:
    for member in range(len(orders)):
        copy_into(orders[member], evolution.elite)
        shuffle(evolution.random, orders[member])
    fill(values, _UNKNOWN)


@inlined
def _breed(
    evolution: _Evolution, parents: Ints, parent_values: Ints, children: Ints, values: Ints
) -> None:
    random, (size, jobs) = evolution.random, parents.shape
    build_wheel(evolution.wheel, parent_values)
    for pair in range(0, size, 2):
        mother, father = spin(evolution.wheel, random), spin(evolution.wheel, random)
        crossed = random_unit(random) < evolution.crossover_rate
        cut, other_cut = random_below(random, jobs + 1), random_below(random, jobs + 1)
        cuts = min(cut, other_cut), max(cut, other_cut)
        for child in range(pair, min(pair + 2, size)):
            copy_into(children[child], parents[mother])
            values[child] = parent_values[mother]
            if crossed:
                reorder_between(children[child], parents[father], cuts, evolution.inside)
                values[child] = _UNKNOWN
            if random_unit(random) < evolution.mutation_rate:
                move_item(children[child], random_below(random, jobs), random_below(random, jobs))
                values[child] = _UNKNOWN
            mother, father = father, mother


@inlined
def _evaluate_changed(evolution: _Evolution, orders: Ints, values: Ints, stop_flag: Ints) -> int:
    evaluations = 0
    for member in range(len(orders)):
        if values[member] == _UNKNOWN and not halted(stop_flag):
            values[member] = order_cost(evolution.shop, orders[member], evolution.front)
            evaluations += 1
            if values[member] < evolution.elite_value[0]:
                copy_into(evolution.elite, orders[member])
                evolution.elite_value[0] = values[member]
    return evaluations


@subroutine
def reorder_between(
    child: Ints, father: Ints, cuts: tuple[int, int], inside: NDArray[np.bool_]
) -> None:
    """Two-point order crossover: the jobs between the cuts take the order they have in `father`."""
    position, end = cuts
    fill(inside, False)
    for job in child[position:end]:
        inside[job] = True
    for job in father:
        if position == end:
            break
        child[position] = job  # overwritten unless it belongs here: a branch would be mispredicted
        position += int(inside[job])
