"""The Innately Split Model: groups that begin in small areas and never mate with each other."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.papers.ccm import FamilyModel, admit_warm_start
from shoplab.heuristics.job_shop.papers.diversity import positions
from shoplab.heuristics.job_shop.papers.evolution import Evolution, best_of, fitting
from shoplab.heuristics.job_shop.papers.families import random_pairs
from shoplab.heuristics.job_shop.papers.operators import mutate_each
from shoplab.heuristics.job_shop.papers.problem import (
    Indices,
    Population,
    Problem,
    empty_population,
)
from shoplab.models.kernels.random import random_state
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints


@dataclass(frozen=True, kw_only=True)
class Ism(FamilyModel):
    """Ikeda and Kobayashi, "GA Based on the UV-Structure Hypothesis and Its Application to JSP"
    (2000), sections 5 and 6.

    A group begins as mutants of one random schedule and evolves by CCM, in parallel with the
    others. The paper gives no numbers for its two rules that replace a group, so `same_area` and
    `patience` are a reading. `Result.details["replaced"]` counts the uses of each rule.
    """

    groups: int = parameter(40, "G: the groups", low=1, high=1000)
    group_size: int = parameter(30, "N: the members of a group", low=2)
    same_area: float = parameter(
        0.15,
        "of two groups whose best members are nearer than this share of the mean I2 distance "
        "between the first groups, the worse is replaced; 0: never",
        high=1,
    )
    patience: int | None = parameter(
        15,
        "a group other than the best is replaced after this many generations without improvement; "
        "none: never",
        low=1,
    )

    def begin(self, run: Run, problem: Problem) -> Evolution:
        return _Split(self, run, problem)


def crowded(distances: Ints, values: Ints, radius: float) -> NDArray[np.bool_]:
    """Rule 4: the groups that are nearer than `radius` to a better one, or to an earlier equal."""
    rank = np.argsort(np.argsort(values, kind="stable"))
    return np.count_nonzero((distances < radius) & (rank < rank[:, None]), axis=1) > 0


def stagnant(idle_for: Ints, values: Ints, patience: int | None) -> NDArray[np.bool_]:
    """Rule 5: the groups that stand still at a bad value. Of equally best ones, one may stay."""
    return (idle_for >= (patience or NO_VALUE)) & (np.arange(len(values)) != values.argmin())


class _Split:
    def __init__(self, method: Ism, run: Run, problem: Problem) -> None:
        self._method, self._run, self._problem = method, run, problem
        self._rng = np.random.default_rng(run.seed)
        size = fitting(method.group_size, problem)
        count = fitting(method.groups * size, problem) // size
        self._members = empty_population(count * size, len(problem.job))
        self._groups = [
            self._members.part(slice(group * size, (group + 1) * size)) for group in range(count)
        ]
        self._tools = [method.tools(run, problem, worker) for worker in range(run.workers)[:count]]
        self._random = random_state(run.seed, run.workers)
        self._idle_for = np.zeros(count, np.int64)
        run.details.update(population=count * size, replaced={"same_area": 0, "stagnant": 0})
        for group in self._groups:
            self._found(group)
        admit_warm_start(run, problem, self._members)
        # Weeding can cost a group its best member, so groups are judged by the best they have had.
        self._records = self._best_values()
        self._radius = method.same_area * self._distances().sum() / max(count * (count - 1), 1)

    def advance(self) -> None:
        self._replace_groups()
        pairs = [random_pairs(len(group.values), self._rng) for group in self._groups]
        self._run.together(
            *(partial(self._alternate, worker, pairs) for worker in range(len(self._tools)))
        )
        values = self._best_values()
        self._idle_for = np.where(values < self._records, 0, self._idle_for + 1)
        self._records = np.minimum(self._records, values)

    def best(self) -> Population:
        return best_of(self._members)

    def population(self) -> Population:
        return self._members

    def _alternate(self, worker: int, pairs: list[Ints]) -> None:
        _, breeder = self._tools[worker]
        for group in range(worker, len(self._groups), len(self._tools)):
            evaluations = breeder.alternate(self._groups[group], pairs[group], self._run.stop_flag)
            self._run.count(evaluations=evaluations)

    def _found(self, group: Population) -> None:
        """Fill a group with schedules that are one mutation away from a random one."""
        repair, _ = self._tools[0]
        repair.randomise(group.part(slice(1)))
        group.genomes[1:] = group.genomes[0]
        mutate_each(self._problem.layout, group.genomes, self._random)
        repair(group)
        self._run.count(evaluations=1 + int(np.count_nonzero(group.values < NO_VALUE)))

    def _replace_groups(self) -> None:
        replaced = self._run.details["replaced"]
        same_area = crowded(self._distances(), self._records, self._radius)
        still = stagnant(self._idle_for, self._records, self._method.patience) & ~same_area
        replaced["same_area"] += int(same_area.sum())
        replaced["stagnant"] += int(still.sum())
        for group in np.flatnonzero(same_area | still):
            self._found(self._groups[group])
            self._idle_for[group], self._records[group] = 0, self._groups[group].values.min()

    def _best_values(self) -> Ints:
        return self._members.values.reshape(len(self._groups), -1).min(axis=1)

    def _distances(self) -> Ints:
        """The I2 distance between the best members of every two groups."""
        leaders: Indices = np.concatenate([best_of(group).genomes for group in self._groups])
        places = positions(self._problem.bounds, leaders).astype(np.int32)
        return np.array([np.abs(places - row).sum(axis=1) for row in places])
