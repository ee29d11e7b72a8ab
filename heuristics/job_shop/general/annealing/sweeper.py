"""Anneals a large schedule one window at a time, from its first operation to its last.

A step then costs the same in a shop of any size. The operations before a window are settled, and
those after it enter as a `Boundary`, so a sweep may also end worse than it began.
"""

import math

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.boundary import NO_BOUNDARY
from shoplab.heuristics.job_shop.general.annealing.outlook import Outlook
from shoplab.heuristics.job_shop.general.annealing.plan import UNLISTED, Plan
from shoplab.heuristics.job_shop.general.annealing.steps import anneal
from shoplab.heuristics.job_shop.general.annealing.walk import Walk, set_list, walk_for
from shoplab.heuristics.job_shop.general.effort import window_size
from shoplab.heuristics.job_shop.general.goal import MAXIMUM, Goal, as_sum, broad_slopes, restricted
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.models.kernels.random import random_state
from shoplab.models.running.incumbent import Solution
from shoplab.models.ticks import NO_VALUE, Floats

_STRIDE = 0.4  # of a window; the rest is annealed again, when more of what follows is in sight
_UNCERTAINTY = 1.5  # of a completion, in mean durations; more spares time for jobs that are early
# Of the boundary, in mean durations, at the end and the start of a cooling. Less holds a window to
# the old times, and more lets it drift.
_SOFTNESSES = 0.4, 1.0
_PRICED = 0.1  # the share of a machine's price that goes into the temperature
_WINDOW_COOLING = 0.6  # the temperature at the end of a window, over that at its start
_STEPS_PER_CALL = 20_000  # some 20 ms, after which the run is heard
_LEAST_HEAT = 0.08  # as a share of the first sweep's
# A window gets full attention if this share of the cost is still to come, and never less than the
# least. Lateness often lies in a backlog at the start, which later windows cannot mend.
_COST_TO_COME, _LEAST_NEED = 0.05, 0.06
_LAST_PROGRESS = 0.99  # by which a cooling that the run's end would cut short is complete


class Sweeper:
    def __init__(self, model: Model, stream: int) -> None:
        self._run, self._model = model.run, model
        self._walk = walk_for(model, random_state(model.run.seed, stream))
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
        run, options = self._run, self._model.plant.default_options
        best = self._model.best_solution._replace(value=NO_VALUE, options=options)
        self._began, self._steps_done = run.progress, 0
        self._steps_left, self._windows_left = steps, sweeps * self._windows
        for done in range(sweeps):
            known = run.best
            result = self._sweep(start, heat, max(1 - (done + 1) / sweeps, _LEAST_HEAT))
            if result is None:
                break
            best = min(best, result, key=lambda solution: solution.value)
            if follows and run.best is not None and run.best is not known:
                result = run.best
            start = result.starts, result.options
        return best

    def _sweep(self, start: Start, heat: float, share: float) -> Solution | None:
        """`share` is how much of the cooling is still to come."""
        model, walk = self._model, self._walk
        set_list(model, walk, start)
        parts = model.problem, model.rules
        anneal(*parts, model.goal, model.cap, NO_BOUNDARY, walk, 0, 0.0, 0.0, -math.inf)
        slopes = broad_slopes(model.goal, walk.plan.end, _UNCERTAINTY * model.mean_duration)
        softness = float(np.interp(share, (0, 1), _SOFTNESSES)) * model.mean_duration
        outlook = Outlook(model, walk.plan, walk.machines, slopes, softness)
        goal = as_sum(model.goal, walk.plan.end) if model.goal.kind == MAXIMUM else model.goal
        order, machines, needs = walk.plan.order.copy(), walk.machines, self._needs(goal, walk.plan)
        walk = walk._replace(
            machines=machines._replace(
                first_free=machines.first_free.copy(), first_row=machines.first_row.copy()
            )
        )
        walk.plan.rank[:] = walk.trial.rank[:] = UNLISTED
        mean_need = float(needs.mean())
        for index, need in enumerate(needs.tolist()):
            begin = index * self._stride
            window = order[begin : begin + self._width]
            plans = walk.plan._replace(order=window), walk.trial._replace(order=window.copy())
            walk = walk._replace(plan=plans[0], trial=plans[1])
            walk.plan.rank[window] = 0
            inside = restricted(goal, walk.plan.rank[goal.node] != UNLISTED)
            boundary = outlook.boundary(walk.plan, begin + self._width)
            weight = self._weight_of_time(boundary.weight + inside.weight.sum() / 2)
            steps = self._next_steps(need / mean_need)
            calls = math.ceil(steps / _STEPS_PER_CALL)
            hottest = heat * share * need * weight * model.mean_duration
            fall = hottest * (1 - _WINDOW_COOLING) / calls
            for call in range(calls):
                if not self._run.proceed():
                    return None
                count = min(steps // calls, self._run.iterations_left)
                span = hottest - call * fall, hottest - (call + 1) * fall
                anneal(*parts, inside, model.cap, boundary, walk, count, *span, -math.inf)
                self._run.count(iterations=count, evaluations=count)
            self._settle(walk)
        return model.offer(walk.plan.start, walk.plan.option)

    def _needs(self, goal: Goal, plan: Plan) -> Floats:
        """For each window, its share of the full steps and heat."""
        listed = plan.rank[goal.node] != UNLISTED
        costs = goal.weight * np.maximum(plan.end[goal.node] - goal.due, 0)
        last = np.where(listed, plan.rank[goal.node] // self._stride, self._windows)
        by_window = np.bincount(np.minimum(last, self._windows - 1), costs, self._windows)
        to_come = np.cumsum(by_window[::-1])[::-1] + 1e-9
        return np.clip(to_come / (_COST_TO_COME * to_come[0]), _LEAST_NEED, 1)

    def _weight_of_time(self, late_weight: float) -> float:
        """What the temperature is measured in. A machine's time costs more if many are late."""
        model = self._model
        price = late_weight / model.n_machines
        if model.goal.kind == MAXIMUM:  # where one job's delay costs nothing of itself
            return 2 * _PRICED * price
        return model.mean_weight + _PRICED * price

    def _next_steps(self, windows: float) -> int:
        """For a window that counts as so many."""
        progress, steps = self._run.progress, self._steps_left
        if progress > self._began and self._steps_done:
            pace = self._steps_done / (progress - self._began)
            steps = min(steps, pace * (_LAST_PROGRESS - progress))
        count = max(int(steps * windows / max(self._windows_left, windows)), 1)
        self._steps_done += count
        self._steps_left -= count
        self._windows_left -= windows
        return count

    def _settle(self, walk: Walk) -> None:
        """Move the window's first operations out of it."""
        plan, rules, settled = walk.plan, self._model.rules, walk.plan.order[: self._stride]
        machines = plan.machine[settled]
        walk.machines.first_free[machines] = (plan.end if rules is None else plan.worked)[settled]
        if rules is not None:
            walk.machines.first_row[machines] = rules.row[plan.option[settled]]
        plan.rank[settled] = walk.trial.rank[settled] = UNLISTED
