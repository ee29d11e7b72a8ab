"""Good schedules that keep their distance from each other (Constantino and Segura, 2022)."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Graph, slack_centres
from shoplab.models.ticks import Ints

_FIRST_SPACING = 0.5  # as a share of the median distance between the first members
_LAST_SPACING = 3  # that of one swap is 2
_CONVERGED_AT = 0.95
_SUITORS = 3
_APART = np.iinfo(np.int64).max


class Member(NamedTuple):
    makespan: int
    times: Ints  # (operations,) sorting by them gives the schedule
    places: Ints  # (operations,) in the machine orders, laid end to end
    options: Ints | None = None  # (operations,) in a shop with alternatives
    work: float = 0  # less of it decides between equal makespans


def member_of(graph: Graph, makespan: int) -> Member:
    times = slack_centres(graph) + makespan
    places = np.empty_like(times)
    places[np.lexsort((graph.rank, graph.sentinel))] = np.arange(len(places))
    return Member(makespan, times, places)


class Population:
    """The distance of two members is how far their operations' places differ, in total.

    Members must keep a spacing that shrinks to nothing as the budget is spent. So the search is
    broad at first, and converges just as it ends, however long it is.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.members: list[Member] = []
        self._distance = np.full((size + 1, size + 1), _APART)
        self._first_spacing = 0.0

    @property
    def full(self) -> bool:
        return len(self.members) == self.size

    def parents(self, rng: np.random.Generator) -> tuple[Member, Member]:
        """Any member, and the nearest of a few others: a child of distant ones is seldom good."""
        one, *suitors = rng.permutation(self.size)[: 1 + _SUITORS]
        return self.members[one], self.members[min(suitors, key=self._distance[one].__getitem__)]

    def admit(self, newcomer: Member, progress: float) -> None:
        """Add a member. If that is one too many, drop the worse of a close pair, or the worst."""
        count = len(self.members)
        distances = [np.abs(newcomer.places - member.places).sum() for member in self.members]
        self._distance[count, :count] = self._distance[:count, count] = distances
        self.members.append(newcomer)
        if self.full:
            pairs = self._distance[np.triu_indices(self.size, 1)]
            self._first_spacing = _FIRST_SPACING * float(np.median(pairs))
        elif count == self.size:
            self._drop(self._least_useful(progress))

    def _least_useful(self, progress: float) -> int:
        spacing = max(self._first_spacing * (1 - progress / _CONVERGED_AT), _LAST_SPACING)
        closest = divmod(int(self._distance.argmin()), self.size + 1)
        candidates = closest if self._distance[closest] < spacing else range(self.size + 1)
        members = self.members
        # Among equals the newcomer, which is last, stays: the search drifts across plateaus.
        return max(candidates, key=lambda index: (members[index].makespan, members[index].work))

    def _drop(self, index: int) -> None:
        self.members[index] = self.members[-1]
        self.members.pop()
        self._distance[index] = self._distance[-1]
        self._distance[:, index] = self._distance[:, -1]
        self._distance[index, index] = _APART
