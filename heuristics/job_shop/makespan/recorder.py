"""Carries schedules between the searches' operation orders and the run."""

import threading
from abc import ABC, abstractmethod

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import load_order, new_graph
from shoplab.heuristics.job_shop.makespan.shop import Order, all_starts, order_by, shop_of
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints


class Recorder(ABC):
    """One for all the threads of a search."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self._lock = threading.Lock()
        self._known = NO_VALUE
        # A job without work is not in the shop, and ends at its release.
        self._last_release = int(run.instance.plant.release.max())

    def offer(self, order: Order, makespan: int) -> None:
        if makespan >= self._run.best_value:
            return
        with self._lock:
            if makespan < self._run.best_value:
                self._known = max(makespan, self._last_release)
                starts, options = self._timed(order)
                self._run.offer(starts, self._known, options)

    def best_order(self) -> Order:
        """The run's best schedule."""
        best = self._run.best
        assert best is not None
        return self._order_of(best)

    def news(self) -> Order | None:
        """The run's best schedule, once, if it came from elsewhere: a warm start or a prover."""
        with self._lock:
            if self._run.best_value >= self._known:
                return None
            self._known = self._run.best_value
            return self.best_order()

    @abstractmethod
    def _timed(self, order: Order) -> tuple[Ints, Ints | None]:
        """The start and the option of each of the instance's operations."""

    @abstractmethod
    def _order_of(self, solution: Solution) -> Order:
        """The reverse of `_timed`."""


class PlainRecorder(Recorder):
    def __init__(self, run: Run) -> None:
        super().__init__(run)
        self._ticks = run.instance.ticks
        self.shop = shop_of(self._ticks)
        self._graph = new_graph(self.shop)

    def _timed(self, order: Order) -> tuple[Ints, None]:
        load_order(self._graph, order)
        ends = self._graph.before.length[: self.shop.size].astype(np.int64)
        return all_starts(self._ticks, ends), None

    def _order_of(self, solution: Solution) -> Order:
        return order_by(solution.starts[self._ticks.duration > 0])
