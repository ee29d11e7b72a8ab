"""Drives one thread's iterated greedy kernel, in slices short enough to heed the run."""

from functools import partial

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import evaluate, flow_shop_of
from shoplab.heuristics.flow_shop.makespan import greedy as makespan
from shoplab.heuristics.flow_shop.makespan.taillard import tails_for
from shoplab.heuristics.flow_shop.recorder import offer_order
from shoplab.heuristics.flow_shop.tardiness import greedy as tardiness
from shoplab.heuristics.flow_shop.tardiness.sweeps import sweep_for, without_sunk_cost
from shoplab.heuristics.flow_shop.timed_order import empty_line, set_order
from shoplab.heuristics.flow_shop.walk import BEST, CURRENT, EVALUATIONS, GOAL, Walk
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_OPERATIONS_A_SLICE = 30_000  # summed over its iterations; some milliseconds


class Walker:
    def __init__(self, run: Run, worker: int, removed: int, temperature: float) -> None:
        """The temperature is in mean durations; for tardiness, times the mean weight."""
        self._run = run
        self._shop, self._sunk = without_sunk_cost(flow_shop_of(run.instance))
        shop, jobs = self._shop, run.instance.n_jobs
        self._line = empty_line(shop)
        self._iterate = (
            partial(tardiness.iterate, shop, self._line, sweep_for(shop))
            if shop.tardiness
            else partial(makespan.iterate, shop, self._line, tails_for(shop))
        )
        weight = float(shop.weight.mean()) if shop.tardiness else 1.0
        self._temperature = temperature * float(shop.duration.mean()) * weight
        current, best, values, taken, turns = (
            np.zeros(size, np.int64) for size in (jobs, jobs, 4, min(removed, jobs), jobs)
        )
        random = random_state(run.seed, worker)
        self._walk = Walk(current, best, values, taken, turns, random, run.stop_flag)

    def walk(self, order: Ints, iterations: int) -> None:
        """Search from this order, cooling from the full temperature to none."""
        run, walk, left = self._run, self._walk, iterations
        set_order(self._line, order)
        walk.current[:] = walk.best[:] = order
        walk.values[[CURRENT, BEST]] = evaluate(self._shop, order)
        batch = max(_OPERATIONS_A_SLICE // self._shop.duration.size, 1)
        while left and run.proceed():
            count, walk.values[GOAL] = min(batch, left, run.iterations_left), run.goal - self._sunk
            temperature = self._temperature * left / iterations
            done = self._iterate(walk, count, temperature)
            offer_order(run, self._shop, walk.best, int(walk.values[BEST]) + self._sunk)
            run.count(done, walk.values[EVALUATIONS])
            walk.values[EVALUATIONS] = 0
            left -= count
