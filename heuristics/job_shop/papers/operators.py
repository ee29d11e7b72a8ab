"""Crossover and mutation that treat all of a job's operations alike.

Ikeda and Kobayashi cite both without describing them, so these are the standard forms. Their
results may be cyclic and need a repair.
"""

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.problem import Indices, Layout
from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below

JobSet = NDArray[np.bool_]


@subroutine
def jox(layout: Layout, kept: JobSet, mother: Indices, father: Indices, child: Indices) -> None:
    """Job-based order crossover: the kept jobs stay in the mother's slots on every machine, and
    the others fill the remaining slots in the father's order.

    Both parents have equally many others on each machine, so one pass serves all machines. It has
    no branches, since each would be a coin toss.
    """
    # The others gather at the child's front, and move back to their slots from the last one on.
    others = 0
    for item in father:
        child[np.uint32(others)] = item
        others += not kept[layout.job[item]]
    for slot in range(len(mother) - 1, -1, -1):
        item = mother[np.uint32(slot)]
        is_other = not kept[layout.job[item]]
        others -= is_other
        inherited = child[np.uint32(others)]
        child[np.uint32(slot)] = inherited if is_other else item


@subroutine
def shift_job(layout: Layout, genome: Indices, job: int, shift: int) -> None:
    """Move a job `shift` slots later, or earlier, on every machine, as far as there is room."""
    step = -1 if shift > 0 else 1
    for sequence in range(len(layout.bounds) - 1):
        items = genome[layout.bounds[sequence] : layout.bounds[sequence + 1]]
        wall = len(items) - 1 if shift > 0 else 0
        # From the wall on, so that a job's visits to one machine never pass each other.
        for slot in range(wall, wall + step * len(items), step):
            if layout.job[items[slot]] == job:
                target = min(slot + shift, wall) if shift > 0 else max(slot + shift, wall)
                move_item(items, slot, target)
                wall = target + step


@inlined
def mutate(layout: Layout, genome: Indices, random: RandomState) -> None:
    """Job-order mutation: a random job, shifted by a random distance in a random direction."""
    jobs = int(layout.job[-1]) + 1
    distance = 1 + random_below(random, max(jobs - 1, 1))
    direction = 2 * random_below(random, 2) - 1
    shift_job(layout, genome, random_below(random, jobs), direction * distance)


@kernel
def mutate_each(layout: Layout, genomes: Indices, random: RandomState) -> None:
    for member in range(len(genomes)):
        mutate(layout, genomes[member], random)
