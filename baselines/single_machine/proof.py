"""The proof for some of the jobs of a run, in the numbers of their reduction."""

from fractions import Fraction

import numpy as np

from shoplab.baselines.single_machine.jobs import Jobs, reduce
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints


class Proof:
    """The best order and the best bound so far. The given jobs stand in a good order already.
    They are known to cost at least `known`, and the run's other jobs at least `elsewhere`.
    At most `speed` of their ticks pass in one of the run's."""

    def __init__(
        self, run: Run, given: Jobs, known: int = 0, elsewhere: int = 0, speed: Fraction | int = 1
    ) -> None:
        self.run = run
        self._reduction = reduce(given)
        self._elsewhere, self._speed = elsewhere, speed
        self.jobs = self._reduction.jobs
        self.order = np.argsort(self._reduction.kept)
        self.value = int(self.jobs.costs(self.order).sum())
        self.bound = max(-((self._reduction.fixed - known) // self._reduction.unit), 0)

    @property
    def limit(self) -> int:
        """The most that an order may cost to be of use, here and to the run. It never rises."""
        room = (self.run.best_value - 1 - self._elsewhere) * self._speed - self._reduction.fixed
        return min(self.value - 1, room // self._reduction.unit)

    @property
    def is_complete(self) -> bool:
        return self.bound > self.limit

    def proceed(self) -> bool:
        return not self.is_complete and self.run.proceed()

    def offer(self, order: Ints) -> None:
        if (value := int(self.jobs.costs(order).sum())) < self.value:
            self.order, self.value = order.copy(), value

    def raise_bound(self, bound: int) -> None:
        """Record that no order within `limit` costs less than `bound`."""
        self.bound = max(self.bound, min(bound, self.limit + 1))
        cost = self._reduction.fixed + self._reduction.unit * self.bound
        self.run.raise_bound(self._elsewhere - (-cost // self._speed))

    def outcome(self) -> tuple[Ints, int]:
        """The best order and the bound, in the numbers of the given jobs."""
        _, kept, trailing, fixed, unit = self._reduction
        return np.append(kept[self.order], trailing), fixed + unit * self.bound
