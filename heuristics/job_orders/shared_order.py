"""The order that all workers improve, each in a window of its own."""

import threading

import numpy as np

from shoplab.heuristics.job_orders.guide import Guide
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.heuristics.job_orders.timed_order import set_order, timed_order_for
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints


class SharedOrder:
    """The best order by value, and then by the guide. It meets the cap."""

    def __init__(self, run: Run, work: FreeWork) -> None:
        self._run, self._work, self._timed = run, work, timed_order_for(work)
        self._lock = threading.Lock()
        self._order = np.zeros(0, np.int64)  # replaced, never changed in place
        self.value = NO_VALUE

    def order(self) -> Ints:
        """A better schedule of the run, such as the prover's, is taken up here."""
        with self._lock:
            if (value := self._run.best_value) < self.value:
                order = self._run.best_job_order()
                assert order is not None
                self._order, self.value = self._work.free_order(order), value
            return self._order

    def merge(self, guide: Guide, jobs: Ints) -> float:
        """Put the jobs in this order in the places that they now have, if that is no worse.

        Return the gain by the guide.
        """
        problem, timed = self._work.problem, self._timed
        is_moved = np.zeros(len(timed.order), np.bool_)
        is_moved[jobs] = True
        with self._lock:
            old = set_order(problem, guide, timed, self._order)
            order = self._order.copy()
            order[is_moved[order]] = jobs
            value, cost = new = set_order(problem, guide, timed, order)
            if new > old or not self._keeps_precedences():
                return 0.0
            self._order, self.value = order, value
            if value < self._run.best_value:
                self._run.offer(self._work.all_starts(timed.starts), value)
        return max(old[1] - cost, 0.0)

    def _keeps_precedences(self) -> bool:
        """Another worker may have moved a job between those of a window."""
        problem, position = self._work.problem, self._timed.position
        if not len(problem.successors):
            return True
        before = np.repeat(position, np.diff(problem.successor_first))
        return bool((before < position[problem.successors]).all())
