"""Random schedules and local optima."""

from typing import Unpack

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.descent import descend
from shoplab.landscape.moves import Neighbourhood
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.space import Space
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.models.instance import Instance

_GENES_A_TASK = 2**14


def random_schedules(
    instance: Instance, size: int = 1000, *, repaired: bool = False, **effort: Unpack[Effort]
) -> Sample:
    """Random active schedules of a job shop (Giffler and Thompson), or else random job orders.

    `repaired` schedules are random machine orders, made feasible by the LR method. They are better.
    """
    space, crew = Space(instance), Crew(**effort)
    size, batch = space.require_size("size", size), max(_GENES_A_TASK // instance.n_operations, 1)

    def draw(task: Task) -> Indices:
        return space.random(min(batch, size - task.number * batch), task, repaired=repaired).genomes

    return Sample(space, np.concatenate(crew.gather(draw, -(-size // batch), "a random schedule")))


def local_optima(
    source: Instance | Schedules,
    size: int = 300,
    neighbourhood: Neighbourhood = "insert",
    **effort: Unpack[Effort],
) -> Sample:
    """Descend from `size` random schedules of an instance, or from each of the given schedules.

    A move changes the order of one machine in a job shop, and else the order of the jobs:
    "adjacent" exchanges two neighbours, "swap" any two, and "insert" takes one elsewhere. No
    neighbour of a local optimum is better. Repeats are kept, since they show the size of a basin.
    """
    if isinstance(source, Instance):
        starts, space = None, Space(source)
        count = space.require_size("size", size)
    else:
        starts = as_sample(source)
        space, count = starts.space, len(starts)

    def find(task: Task) -> Indices:
        genomes = space.random(1, task).genomes if starts is None else starts.genomes[[task.number]]
        if not task.stop_flag[0]:
            descend(space.terrain(task, neighbourhood), genomes[0])
        return genomes

    return Sample(space, np.concatenate(Crew(**effort).gather(find, count, "a local optimum")))
