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
    def __init__(self, capacity: int, operations: int) -> None:
        self.capacity = capacity
        self.values: list[int] = []
        self._starts, self._options = np.zeros((2, capacity, operations), np.int64)
        self._spread = 0.0  # the mean distance between the founders
        self._idle_births = 0
        self._lock = threading.Lock()

    @property
    def is_full(self) -> bool:
        return len(self.values) == self.capacity

    @property
    def is_spent(self) -> bool:
        return self._idle_births >= _PATIENCE * self.capacity

    def cross(self, plant: Plant, rng: np.random.Generator) -> tuple[Ints, Ints]:
        """Start times and options in which each job follows one of two parents."""
        parents = rng.permutation(self.capacity)[rng.integers(2, size=len(plant.release))]
        genes = parents[plant.job], np.arange(len(plant.job))
        with self._lock:
            starts, options = self._starts[genes], self._options[genes]
        if len(plant.predecessors):
            _follow_predecessors(plant, np.argsort(plant.job_rank), starts)
        return starts, options

    def admit(self, newcomer: Solution, separation: float) -> None:
        """A newcomer must beat all members that are too near to it or, with none, the worst.

        `separation` is a share of the founders' mean distance.
        """
        with self._lock:
            values = self.values
            is_best = newcomer.value < min(values, default=math.inf)
            self._idle_births = 0 if is_best else self._idle_births + 1
            if self.is_full and newcomer.value >= max(values):
                return
            distances = np.abs(self._starts[: len(values)] - newcomer.starts).mean(axis=1)
            if self.is_full:
                too_near = np.flatnonzero(distances <= separation * self._spread).tolist()
                rivals = too_near or [values.index(max(values))]
                if all(newcomer.value < values[rival] for rival in rivals):
                    self._put(max(rivals, key=values.__getitem__), newcomer)
            else:
                self._spread += distances.sum() / math.comb(self.capacity, 2)
                self._put(len(values), newcomer)

    def _put(self, place: int, member: Solution) -> None:
        assert member.options is not None
        self._starts[place], self._options[place] = member.starts, member.options
        self.values[place : place + 1] = [member.value]


@kernel
def _follow_predecessors(plant: Plant, jobs: Ints, starts: Ints) -> None:
    for job in jobs:
        for index in range(plant.predecessor_first[job], plant.predecessor_first[job + 1]):
            earliest = starts[plant.first[plant.predecessors[index] + 1] - 1]
            for operation in range(plant.first[job], plant.first[job + 1]):
                starts[operation] = max(starts[operation], earliest)
