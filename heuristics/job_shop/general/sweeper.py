"""Anneals a large schedule one window at a time, from its first operation to its last.

A step then costs the same in a shop of any size. The operations before a window are settled, and
those after it enter as a `Boundary`, so a sweep may also end worse than it began.
"""

import math

import numpy as np

from shoplab.heuristics.job_shop.general.annealing import KNOBS as K
from shoplab.heuristics.job_shop.general.annealing import Walk, anneal
from shoplab.heuristics.job_shop.general.boundary import NO_BOUNDARY
from shoplab.heuristics.job_shop.general.effort import STEPS_PER_CALL, window_size
from shoplab.heuristics.job_shop.general.goal import MAXIMUM, as_sum, broad_slopes, restricted
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.heuristics.job_shop.general.outlook import Outlook
from shoplab.heuristics.job_shop.general.plan import UNLISTED
from shoplab.models.kernels.random import random_state
from shoplab.models.running.incumbent import Solution
from shoplab.models.ticks import NO_VALUE

_STRIDE = 0.4  # of a window; the rest is annealed again, when more of what follows is in sight
_LEAST_HEAT = 0.08  # as a share of the first sweep's
_LAST_PROGRESS = 0.99  # by which a cooling that the run's end would cut short is complete


class Sweeper:
    def __init__(self, model: Model, stream: int) -> None:
        self._run, self._model = model.run, model
        self._walk = model.new_walk(random_state(model.run.seed, stream))
        self._width = window_size(model)
        self._stride = int(_STRIDE * self._width)
        self._windows = max(math.ceil((model.size - self._width) / self._stride), 0) + 1
        self._began = self._steps_done = self._steps_left = self._windows_left = 0.0

    def cool(
        self, start: Start, heat: float, steps: float, sweeps: int, *, follows: bool = False
    ) -> Solution:
        """Take so many steps in so many sweeps, each cooler than the last, and return the best.

        The sweeps hurry if the run would end first. One that `follows` goes on from another
        worker's schedule, whenever that is a new best.
        """
        run, best = self._run, Solution(start[0], NO_VALUE, start[1])
        self._began, self._steps_done = run.progress, 0
        self._steps_left, self._windows_left = steps, sweeps * self._windows
        for done in range(sweeps):
            known = run.best
            result = self._sweep(start, heat * max(1 - (done + 1) / sweeps, _LEAST_HEAT))
            if result is None:
                break
            best = min(best, result, key=lambda solution: solution.value)
            if follows and run.best is not None and run.best is not known:
                result = run.best
            start = result.starts, result.options
        return best

    def _sweep(self, start: Start, heat: float) -> Solution | None:
        model, walk = self._model, self._walk
        model.set_list(walk, start)
        parts = model.problem, model.rules
        anneal(*parts, model.goal, model.cap, NO_BOUNDARY, walk, 0, (0.0, 0.0), -math.inf)
        slopes = broad_slopes(model.goal, walk.plan.end, K[23] * model.mean_duration)
        outlook = Outlook(model, walk.plan, walk.machines, slopes)
        goal = as_sum(model.goal, walk.plan.end) if model.goal.kind == MAXIMUM else model.goal
        order, machines = walk.plan.order.copy(), walk.machines
        walk = walk._replace(
            machines=machines._replace(
                first_free=machines.first_free.copy(), first_row=machines.first_row.copy()
            )
        )
        walk.plan.rank[:] = walk.trial.rank[:] = UNLISTED
        for begin in range(0, self._windows * self._stride, self._stride):
            window = order[begin : begin + self._width]
            plans = walk.plan._replace(order=window), walk.trial._replace(order=window.copy())
            walk = walk._replace(plan=plans[0], trial=plans[1])
            walk.plan.rank[window] = 0
            inside = restricted(goal, walk.plan.rank[goal.node] != UNLISTED)
            boundary = outlook.boundary(walk.plan, begin + self._width)
            # A tick of a machine costs more, the more late jobs follow.
            price = (boundary.weight + inside.weight.sum() / 2) / model.problem.n_machines
            weight = model.mean_weight * (goal is model.goal) + K[25] * price * (1 if goal is model.goal else K[30])
            steps = self._next_steps()
            calls = math.ceil(steps / STEPS_PER_CALL)
            temperatures = heat * weight * model.mean_duration * np.linspace(1, K[26], calls + 1)
            for call in range(calls):
                if not self._run.proceed():
                    return None
                count = min(steps // calls, self._run.iterations_left)
                span = temperatures[call], temperatures[call + 1]
                anneal(*parts, inside, model.cap, boundary, walk, count, span, -math.inf)
                self._run.count(iterations=count, evaluations=count)
            self._settle(walk)
        return model.offer(walk.plan.start, walk.plan.option)

    def _next_steps(self) -> int:
        progress, steps = self._run.progress, self._steps_left
        if progress > self._began and self._steps_done:
            pace = self._steps_done / (progress - self._began)
            steps = min(steps, pace * (_LAST_PROGRESS - progress))
        count = max(int(steps / self._windows_left), 1)
        self._steps_done += count
        self._steps_left -= count
        self._windows_left -= 1
        return count

    def _settle(self, walk: Walk) -> None:
        """Move the window's first operations out of it."""
        plan, rules, settled = walk.plan, self._model.rules, walk.plan.order[: self._stride]
        machines = plan.machine[settled]
        walk.machines.first_free[machines] = (plan.end if rules is None else plan.worked)[settled]
        if rules is not None:
            walk.machines.first_row[machines] = rules.row[plan.option[settled]]
        plan.rank[settled] = walk.trial.rank[settled] = UNLISTED
