"""Good schedules that are kept apart, shared by all threads."""

import math
import threading

import numpy as np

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

    def cross(self, job: Ints, rng: np.random.Generator) -> Ints:
        """Start times in which each job follows one of two parents. `job` is each operation's."""
        one, other = (self.members[index] for index in rng.permutation(self._capacity)[:2])
        follows_one = rng.random(job[-1] + 1) < 0.5
        return np.where(follows_one[job], one.starts, other.starts)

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


def _distance(one: Solution, other: Solution) -> float:
    return float(np.abs(one.starts - other.starts).mean())
