"""Kernels that time whole populations, and build active schedules (Giffler and Thompson)."""

from shoplab.heuristics.job_shop.papers.problem import Population
from shoplab.landscape.plant.terrain import (
    NOWHERE,
    Terrain,
    append,
    cost,
    evaluate,
    load,
    may_go_on,
    restart,
    sequence_of,
    span,
    store,
)
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import random_below
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import NO_VALUE


@kernel
def evaluate_each(terrain: Terrain, population: Population) -> None:
    """Set the members' costs. `terrain.start` is left with the last one's start times."""
    for member in range(len(population.values)):
        load(terrain, population.genomes[member])
        population.values[member] = evaluate(terrain)


@kernel
def make_active(terrain: Terrain, population: Population, at_random: bool) -> None:
    """Build each member anew on its machines. Its order, or else chance, settles conflicts."""
    for member in range(len(population.values)):
        genome = population.genomes[member]
        population.values[member] = NO_VALUE
        load(terrain, genome)
        for slot in range(len(genome)):
            terrain.rank[terrain.choices.item[genome[slot]]] = slot
        restart(terrain)
        for slot in range(len(genome)):
            if halted(terrain.stop_flag):
                return
            terrain.trail[slot] = _next_operation(terrain, at_random)
            append(terrain, terrain.trail[slot])
        store(terrain, genome)
        population.values[member] = cost(terrain)


@inlined
def _next_operation(terrain: Terrain, at_random: bool) -> int:
    """One of those that could start on its machine before the first possible end there."""
    candidates, count = terrain.pending, 0
    chosen, first_end = 0, NO_VALUE
    for job in range(len(terrain.plant.release)):
        if may_go_on(terrain, job):
            operation = candidates[count] = terrain.progress.upcoming[job]
            count += 1
            terrain.start[operation], end = span(terrain, operation)
            if end < first_end:
                chosen, first_end = operation, end
    sequence, rivals = sequence_of(terrain, chosen), 0
    for operation in candidates[: 0 if sequence == NOWHERE else count]:
        if sequence_of(terrain, operation) == sequence and terrain.start[operation] < first_end:
            rivals += 1
            if at_random:
                if not random_below(terrain.random, rivals):
                    chosen = operation
            elif terrain.rank[operation] < terrain.rank[chosen]:
                chosen = operation
    return chosen
