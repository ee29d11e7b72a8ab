"""Beam searches of growing width, for permutation flow shops."""

import math
from dataclasses import dataclass

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import evaluate, flow_shop_of
from shoplab.heuristics.flow_shop.makespan.tree import search_both_ends
from shoplab.heuristics.flow_shop.tardiness.priced_beam import MOST_JOBS, search_forward
from shoplab.heuristics.flow_shop.tardiness.sweeps import without_sunk_cost
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_FIRST_WIDTH, _GROWTH = 4, 4
_SECONDS_PER_LEVEL, _SECONDS_PER_OPERATION = 3e-5, 2e-10  # of the narrowest beam
_SECONDS_PER_PRICE = 3e-7  # of a job at a position, for tardiness
_BYTES = 400_000_000  # for the beams of all workers together
_SHARE_OF_TIME_LEFT = 0.92  # that one search may plan to use
_FAR_BEHIND = 1.06
_SHARE_IF_OUTCLASSED = 0.2  # of that again


@dataclass(frozen=True, kw_only=True)
class Beam(Method):
    """Builds many orders side by side, a job at a time, and keeps the most promising."""

    width: int | None = parameter(
        None, "orders kept in the last and widest search; none: as time and memory allow", low=1
    )

    def search(self, run: Run) -> None:
        def work(worker: int) -> None:
            beams, last = Beams(run, worker, self.width), False
            while not last and not beams.exhausted and run.proceed():
                last = self.width is not None and beams.width == beams.widest
                beams.search()
                run.count(iterations=1)

        run.on_all_workers(work)


class Beams:
    """One worker's series of beam searches. Each is wider, as far as time and memory allow."""

    def __init__(self, run: Run, worker: int, widest: int | None = None) -> None:
        self._run, self._random = run, np.random.default_rng([run.seed, worker])
        self._shop, self._sunk = without_sunk_cost(flow_shop_of(run.instance))
        jobs, machines = self._shop.duration.shape
        node_bytes = 5 * jobs + (16 if self._shop.tardiness else 64) * machines + 256
        # A move must also fit in 32 bits, which this memory leaves no way to exceed.
        room = max(_BYTES // run.workers // node_bytes, 1)
        self.widest = min(widest or room, room)
        self.width = min(_FIRST_WIDTH, self.widest)
        self.outclassed = False  # whether the last search ended far behind the best order
        # Whether further searches can bring nothing: they lack no width, or could never end.
        least = jobs * (_SECONDS_PER_LEVEL + _SECONDS_PER_OPERATION * self._shop.duration.size)
        least += _SECONDS_PER_PRICE * jobs**2 * self._shop.tardiness
        self.exhausted = least > self._seconds() or (self._shop.tardiness and jobs > MOST_JOBS)

    def search(self) -> Ints | None:
        """Search once, and offer and return the order found, if any."""
        run, began = self._run, self._run.elapsed
        search = search_forward if self._shop.tardiness else search_both_ends
        outcome = search(run, self._shop, self.width, self._seconds(), self._random)
        if outcome is None:
            return None
        order, best = outcome.order, run.best_value - self._sunk
        self.exhausted = not outcome.narrowed
        self.outclassed = order is not None and evaluate(self._shop, order) > _FAR_BEHIND * best
        self._widen(run.elapsed - began)
        return order

    def _seconds(self) -> float:
        # A run that counts iterations must be repeatable, so the clock has no say in it.
        timed = self._run.budget.max_iterations is None
        return _SHARE_OF_TIME_LEFT * self._run.remaining if timed else math.inf

    def _widen(self, seconds_taken: float) -> None:
        seconds = self._seconds() * (_SHARE_IF_OUTCLASSED if self.outclassed else 1)
        affordable = self.width * seconds / max(seconds_taken, 1e-6)
        # One search that takes all the time left does better than two that share it.
        width = affordable if affordable < 3 * _GROWTH * self.width else _GROWTH * self.width
        self.width = int(max(min(width, self.widest), 1))
