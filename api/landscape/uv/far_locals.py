"""Finds far-locals: local optima that are nearly as good as the optimum, and far from it."""

from itertools import islice
from typing import Unpack

import numpy as np

from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.distances import Distance, between, diversity, require_distance
from shoplab.landscape.sample import Sample, Schedules, as_sample
from shoplab.landscape.tasks import Crew, Effort, Task
from shoplab.landscape.uv.populations import POPULATION, alternate
from shoplab.models.support.arguments import require_amount, require_whole


def far_locals(
    optima: Schedules,
    runs: int = 20,
    distance: Distance = "i2",
    *,
    generations: int = 40,
    far: float = 0.4,
    **effort: Unpack[Effort],
) -> Sample:
    """The far-locals at which short runs of elitist CCM end, the best first. There may be none.

    Each is worse than the optima, has no better neighbour by insertion, and is far from every
    optimum: at least `far` times the mean distance between random schedules.
    """
    reference, crew = as_sample(optima), Crew(**effort)
    space = reference.space
    require_whole("generations", generations, minimum=0)
    require_distance(distance)
    require_amount("far", far)

    def converge(task: Task) -> tuple[Indices, Indices]:
        population = space.random(POPULATION, task)
        first = population.genomes.copy()
        for _ in islice(alternate(space, population, task, elitist=True), generations + 1):
            pass
        best = population.genomes[population.values.argmin()]
        if not task.stop_flag[0]:
            space.moves(task, "insert").descend(best)
        return first, best

    outcomes = crew.gather(converge, space.require_size("runs", runs), "a run of a population")
    radius = far * diversity(Sample(space, outcomes[0][0]), distance, normalised=False)
    ends = Sample(space, np.array([best for _, best in outcomes])).distinct()
    is_far = between(ends, reference, distance).min(axis=1) >= radius
    found = ends[is_far & (ends.decoded.values > reference.decoded.values.min())]
    return found[np.argsort(found.decoded.values, kind="stable")]
