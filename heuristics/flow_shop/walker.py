"""Drives one thread's iterated greedy kernel, in slices short enough to heed the run."""

from abc import ABC, abstractmethod
from collections.abc import Callable

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import evaluate, flow_shop_of
from shoplab.heuristics.flow_shop.makespan import greedy as makespan
from shoplab.heuristics.flow_shop.makespan import scan_greedy
from shoplab.heuristics.flow_shop.makespan.scan import scan_for
from shoplab.heuristics.flow_shop.makespan.scan_tables import Tables
from shoplab.heuristics.flow_shop.makespan.taillard import tails_for
from shoplab.heuristics.flow_shop.recorder import offer_order
from shoplab.heuristics.flow_shop.tardiness import greedy as tardiness
from shoplab.heuristics.flow_shop.tardiness.sweeps import sweep_for, without_sunk_cost
from shoplab.heuristics.flow_shop.timed_order import empty_line, set_order
from shoplab.heuristics.flow_shop.walk import BEST, CURRENT, EVALUATIONS, GOAL, Walk
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_OPERATIONS_PER_SLICE = 30_000  # summed over its iterations; some milliseconds


class Walker(ABC):
    _iterate: Callable[[int, float], int]
    _sunk = 0  # the part of every order's cost that the kernel leaves out

    def __init__(self, run: Run, worker: int, removed: int, temperature: float) -> None:
        """The temperature is in mean durations."""
        self._run, jobs = run, run.instance.n_jobs
        self._temperature = temperature * float(run.instance.plant.option_duration.mean())
        current, best, values, taken, turns = (
            np.zeros(size, np.int64) for size in (jobs, jobs, 4, min(removed, jobs), jobs)
        )
        random = random_state(run.seed, worker)
        self._walk = Walk(current, best, values, taken, turns, random, run.stop_flag)

    @abstractmethod
    def _start_from(self, order: Ints) -> int:
        """Make the kernel ready for this order, and return its cost."""

    @abstractmethod
    def _offer(self, order: Ints, value: int) -> None: ...

    def walk(self, order: Ints, iterations: int) -> None:
        """Search from this order, cooling from the full temperature to none."""
        run, walk, left = self._run, self._walk, iterations
        walk.current[:] = walk.best[:] = order
        walk.values[[CURRENT, BEST]] = self._start_from(order)
        batch = max(_OPERATIONS_PER_SLICE // run.instance.n_operations, 1)
        while left and run.proceed():
            count, walk.values[GOAL] = min(batch, left, run.iterations_left), run.goal - self._sunk
            temperature = self._temperature * left / iterations
            done = self._iterate(count, temperature)
            if (value := int(walk.values[BEST]) + self._sunk) < run.best_value:
                self._offer(walk.best, value)
            run.count(done, walk.values[EVALUATIONS])
            walk.values[EVALUATIONS] = 0
            left -= count


class LineWalker(Walker):
    """For any plain flow shop. For tardiness, the temperature is times the mean weight."""

    def __init__(self, run: Run, worker: int, removed: int, temperature: float) -> None:
        shop, self._sunk = without_sunk_cost(flow_shop_of(run.instance))
        weight = float(shop.weight.mean()) if shop.tardiness else 1.0
        super().__init__(run, worker, removed, temperature)
        self._temperature *= weight
        self._shop, self._line = shop, empty_line(shop)
        self._iterate = (
            bind(tardiness.iterate, shop, self._line, sweep_for(shop), self._walk)
            if shop.tardiness
            else bind(makespan.iterate, shop, self._line, tails_for(shop), self._walk)
        )

    def _start_from(self, order: Ints) -> int:
        set_order(self._line, order)
        return evaluate(self._shop, order)

    def _offer(self, order: Ints, value: int) -> None:
        offer_order(self._run, self._shop, order, value)


class ScanWalker(Walker):
    """For the makespan of a shop that has `Tables`, with or without setups and lags."""

    def __init__(
        self, run: Run, worker: int, removed: int, temperature: float, tables: Tables
    ) -> None:
        super().__init__(run, worker, removed, temperature)
        self._work = FreeWork(run.instance)
        self._iterate = bind(scan_greedy.iterate, tables, scan_for(tables), self._walk)

    def _start_from(self, order: Ints) -> int:
        return int(self._work.times_of(order)[1].max())

    def _offer(self, order: Ints, value: int) -> None:
        self._run.offer(self._work.times_of(order)[0].ravel(), value)
