"""Good schedules that keep their distance from each other (Constantino and Segura, 2022)."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import Graph, Nodes
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_below
from shoplab.models.ticks import Floats, Ints

_FIRST_SPACING = 0.5  # as a share of the median distance between the first members
_LAST_SPACING = 3  # that of one swap is 2
_CONVERGED_AT = 0.95  # of the budget; the rest polishes the best region
_SUITORS = 3  # more make children nearer to their parents: better, but less varied


class Member(NamedTuple):
    makespan: int
    times: Ints  # (operations,) sorting by them gives the schedule
    places: Ints  # the distance of two members is how far these differ, in total
    options: Nodes | None = None  # (operations,) in a shop with alternatives
    work: float = 0.0  # less of it decides between equal makespans


@kernel
def describe(graph: Graph, times: Ints, places: Ints, makespan: int) -> None:
    """The places are those of the operations in the machine orders, laid end to end."""
    write_times(graph, makespan, times)
    place = 0
    for sentinel in range(len(times), len(graph.duration)):
        operation = graph.after.machine[sentinel]
        while operation < len(times) and graph.sentinel[operation] == sentinel:
            places[operation] = place
            operation, place = graph.after.machine[operation], place + 1


@inlined
def write_times(graph: Graph, makespan: int, times: Ints) -> None:
    """Each operation's earliest start plus its latest end: see `slack_centres`."""
    for operation in range(len(times)):
        times[operation] = makespan + graph.before.length[operation] - graph.after.length[operation]


class Population:
    """Members must keep a spacing that shrinks to nothing as the budget is spent.

    So the search is broad at first, and converges just as it ends, however long it is.
    """

    def __init__(self, size: int) -> None:
        self.size = size
        self.members: list[Member] = []
        # The last row of each array is for a newcomer.
        self._places = np.zeros((size + 1, 0), np.int64)
        self._distance = np.zeros((size + 1, size + 1), np.int64)
        self._makespan, self._work = np.zeros(size + 1, np.int64), np.zeros(size + 1)
        self._rows, self._first_spacing = np.arange(size), 0.0

    @property
    def full(self) -> bool:
        return len(self.members) == self.size

    def parents(self, random: RandomState) -> tuple[Member, Member]:
        """Any member, and the nearest of a few others: a child of distant ones is seldom good."""
        one, other = _choose_parents(self._distance, self._rows, random)
        return self.members[one], self.members[other]

    def admit(self, newcomer: Member, progress: float) -> None:
        """Add a member. If that is one too many, drop the worse of a close pair, or the worst."""
        members, row = self.members, len(self.members)
        if not members:
            self._places = np.zeros((self.size + 1, len(newcomer.places)), np.int64)
        members.append(newcomer)
        self._makespan[row], self._work[row] = newcomer.makespan, newcomer.work
        spacing = float(max(self._first_spacing * (1 - progress / _CONVERGED_AT), _LAST_SPACING))
        arrays = self._places, self._distance, self._makespan, self._work
        dropped = _admit(*arrays, row, newcomer.places, spacing)
        if row == self.size:
            members[dropped] = newcomer
            members.pop()
        elif self.full:
            pairs = self._distance[np.triu_indices(self.size, 1)]
            self._first_spacing = _FIRST_SPACING * float(np.median(pairs))


@kernel
def _choose_parents(distance: Ints, rows: Ints, random: RandomState) -> tuple[int, int]:
    nearest = 1
    for drawn in range(min(1 + _SUITORS, len(rows))):
        index = drawn + random_below(random, len(rows) - drawn)
        rows[drawn], rows[index] = rows[index], rows[drawn]
        if drawn and distance[rows[0], rows[drawn]] < distance[rows[0], rows[nearest]]:
            nearest = drawn
    return rows[0], rows[nearest]


@kernel
def _admit(
    places: Ints, distance: Ints, makespan: Ints, work: Floats, row: int, new: Ints, spacing: float
) -> int:
    """Enter a newcomer. From the last row, it moves to that of the least useful member.

    Returns the row in which it ends.
    """
    for other in range(row):
        total, old = 0, places[other]
        for index in range(len(new)):
            total += abs(new[index] - old[index])
        distance[row, other] = distance[other, row] = total
    final = _least_useful(distance, makespan, work, spacing) if row == len(places) - 1 else row
    copy_into(places[final], new)
    makespan[final], work[final] = makespan[row], work[row]
    for other in range(row):
        distance[final, other] = distance[other, final] = distance[row, other] * (other != final)
    return final


@inlined
def _least_useful(distance: Ints, makespan: Ints, work: Floats, spacing: float) -> int:
    # Among equals the newcomer, which is last, stays: the search drifts across plateaus.
    one, other, worst = 0, 1, 0
    for row in range(len(makespan)):
        worst = row if (makespan[row], work[row]) > (makespan[worst], work[worst]) else worst
        for column in range(row + 1, len(makespan)):
            if distance[row, column] < distance[one, other]:
                one, other = row, column
    if distance[one, other] >= spacing:
        return worst
    return other if (makespan[other], work[other]) > (makespan[one], work[one]) else one
