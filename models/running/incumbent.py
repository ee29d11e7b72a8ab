"""The best schedule and the best bound of a run, shared by all its threads."""

import threading
from typing import NamedTuple

from shoplab.models.errors import DisagreementError
from shoplab.models.instance import Instance
from shoplab.models.result import Progress
from shoplab.models.running.clock import clock
from shoplab.models.ticks import Ints


class Solution(NamedTuple):
    """The start of every operation, and the objective, in ticks."""

    starts: Ints
    value: int
    options: Ints | None = None  # in the `Plant`; None: each operation's default one


class Incumbent:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._lock = threading.Lock()
        self.began = self.improved_at = clock.now()
        self.best: Solution | None = None
        self.lower_bound = 0
        self.trace: list[Progress] = []

    def improve(self, solution: Solution) -> bool:
        with self._lock:
            if self.best is not None and solution.value >= self.best.value:
                return False
            self.best = solution
            self.improved_at = clock.now()
            self._record()
        return True

    def raise_bound(self, bound: int) -> None:
        with self._lock:
            if bound > self.lower_bound:
                self.lower_bound = bound
                self._record()

    def _record(self) -> None:
        if self.best is None:
            return
        value, bound = map(self._instance.to_value, (self.best.value, self.lower_bound))
        if self.lower_bound > self.best.value:
            raise DisagreementError(f"a bound of {bound} was claimed for a schedule of {value}")
        self.trace.append(Progress(clock.now() - self.began, value, bound))
