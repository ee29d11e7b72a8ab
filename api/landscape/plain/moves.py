"""Kernels that evaluate a genome and move in its neighbourhood."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.partial_schedule import (
    PartialSchedule,
    append_next,
    clear,
    cost,
    follow_orders,
)
from shoplab.heuristics.job_shop.papers.problem import Indices, Population, Problem
from shoplab.landscape.neighbourhoods import ADJACENT, INSERT, is_move
from shoplab.models.kernels.arrays import copy_into, move_item
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE, Ints


class Terrain(NamedTuple):
    """One thread's view of a landscape. A move goes from one slot to another in its sequence."""

    problem: Problem
    schedule: PartialSchedule
    is_job_order: bool  # a genome is one order of the jobs, and not the order of each machine
    neighbourhood: int
    begin: Ints  # (items,) the first slot of each slot's sequence
    end: Ints  # (items,) the slot after its last
    longest: int  # the length of the longest sequence
    slot_of: Ints  # (items,) scratch
    critical: NDArray[np.bool_]  # (items,) scratch: whether the arc to the next slot is critical
    random: RandomState
    stop_flag: Ints


@subroutine
def evaluate(terrain: Terrain, genome: Indices) -> int:
    """Build the left-shifted schedule and return its value; NO_VALUE if there is none."""
    problem, schedule = terrain.problem, terrain.schedule
    if not terrain.is_job_order:
        return follow_orders(problem, schedule, genome)
    clear(problem, schedule)
    for job in genome:
        for _ in range(problem.first[job], problem.first[job + 1]):
            append_next(problem, schedule, job)
    return cost(problem, schedule)


@kernel
def evaluate_each(terrain: Terrain, population: Population, orders: Indices) -> None:
    """Set the members' values. `orders` gets the machine orders of as many as it has rows."""
    for member in range(len(population.values)):
        population.values[member] = evaluate(terrain, population.genomes[member])
        if member < len(orders):
            copy_into(orders[member], terrain.schedule.orders)


@inlined
def targets(terrain: Terrain, origin: int) -> tuple[int, int]:
    """The range of slots that holds every move from `origin`; see `is_move`."""
    begin = terrain.begin[origin] if terrain.neighbourhood == INSERT else origin + 1
    end = origin + 2 if terrain.neighbourhood == ADJACENT else terrain.end[origin]
    return begin, min(end, terrain.end[origin])


@inlined
def apply(terrain: Terrain, genome: Indices, origin: int, target: int) -> None:
    """Make a move. The move from `target` to `origin` undoes it."""
    if terrain.neighbourhood == INSERT:
        move_item(genome, origin, target)
    else:
        genome[origin], genome[target] = genome[target], genome[origin]


@subroutine
def try_move(terrain: Terrain, genome: Indices, origin: int, target: int) -> int:
    """The value of a neighbour, leaving the genome as it is."""
    apply(terrain, genome, origin, target)
    value = evaluate(terrain, genome)
    apply(terrain, genome, target, origin)
    return value


@subroutine
def random_move(terrain: Terrain) -> tuple[int, int]:
    """Any move, each as likely as the others, feasible or not. There must be one."""
    width = 1 if terrain.neighbourhood == ADJACENT else terrain.longest
    while True:
        origin = random_below(terrain.random, len(terrain.begin))
        begin, end = targets(terrain, origin)
        target = begin + random_below(terrain.random, width)
        if target < end and is_move(origin, target):
            return origin, target


@kernel
def walk(terrain: Terrain, genome: Indices, values: Ints) -> None:
    """Step to a random feasible neighbour, once for each of the values, which it writes."""
    step = 0
    while step < len(values) and not halted(terrain.stop_flag):
        origin, target = random_move(terrain)
        values[step] = try_move(terrain, genome, origin, target)
        if values[step] < NO_VALUE:
            apply(terrain, genome, origin, target)
            step += 1


@kernel
def drift(terrain: Terrain, genome: Indices, value: int, attempts: int) -> None:
    """Wander on a plateau: try random moves, and make those that keep the value."""
    for _ in range(attempts):
        if halted(terrain.stop_flag):
            break
        origin, target = random_move(terrain)
        if try_move(terrain, genome, origin, target) == value:
            apply(terrain, genome, origin, target)


@kernel
def count_neighbours(terrain: Terrain, genome: Indices, counts: Ints) -> None:
    """Add the better, equal, worse and infeasible neighbours to the four counts."""
    value = evaluate(terrain, genome)
    for origin in range(len(genome)):
        begin, end = targets(terrain, origin)
        for target in range(begin, end):
            if halted(terrain.stop_flag):
                return
            if is_move(origin, target):
                other = try_move(terrain, genome, origin, target)
                counts[int(other >= value) + int(other > value) + int(other == NO_VALUE)] += 1


@kernel
def relink(terrain: Terrain, genome: Indices, goal: Indices) -> bool:
    """Exchange neighbours towards the goal, never above the first value. Whether it got there."""
    level, rank = evaluate(terrain, genome), terrain.slot_of
    for slot in range(len(goal)):
        rank[goal[slot]] = slot
    moved = blocked = True
    while moved:
        moved = blocked = False
        for slot in range(len(genome) - 1):
            if halted(terrain.stop_flag):
                return False
            if rank[genome[slot]] > rank[genome[slot + 1]]:
                if try_move(terrain, genome, slot, slot + 1) <= level:
                    apply(terrain, genome, slot, slot + 1)
                    moved = True
                else:
                    blocked = True
    return not blocked
