"""What the genetic methods share: the loop over generations, and its records."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Protocol

from shoplab.heuristics.dispatching.rules import default_rule
from shoplab.heuristics.job_shop.papers.diversity import diversity, positions, successors
from shoplab.heuristics.job_shop.papers.partial_schedule import starts_of
from shoplab.heuristics.job_shop.papers.problem import Population, Problem, problem_of
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run

_MOST_GENES = 2**23  # in one population
_SLOW_BUILD = 2**26  # operations x jobs, from which one schedule takes a good part of a second
_TRAITS = {"successor": successors, "position": positions}


class Evolution(Protocol):
    """A population under way. It counts its own evaluations, and stops at the run's flag."""

    def advance(self) -> None:
        """Breed one generation."""

    def best(self) -> Population:
        """The best member alone, as machine orders."""

    def population(self) -> Population:
        """All members, as machine orders, valid until the next generation."""


@dataclass(frozen=True, kw_only=True)
class Genetic(Method):
    """An iteration is a generation. `Result.details` gets "population", its size; "convergence",
    a [generation, value] for each gain; and "diversity", a list of [generation, Div]."""

    generations: int | None = parameter(None, "generations after the first; none: no end")
    diversity_interval: int = parameter(10, "generations between two records of Div", low=1)
    diversity_of: Literal["successor", "position"] = parameter(
        "successor", "what Div compares of each operation"
    )

    @abstractmethod
    def begin(self, run: Run, problem: Problem) -> Evolution:
        """Make the first generation."""

    def search(self, run: Run) -> None:
        if not run.instance.ticks.duration.any():
            default_rule(run.instance).search(run)
            return
        for _ in self.evolve(run, problem_of(run.instance)):
            pass

    def evolve(self, run: Run, problem: Problem) -> Iterator[Evolution]:
        """The search, pausing after each complete generation."""
        run.details.update(convergence=[], diversity=[])
        if run.best is None and len(problem.job) * len(problem.release) > _SLOW_BUILD:
            default_rule(run.instance).search(run)  # an answer, should time end before the first
        evolution, generation = self.begin(run, problem), 0
        while True:
            is_complete = not run.stop_flag[0]
            _offer(run, problem, evolution.best(), generation)
            if is_complete:
                if generation % self.diversity_interval == 0:
                    traits = _TRAITS[self.diversity_of](
                        problem.bounds, evolution.population().genomes
                    )
                    run.details["diversity"].append([generation, diversity(traits)])
                run.count(iterations=generation > 0)
                yield evolution
            if generation == self.generations or not run.proceed():
                return
            evolution.advance()
            generation += 1


def fitting(members: int, problem: Problem) -> int:
    """This many members, or as many as fit in memory for a very large problem."""
    return min(members, _MOST_GENES // len(problem.job))


def best_of(population: Population) -> Population:
    member = int(population.values.argmin())
    return population.part(slice(member, member + 1))


def _offer(run: Run, problem: Problem, best: Population, generation: int) -> None:
    value = int(best.values[0])
    if value < run.best_value:
        run.offer(starts_of(run.instance.ticks, problem, best.genomes[0]), value)
        run.details["convergence"].append([generation, run.instance.to_value(value)])
