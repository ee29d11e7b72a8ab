"""Random schedules, local optima, and the results of any method."""

from typing import Unpack

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.searches import AnyMethod, search_of
from shoplab.landscape.short_runs import SHORT_RUNS
from shoplab.landscape.space import space_of
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.models.instance import Instance

_GENES_PER_TASK = 2**14


def random_schedules(
    instance: Instance, size: int = 1000, *, repaired: bool = False, **effort: Unpack[Effort]
) -> Sample:
    """Random active schedules of a job shop (Giffler and Thompson), or else random job orders.

    `repaired` schedules are random machine orders, made feasible by the LR method. They are better.
    """
    space, crew = space_of(instance), Crew(**effort)
    size, batch = space.require_size("size", size), max(_GENES_PER_TASK // instance.n_operations, 1)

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
    "adjacent" exchanges two neighbours, "swap" any two, and "insert" takes one elsewhere. Each
    also takes an operation to any place on another of its machines; "reassign" does only that. No
    neighbour of a local optimum is better. Repeats are kept, since they show the size of a basin.
    """
    if isinstance(source, Instance):
        starts, space = None, space_of(source)
        count = space.require_size("size", size)
    else:
        starts = as_sample(source)
        space, count = starts.space, len(starts)

    def find(task: Task) -> Indices:
        genomes = space.random(1, task).genomes if starts is None else starts.genomes[[task.number]]
        if not task.stop_flag[0]:
            space.moves(task, neighbourhood).descend(genomes[0])
        return genomes

    return Sample(space, np.concatenate(Crew(**effort).gather(find, count, "a local optimum")))


def method_schedules(
    instance: Instance,
    method: AnyMethod = SHORT_RUNS,
    size: int = 100,
    *,
    max_iterations: int | None = None,
    time_per_run: float | None = None,
    **effort: Unpack[Effort],
) -> Sample:
    """The results of `size` runs of a method, each on one core and with a seed of its own.

    `method` is a name, a parameter object, or a function or program as in `bench`. One that
    improves a schedule begins with a random one. A run ends after `max_iterations` or
    `time_per_run` seconds; without either, after 0.1 s. The default, "short-runs", is the shop's
    usual search, for a number of iterations that suits the instance.
    """
    space, crew = space_of(instance), Crew(**effort)
    search = search_of(space, method, max_iterations, time_per_run)

    def run(task: Task) -> Indices | None:
        # A user's first run is made however late it is, so its start must be complete.
        drawing = task._replace(stop_flag=np.zeros(1, np.int64)) if search.is_users else task
        start = space.random(1, drawing).genomes[0]
        return None if drawing.stop_flag[0] else search.run(start, task)

    ends = search.gather(crew, run, space.require_size("size", size), "a run")
    return Sample(space, np.array(ends))
