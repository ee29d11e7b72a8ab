"""Good schedules that are kept apart, shared by all threads."""

import math
import threading

import numpy as np

from shoplab.models.kernels.compiling import kernel
from shoplab.models.plant import Plant
from shoplab.models.running.incumbent import Solution
from shoplab.models.ticks import Ints

_PATIENCE = 20  # generations without a new best


class Population:
    def __init__(self, capacity: int) -> None:
        self.members: list[Solution] = []
        self._capacity = capacity
        self._spread = 0.0  # the mean distance between the founders
        self._idle_births = 0
        self._lock = threading.Lock()

    @property
    def is_full(self) -> bool:
        return len(self.members) == self._capacity

    @property
    def is_spent(self) -> bool:
        return self._idle_births >= _PATIENCE * self._capacity

    def cross(self, plant: Plant, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """Start times and options in which each job follows one of two parents."""
        one, other = (self.members[index] for index in rng.permutation(self._capacity)[:2])
        assert one.options is not None
        assert other.options is not None
        follows_one = (rng.random(len(plant.release)) < 0.5)[plant.job]
        starts = np.where(follows_one, one.starts, other.starts)
        if len(plant.predecessors):
            _follow_predecessors(plant, np.argsort(plant.job_rank), starts)
        return starts, np.where(follows_one, one.options, other.options)

    def admit(self, newcomer: Solution, separation: float) -> None:
        """A newcomer must beat all members that are too near to it or, with none, the worst.

        `separation` is a share of the founders' mean distance.
        """
        with self._lock:
            values = [member.value for member in self.members]
            distances = np.array([_distance(newcomer, member) for member in self.members])
            is_best = all(newcomer.value < value for value in values)
            self._idle_births = 0 if is_best else self._idle_births + 1
            if not self.is_full:
                self._spread += distances.sum() / math.comb(self._capacity, 2)
                self.members.append(newcomer)
                return
            too_near = np.flatnonzero(distances <= separation * self._spread).tolist()
            rivals = too_near or [int(np.argmax(values))]
            if all(newcomer.value < values[rival] for rival in rivals):
                self.members[max(rivals, key=values.__getitem__)] = newcomer


@kernel
def _follow_predecessors(plant: Plant, jobs: Ints, starts: Ints) -> None:
    for job in jobs:
        for index in range(plant.predecessor_first[job], plant.predecessor_first[job + 1]):
            earliest = starts[plant.first[plant.predecessors[index] + 1] - 1]
            for operation in range(plant.first[job], plant.first[job + 1]):
                starts[operation] = max(starts[operation], earliest)


def _distance(one: Solution, other: Solution) -> float:
    return float(np.abs(one.starts - other.starts).mean())
