"""Carries schedules between the searches' operation orders and the run."""

import threading

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import load_order, new_graph
from shoplab.heuristics.job_shop.makespan.shop import Order, all_starts, order_by, shop_of
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE


class Recorder:
    """One for all the threads of a search."""

    def __init__(self, run: Run) -> None:
        self.shop = shop_of(run.instance.ticks)
        self._run = run
        self._graph = new_graph(self.shop)
        self._lock = threading.Lock()
        self._known = NO_VALUE

    def offer(self, order: Order, makespan: int) -> None:
        run, ticks = self._run, self._run.instance.ticks
        with self._lock:
            if makespan < run.best_value:
                load_order(self._graph, order)
                ends = self._graph.before.length[: self.shop.size].astype(np.int64)
                # A job without work is not in the shop, and ends at its release.
                self._known = max(makespan, int(ticks.release.max()))
                run.offer(all_starts(ticks, ends), self._known)

    def best_order(self) -> Order:
        """The run's best schedule."""
        best = self._run.best
        assert best is not None
        return order_by(best.starts[self._run.instance.ticks.duration > 0])

    def news(self) -> Order | None:
        """The run's best schedule, once, if it came from elsewhere: a warm start or a prover."""
        with self._lock:
            if self._run.best_value >= self._known:
                return None
            self._known = self._run.best_value
            return self.best_order()
