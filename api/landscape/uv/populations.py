"""The generations of a population method, as samples."""

from collections.abc import Iterator
from itertools import islice

from shoplab import methods
from shoplab.heuristics.job_shop.papers.evolution import Genetic
from shoplab.heuristics.job_shop.papers.families import Breeder, random_pairs
from shoplab.heuristics.job_shop.papers.problem import Population, problem_of
from shoplab.landscape.sample import Sample
from shoplab.landscape.space import Space, space_of
from shoplab.landscape.tasks import Task, lone_task
from shoplab.models.errors import UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.running.budget import Budget
from shoplab.models.running.method import Method
from shoplab.models.running.run import Run
from shoplab.models.support.arguments import require_whole

# The paper's settings for its experiments on valleys.
POPULATION, CHILDREN, GENERATIONS = 30, 20, 200


def evolve(
    instance: Instance,
    method: str | Method | None = None,
    generations: int = GENERATIONS,
    *,
    seed: int = 0,
) -> Iterator[Sample]:
    """The first population of a method, and that after each generation.

    `method` is sga, dos1, dos2, ccm or ism, by name or as a parameter object. Without one, it is
    CCM with 30 members, which here works for every shop, rule and objective.
    """
    space, count = space_of(instance), require_whole("generations", generations, minimum=0) + 1
    require_whole("seed", seed, minimum=0)
    if method is None:
        task = lone_task(seed, "a population")
        populations = alternate(space, space.random(POPULATION, task), task)
    else:
        row = methods.find(method)
        parameters = row.parameters() if isinstance(method, str) else method
        if not isinstance(parameters, Genetic):
            raise UnsupportedError(
                f"{row.name} does not show its population; sga, dos1, dos2, ccm and ism do. "
                "census takes the generations of any other method as lists of schedules"
            )
        row.require_support(instance)
        run = Run(instance, Budget(None), seed, workers=1)
        states = parameters.evolve(run, problem_of(instance))
        populations = (state.population() for state in states)
    return (Sample(space, population.genomes.copy()) for population in islice(populations, count))


def alternate(
    space: Space, population: Population, task: Task, *, elitist: bool = False
) -> Iterator[Population]:
    """Evolve a population by CCM, in place, and yield it before each generation."""
    breeder = Breeder(space.layout, space.repairer(task), task.random, CHILDREN, elitist=elitist)
    while not task.stop_flag[0]:
        yield population
        breeder.alternate(
            population, random_pairs(len(population.values), task.rng), task.stop_flag
        )
