"""Cools one thread's walk, in slices between which the run is heard and told."""

import math

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.makespan.shop import all_starts
from shoplab.heuristics.job_shop.tardiness.annealing import anneal, new_walk, start_walk
from shoplab.heuristics.job_shop.tardiness.effort import steps_a_second, steps_for
from shoplab.heuristics.job_shop.tardiness.problem import Problem
from shoplab.models.kernels.random import random_state
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_SLICE_SECONDS = 0.01


class Annealer:
    """Its solutions hold the starts of the problem's operations, not of the instance's."""

    def __init__(self, run: Run, problem: Problem, stream: int) -> None:
        self._run, self._problem = run, problem
        self._walk = new_walk(problem, random_state(run.seed, stream))
        self._slice = math.ceil(_SLICE_SECONDS * steps_a_second(problem))
        weight = problem.weight[problem.weight > 0].mean()
        self._unit = float(weight * problem.duration[: problem.size].mean())

    def best_of_run(self) -> Solution:
        best = self._run.best
        assert best is not None
        return Solution(best.starts[self._run.instance.ticks.duration > 0], best.value)

    def cool(self, times: NDArray[np.number], heat: float, effort: float) -> Solution:
        """Anneal from the list sorted by `times`, with a temperature that falls evenly to 0.

        `heat` is the first one, in units of a mean job's delay by a mean duration. The cooling is
        over after `effort`, and hurries if the run would end before that.
        """
        run, walk, steps = self._run, self._walk, steps_for(self._problem, effort)
        best = start_walk(self._problem, walk, times)
        began, done, share = run.progress, 0, 0.0
        self._offer(walk.best_start, best)
        while share < 1 and run.proceed():
            count = math.ceil(min(self._slice, steps - done, run.iterations_left / run.workers))
            done += count
            run.count(iterations=count, evaluations=count)
            reached = max(done / steps, (run.progress - began) / max(1 - began, 1e-9))
            temperatures = heat * self._unit * (1 - np.linspace(share, min(reached, 1), count))
            best, share = anneal(self._problem, walk, temperatures, best), reached
            self._offer(walk.best_start, best)
        return Solution(walk.best_start.copy(), best)

    def _offer(self, starts: Ints, cost: int) -> None:
        if cost < self._run.best_value:
            ends = starts + self._problem.duration[: self._problem.size]
            self._run.offer(all_starts(self._run.instance.ticks, ends), cost)
