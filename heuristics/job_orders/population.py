"""Good job orders that differ from each other, and children of them to start walks from."""

import threading

import numpy as np

from shoplab.models.ticks import NO_VALUE, Ints

_FIRST_SIZE, _LARGEST = 6, 40  # a larger population converges later, to a better order
_GROWTH = 1.5  # from one population to the next
_PATIENCE = 6  # children for each member that may fail to improve on the best
_NEAR = 0.15  # the share of jobs with another successor, under which two orders compete


class Population:
    """Shared by the workers. When it stops improving, a larger one is begun from nothing."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._size, self._failures = _FIRST_SIZE, 0
        self._orders: list[Ints] = []
        self._successors: list[Ints] = []
        self._values: list[int] = []

    def child(self, rng: np.random.Generator) -> Ints | None:
        """None while the population lacks members."""
        with self._lock:
            if len(self._orders) < self._size:
                return None
            mother, father = (self._orders[i] for i in rng.permutation(len(self._orders))[:2])
        return crossed(mother, father, *np.sort(rng.integers(len(mother) + 1, size=2)))

    def add(self, order: Ints, value: int) -> None:
        successors = np.full(len(order), -1)
        successors[order[:-1]] = order[1:]
        with self._lock:
            self._failures = (
                0 if value < min(self._values, default=NO_VALUE) else self._failures + 1
            )
            if self._failures > _PATIENCE * self._size:
                self._size, self._failures = min(int(_GROWTH * self._size), _LARGEST), 0
                self._orders, self._successors, self._values = [], [], []
            elif len(self._orders) < self._size:
                self._orders.append(order)
                self._successors.append(successors)
                self._values.append(value)
            else:
                distances = (np.array(self._successors) != successors).mean(axis=1)
                rival = distances.argmin() if distances.min() < _NEAR else np.argmax(self._values)
                if value <= self._values[rival]:
                    self._orders[rival], self._successors[rival] = order, successors
                    self._values[rival] = value


def crossed(mother: Ints, father: Ints, begin: int, end: int) -> Ints:
    """The mother up to `begin`, then the father up to `end`, then the mother again, each without
    the jobs taken so far. A job that precedes another in both parents does so in the child."""
    is_left = np.ones(len(mother), np.bool_)
    is_left[mother[:begin]] = False
    middle = father[is_left[father]][: end - begin]
    is_left[middle] = False
    return np.concatenate([mother[:begin], middle, mother[is_left[mother]]])
