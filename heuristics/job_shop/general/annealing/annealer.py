"""Cools one thread's walk, in slices between which the run is heard and told."""

import math

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.boundary import NO_BOUNDARY
from shoplab.heuristics.job_shop.general.annealing.steps import anneal
from shoplab.heuristics.job_shop.general.annealing.walk import set_list, walk_for
from shoplab.heuristics.job_shop.general.effort import steps_for, steps_per_second
from shoplab.heuristics.job_shop.general.goal import MAXIMUM
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.random import random_state
from shoplab.models.running.incumbent import Solution
from shoplab.models.ticks import NO_VALUE

_SLICE_SECONDS = 0.02
_COOLER_FOR_MAXIMUM = 0.15  # a move changes one term of it, and many of a sum


class Annealer:
    def __init__(self, model: Model, stream: int) -> None:
        self._run, self._model = model.run, model
        self._walk = walk_for(model, random_state(model.run.seed, stream))
        parts = model.problem, model.rules, model.goal, model.cap, NO_BOUNDARY
        self._anneal = bind(anneal, *parts, self._walk)
        self._slice = math.ceil(_SLICE_SECONDS * steps_per_second(model, model.size))
        self._unit = model.mean_weight * model.mean_duration
        if model.goal.kind == MAXIMUM:
            self._unit *= _COOLER_FOR_MAXIMUM

    def cool(self, start: Start, heat: float, effort: float) -> Solution:
        """Anneal with a temperature that falls evenly to 0.

        `heat` is the first one, in units of a mean job's delay by a mean duration. The cooling is
        over after `effort`, and hurries if the run would end before that. The result is the best
        that met the cap; if none did, its value is NO_VALUE.
        """
        run, model, walk = self._run, self._model, self._walk
        count = len(start[0])
        set_list(model, walk, start)
        walk.best_start[:count], walk.best_option[:count] = start[0], walk.trial.option[:count]
        walk.penalty[0] = 1
        steps, best = steps_for(model, effort), float(NO_VALUE)
        began, done, share = run.progress, 0, 0.0
        while share < 1 and run.proceed():
            now = math.ceil(min(self._slice, steps - done, run.iterations_left / run.workers))
            done += now
            run.count(iterations=now, evaluations=now)
            reached = min(max(done / steps, (run.progress - began) / max(1 - began, 1e-9)), 1)
            temperatures = heat * self._unit * (1 - share), heat * self._unit * (1 - reached)
            value, share = self._anneal(now, *temperatures, best), reached
            if value < best and value < run.best_value:
                model.offer(walk.best_start, walk.best_option)
            best = value
        chosen = walk.best_option[:count].astype(np.int64)
        return Solution(walk.best_start[:count].copy(), int(best), chosen)
