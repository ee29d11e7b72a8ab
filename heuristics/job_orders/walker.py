"""Drives one worker's walks: their guide, their window and their temperatures."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_orders.annealing import MOVES, anneal, sample_rises
from shoplab.heuristics.job_orders.guide import ROUNDING, Guide, term_of
from shoplab.heuristics.job_orders.local_search import iterate
from shoplab.heuristics.job_orders.moves import Window, scratch_for
from shoplab.heuristics.job_orders.problem import DURATION, FREE_AT, FreeWork
from shoplab.heuristics.job_orders.shared_order import SharedOrder
from shoplab.heuristics.job_orders.shifts import WIDEST, shifts_for
from shoplab.heuristics.job_orders.timed_order import (
    CAPPED_VALUE,
    retime,
    set_order,
    timed_order_for,
)
from shoplab.heuristics.job_orders.walk import walk_for
from shoplab.heuristics.job_orders.windows import FIXED_JOBS, find_prices, move_shapes
from shoplab.models.kernels.random import random_state
from shoplab.models.problem import Rule
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Floats, Ints

# A kernel with all but its temperatures and goal given, and those temperatures.
Steps = tuple[Callable[[Floats, int], tuple[int, int]], Floats]

_LONGEST_BLOCK, _LONGEST_WITH_SETUPS = 3, 16  # jobs; setups make runs worth keeping together
_SAMPLES, _QUANTILE = 128, 0.1  # so many random moves are rated, and this quantile is a small rise
# The first and last temperatures of a walk. Hotter walks forget more of the order they start from.
_ANNEALING = 0.05, 0.003  # in small rises
_LOCAL_SEARCH = 0.1, 0.02  # in mean rises between local optima
_TANGENT_SHARE = 0.7  # of the walks, where the tangent is quick but may reject good moves
_DESCENT_SHARE = 0.4  # of the walks on one machine that may wait, which misleads a descent
_MOVES_PER_DESCENT = 40  # of annealing, that take as long as a descent does for each job
_WIDEST_MARGIN = 3  # under the best maximum, in paces: wide smooths more, narrow aims better
_FIRST_PENALTY, _LEAST_PENALTY, _MOST_PENALTY = 4.0, 0.01, 1e6
_PENALTY_RISE, _PENALTY_FALL = 2.0, 0.8  # after a walk that ends over the cap, or under it


class Outcome(NamedTuple):
    order: Ints  # the best of the walk
    value: int  # NO_VALUE where it is not known, or no order met the cap
    gain: float  # to the shared order, by the guide
    work: int


class Walker:
    def __init__(self, run: Run, worker: int, work: FreeWork, shared: SharedOrder) -> None:
        instance, problem = run.instance, work.problem
        self._run, self._shared, self._problem = run, shared, problem
        self._timed, self._scratch = timed_order_for(work), scratch_for(problem)
        self._walk = walk_for(len(work.jobs), random_state(run.seed, worker), run.stop_flag)
        self.rng = np.random.default_rng([run.seed, worker])
        durations = problem.operations[..., DURATION]
        self._pace = max(float(durations.mean(axis=0).max()), 1.0)  # ticks from job to job
        self._shifts = shifts_for(min(len(work.jobs), WIDEST + FIXED_JOBS), self._pace)
        longest = _LONGEST_WITH_SETUPS if Rule.SETUPS in instance.rules else _LONGEST_BLOCK
        self._shapes = cache(partial(move_shapes, longest_block=longest, rng=self.rng))
        self._penalty = _FIRST_PENALTY
        self._is_convex = not (self._timed.objective.counts_jobs or self._timed.capped.counts_jobs)
        self._passes_delays_on = bool(
            Rule.CALENDARS not in instance.rules
            and not problem.waits_for_predecessors
            and problem.release.max() <= work.front[:, FREE_AT].min()
            and durations.any(axis=1).all()
        )
        self.can_rate_all_moves = self._is_convex and instance.n_machines == 1

    def improve(self, order: Ints, begin: int, end: int, iterations: int, heat: float) -> Outcome:
        """By a walk that suits the problem, in about the time of so many iterations of `anneal`."""
        trusts_shifts = self._passes_delays_on or self.rng.random() < _DESCENT_SHARE
        if self.can_rate_all_moves and end - begin <= WIDEST and trusts_shifts:
            descents = iterations * MOVES // (_MOVES_PER_DESCENT * (end - begin)) + 1
            return self._descend(order, begin, end, descents, heat)
        return self.anneal(order, begin, end, iterations, heat)

    def anneal(self, order: Ints, begin: int, end: int, iterations: int, heat: float) -> Outcome:
        """Change these positions of the order by `annealing.anneal`."""
        guide, window = self._prepare(order, begin, end)
        parts = self._problem, guide, self._timed, window, self._scratch, self._walk
        if heat:
            sample_rises(*parts, rises := np.zeros(_SAMPLES))
            rises = np.sort(rises[rises > ROUNDING * (1 + self._timed.costs[window.horizon])])
            heat *= rises[int(_QUANTILE * len(rises))] if len(rises) else 1.0
        temperatures = heat * np.geomspace(*_ANNEALING, iterations)
        return self._go(guide, window, (partial(anneal, *parts), temperatures))

    def _descend(self, order: Ints, begin: int, end: int, iterations: int, heat: float) -> Outcome:
        """The same by `local_search.iterate`, for at most `WIDEST` positions."""
        guide, window = self._prepare(order, begin, end)
        parts = self._problem, guide, self._timed, window, self._scratch, self._walk, self._shifts
        temperatures = heat * np.geomspace(*_LOCAL_SEARCH, iterations)
        return self._go(guide, window, (partial(iterate, *parts), temperatures))

    def _prepare(self, order: Ints, begin: int, end: int) -> tuple[Guide, Window]:
        guide, timed, walk = self._guide(), self._timed, self._walk
        value, _ = set_order(self._problem, guide, timed, order)
        horizon, prices = min(end + FIXED_JOBS, len(order)), np.zeros(timed.starts.shape[1])
        if horizon < len(order):
            delay, value = int(self._pace), NO_VALUE
            find_prices(self._problem, guide, timed, horizon, delay, prices, walk.stop_flag)
        walk.best[:], walk.best_value[0], walk.best_cost[0] = order, value, math.inf
        walk.rises[:] = 0
        tangent = self._is_convex and (self._passes_delays_on or self.rng.random() < _TANGENT_SHARE)
        shapes = self._shapes(end - begin)
        return guide, Window(begin, end, horizon, prices, float(prices.sum()), shapes, tangent)

    def _guide(self) -> Guide:
        margin = 1 + int(_WIDEST_MARGIN * self._pace * self.rng.random() ** 2)
        objective = term_of(self._timed.objective, max(self._shared.value - margin, 0), self._pace)
        if self._run.instance.cap is None:
            return Guide(objective, objective, False)
        capped = term_of(self._timed.capped, self._timed.cap, self._pace, self._penalty)
        return Guide(objective, capped, True)

    def _go(self, guide: Guide, window: Window, steps: Steps) -> Outcome:
        run, walk, (step, temperatures) = self._run, self._walk, steps
        gain, work, jobs = 0.0, 3 * self._timed.starts.size, walk.best[window.begin : window.end]
        while len(temperatures) and run.proceed() and walk.best_value[0] > run.goal:
            done, spent = step(temperatures[: run.iterations_left], run.goal)
            run.count(done, done * MOVES)
            temperatures, work = temperatures[done:], work + spent
            if len(temperatures) and walk.best_value[0] < run.best_value:
                gain += self._shared.merge(guide, jobs)
        if guide.is_capped:
            self._adapt_penalty(guide, window)
        gain += self._shared.merge(guide, jobs)
        return Outcome(walk.best.copy(), int(walk.best_value[0]), gain, work)

    def _adapt_penalty(self, guide: Guide, window: Window) -> None:
        timed = self._timed
        retime(self._problem, guide, timed, window.horizon, len(timed.order))
        factor = _PENALTY_RISE if timed.values[-1, CAPPED_VALUE] > timed.cap else _PENALTY_FALL
        self._penalty = min(max(self._penalty * factor, _LEAST_PENALTY), _MOST_PENALTY)
