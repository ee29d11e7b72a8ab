"""CCM: one population, in which every pair may mate."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from shoplab.heuristics.job_shop.papers.evolution import Evolution, Genetic, best_of, fitting
from shoplab.heuristics.job_shop.papers.families import Breeder, random_pairs
from shoplab.heuristics.job_shop.papers.problem import (
    Population,
    Problem,
    empty_population,
    machine_orders,
)
from shoplab.heuristics.job_shop.papers.repair import GTB_RATE, Repair
from shoplab.models.kernels.random import random_state
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints


@dataclass(frozen=True, kw_only=True)
class FamilyModel(Genetic):
    """The operators that CCM and ISM have in common."""

    children: int = parameter(20, "the children of a pair", low=2, high=10_000)
    gtb_rate: float = parameter(GTB_RATE, "the chance that a repair is by GTb, not GT", high=1)
    lr: bool = parameter(True, "repair each child from both ends")
    weeding: bool = parameter(True, "a pair of equal makespans has mutants instead of children")
    elitist: bool = parameter(False, "such a pair stays if its mutants are worse")

    def tools(self, run: Run, problem: Problem, worker: int) -> tuple[Repair, Breeder]:
        random = random_state(run.seed, worker)
        repair = Repair(problem, random, run.stop_flag, self.gtb_rate, self.lr)
        children = fitting(self.children, problem)
        return repair, Breeder(
            problem.layout, repair, random, children, weeding=self.weeding, elitist=self.elitist
        )


@dataclass(frozen=True, kw_only=True)
class Ccm(FamilyModel):
    """Ono and Kobayashi's alternation model, as Ikeda and Kobayashi compare ISM with it.

    Their paper, "GA Based on the UV-Structure Hypothesis and Its Application to JSP" (2000), does
    not describe it, so this is a reading. In a generation the members form random pairs; each
    pair has children by JOX, and each parent gives way to the best child that kept its jobs in
    place, unless that child is worse. A pair of equal makespans is weeded out: each parent gives
    way to the best of its mutants, even a worse one.
    """

    population: int = parameter(1200, "the members: as many as ISM has in all groups", low=2)

    def begin(self, run: Run, problem: Problem) -> Evolution:
        return _Mixed(self, run, problem)


def admit_warm_start(run: Run, problem: Problem, population: Population) -> None:
    """Make the run's schedule, if it has one, the first member."""
    if best := run.best:
        starts = best.starts[run.instance.ticks.duration > 0]
        population.genomes[0], population.values[0] = machine_orders(problem, starts), best.value


class _Mixed:
    def __init__(self, method: Ccm, run: Run, problem: Problem) -> None:
        self._run, self._rng = run, np.random.default_rng(run.seed)
        size = run.details["population"] = fitting(method.population, problem)
        tools = [
            method.tools(run, problem, worker) for worker in range(min(run.workers, size // 2))
        ]
        self._breeders = [breeder for _, breeder in tools]
        self._members = empty_population(size, len(problem.job))
        tools[0][0].randomise(self._members)
        run.count(evaluations=int(np.count_nonzero(self._members.values < NO_VALUE)))
        admit_warm_start(run, problem, self._members)

    def advance(self) -> None:
        pairs = random_pairs(len(self._members.values), self._rng)
        shares = zip(self._breeders, np.array_split(pairs, len(self._breeders)), strict=True)
        self._run.together(*(partial(self._alternate, *share) for share in shares))

    def _alternate(self, breeder: Breeder, pairs: Ints) -> None:
        self._run.count(evaluations=breeder.alternate(self._members, pairs, self._run.stop_flag))

    def best(self) -> Population:
        return best_of(self._members)

    def population(self) -> Population:
        return self._members
