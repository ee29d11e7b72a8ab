"""The Lagrangian dual of the time-indexed relaxations: prices on jobs stand in for "exactly once".

Everything that decides a bound or drops a path is an exact integer.
"""

import math
from abc import ABC, abstractmethod

import numpy as np

from shoplab.baselines.single_machine import network, slots
from shoplab.baselines.single_machine.ascent import Patience, ascend
from shoplab.baselines.single_machine.jobs import Jobs
from shoplab.baselines.single_machine.labels import LONGEST, UNIT
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.ticks import Floats

_FINEST = 2**20
_SIFT_EVERY = 10  # evaluations; or sooner, when the gap has shrunk to this share:
_SIFT_SHARE = 0.7


def resolution(jobs: Jobs) -> int:
    """The parts that a unit of cost can be cut into without overflow; 0 for too large weights."""
    longest_path = jobs.horizon // int(jobs.duration.min()) + 1
    return min(LONGEST // (2 * _highest_price(jobs) * longest_path * UNIT), _FINEST)


def _highest_price(jobs: Jobs) -> int:
    """Well above the cost of any job, and what it adds to that of the others."""
    own = int((jobs.weight * np.maximum(jobs.horizon - jobs.due, 0)).max())
    return 4 * (own + int(jobs.duration.max()) * sum(jobs.weight.tolist()))


class Relaxation(ABC):
    """A set of paths that holds the canonical order, if that is within the proof's limit."""

    def __init__(self, proof: Proof, prices: Floats) -> None:
        self.proof = proof
        self.prices = prices  # the best so far, in units of cost
        self.missing: Floats = np.zeros(
            proof.jobs.size
        )  # from the last path: 1, less a job's visits
        self._highest, self._resolution = _highest_price(proof.jobs), resolution(proof.jobs)
        self._scale = self._resolution * UNIT
        self.jobs = proof.jobs._replace(weight=proof.jobs.weight * self._scale)
        self._price = np.zeros(UNIT, np.int64)
        self._path = np.empty(proof.jobs.horizon + 2, np.int64)
        self._bound = self._best_bound = -math.inf

    @property
    def gap(self) -> float:
        return self.proof.limit + 1 - self._best_bound

    @property
    def sieve(self) -> network.Sieve:
        """At the prices of the last evaluation."""
        limit = self.proof.limit * self._scale - int(self._price.sum())
        return network.Sieve(self._price, limit, self.proof.run.stop_flag)

    def climb(self, step: float, patience: Patience) -> None:
        """Raise the bound, with first steps of this share of the gap, and sift on the way."""
        self._evaluate(self.prices)
        lengths = self.jobs.duration**0.75
        steps = step * self.gap * lengths / lengths.mean()
        sifted_gap, sifted_at = self.gap, 0
        for count, _ in enumerate(ascend(self._evaluate, self.prices, steps)):
            if not (self.proof.proceed() and patience.lasts(self.gap)):
                break
            is_due = self.gap < _SIFT_SHARE * sifted_gap or count >= sifted_at + _SIFT_EVERY
            if is_due and self._bound == self._best_bound:
                self._sift()
                sifted_gap, sifted_at = self.gap, count
        self.settle()

    def settle(self) -> None:
        """Leave the paths sifted, and labelled both ways, at the best prices."""
        if self.proof.proceed():
            self._evaluate(self.prices)
        if self.proof.proceed():
            self._sift()

    def _evaluate(self, prices: Floats) -> Floats:
        parts = np.rint(prices.clip(-self._highest, self._highest) * self._resolution)
        self._price[: len(prices)] = parts.astype(np.int64) * UNIT
        cost, length = self._cheapest_path()
        cost += int(self._price.sum())
        self.missing = 1 - np.bincount(self._path[:length], minlength=len(prices)).astype(float)
        if not self.missing.any():
            self.proof.offer(self._path[:length][::-1])
        self._bound = cost / self._scale
        if self._bound > self._best_bound:
            self._best_bound, self.prices = self._bound, prices.copy()
        self.proof.raise_bound(-(-cost // self._scale))
        return self.missing

    @abstractmethod
    def _cheapest_path(self) -> tuple[int, int]: ...

    @abstractmethod
    def _sift(self) -> None:
        """Drop what is too dear at the prices of the last evaluation."""


class OnSlots(Relaxation):
    def __init__(self, proof: Proof, prices: Floats, open_slots: slots.Slots) -> None:
        super().__init__(proof, prices)
        self.slots = open_slots

    def _cheapest_path(self) -> tuple[int, int]:
        return slots.cheapest_path(self.slots, self.jobs, self._price, self._path)

    def _sift(self) -> None:
        slots.drop_dear_slots(self.slots, self.jobs, self._price, self.sieve.limit)


class OnNetwork(Relaxation):
    def __init__(self, proof: Proof, prices: Floats, paths: network.Network) -> None:
        super().__init__(proof, prices)
        self.network = paths

    def _cheapest_path(self) -> tuple[int, int]:
        return network.cheapest_path(self.network, self._price, self._path)

    def _sift(self) -> None:
        renumbered = np.empty(len(self.network.job), np.uint32)
        nodes = network.drop_dear_arcs(self.network, self._price, self.sieve.limit, renumbered)
        self.network = self.network.cut_to(nodes)
