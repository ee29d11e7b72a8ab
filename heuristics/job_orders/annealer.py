"""One worker's annealing of windows of the order that all workers share."""

import math
import threading
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from shoplab.heuristics.job_orders.annealing import MOVES, Walk, anneal, sample_rises
from shoplab.heuristics.job_orders.guide import Guide, term_of
from shoplab.heuristics.job_orders.moves import Window, scratch_for
from shoplab.heuristics.job_orders.problem import DURATION, FREE_AT, FreeWork
from shoplab.heuristics.job_orders.timed_order import (
    CAPPED_VALUE,
    VALUE,
    retime,
    timed_order_for,
)
from shoplab.heuristics.job_orders.windows import find_prices, move_shapes
from shoplab.models.kernels.random import random_state
from shoplab.models.problem import Rule
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints

_LONGEST_BLOCK, _LONGEST_WITH_SETUPS = 3, 16  # jobs; setups make runs worth keeping together
_FIXED_JOBS = 8  # timed after a window: more make its prices matter less, and its moves slower
_SAMPLES = 128  # moves whose rises set the temperature
_QUANTILE = 0.1  # of those rises, which is the unit of temperature
_COOLING = 0.03  # the last temperature of a walk over its first
_TANGENT_SHARE = 0.7  # of the walks, where the tangent is quick but may reject good moves
_FIRST_PENALTY, _PENALTIES = 4.0, (0.01, 1e6)
_PENALTY_RISE, _PENALTY_FALL = 2.0, 0.8  # after a walk that ends over the cap, or under it


@dataclass
class SharedOrder:
    """The best order by value, and then by the guide. It meets the cap."""

    order: Ints | None = None  # replaced, never changed in place
    value: int = NO_VALUE
    lock: threading.Lock = field(default_factory=threading.Lock)


class Annealer:
    def __init__(self, run: Run, worker: int, work: FreeWork, shared: SharedOrder) -> None:
        self._run, self._work, self._shared, self._problem = run, work, shared, work.problem
        self._timed, self._scratch = timed_order_for(work), scratch_for(work.problem)
        self.rng = np.random.default_rng([run.seed, worker])
        durations, instance = work.problem.operations[..., DURATION], run.instance
        self._pace = max(float(durations.mean(axis=0).max()), 1.0)  # ticks from job to job
        self._penalty = _FIRST_PENALTY
        longest = _LONGEST_WITH_SETUPS if Rule.SETUPS in instance.rules else _LONGEST_BLOCK
        self._shapes = cache(lambda width: move_shapes(width, longest, self.rng))
        self._walk = Walk(
            np.zeros(len(durations), np.int64),
            np.zeros(1, np.int64),
            np.zeros(1),
            instance.cap.limit if instance.cap else NO_VALUE,
            random_state(run.seed, worker),
            run.stop_flag,
        )
        self._is_convex = not (self._timed.objective.counts_jobs or self._timed.capped.counts_jobs)
        self._passes_delays_on = bool(
            Rule.CALENDARS not in instance.rules
            and not work.problem.waits_for_predecessors
            and work.problem.release.max() <= work.front[:, FREE_AT].min()
            and durations.any(axis=1).all()
        )

    def improve(self, begin: int, end: int, iterations: int, heat: float) -> tuple[float, int]:
        """Anneal these positions of the shared order. Return the guide's gain, and the work."""
        order, timed, walk = self._shared_order(), self._timed, self._walk
        guide = self._guide()
        value, cost = self._time(guide, order)
        window = self._window(guide, begin, end)
        is_exact = window.horizon == len(order)
        walk.best[:] = order
        walk.best_value[0], walk.best_cost[0] = value if is_exact else NO_VALUE, math.inf
        parts = self._problem, guide, timed, window, self._scratch, walk
        rises = np.zeros(_SAMPLES if heat else 0)
        sample_rises(*parts, rises)
        rises = np.sort(rises[rises > 1e-9 * (1 + cost)])  # the others are rounding errors
        hottest = heat * (rises[int(_QUANTILE * len(rises))] if len(rises) else 1.0)
        temperatures = hottest * _COOLING ** np.linspace(0, 1, iterations)
        run, work = self._run, 2 * timed.starts.size
        while len(temperatures) and run.proceed() and walk.best_value[0] > run.goal:
            done, spent = anneal(*parts, temperatures[: run.iterations_left], run.goal)
            run.count(done, done * MOVES)
            temperatures, work = temperatures[done:], work + spent
            if walk.best_value[0] < run.best_value:
                self._offer_mid_walk(guide)
        self._adapt_penalty(guide, window)
        return self._merge(guide, order, cost, walk.best[begin:end]), work

    def _shared_order(self) -> Ints:
        shared, run = self._shared, self._run
        with shared.lock:
            if (value := run.best_value) < shared.value:
                order = run.best_job_order()
                assert order is not None
                shared.order, shared.value = self._work.free_order(order), value
            assert shared.order is not None
            return shared.order

    def _guide(self) -> Guide:
        # A wide margin under the best maximum smooths more; a narrow one aims more exactly.
        threshold = max(self._shared.value - 1 - int(3 * self._pace * self.rng.random() ** 2), 0)
        objective = term_of(self._timed.objective, threshold, self._pace)
        if (cap := self._run.instance.cap) is None:
            return Guide(objective, objective, False)
        capped = term_of(self._timed.capped, cap.limit, self._pace, self._penalty)
        return Guide(objective, capped, True)

    def _window(self, guide: Guide, begin: int, end: int) -> Window:
        jobs, machines = self._timed.starts.shape
        horizon, prices = min(end + _FIXED_JOBS, jobs), np.zeros(machines)
        if horizon < jobs:
            delay, stop_flag = int(self._pace), self._run.stop_flag
            find_prices(self._problem, guide, self._timed, horizon, delay, prices, stop_flag)
        tangent = self._is_convex and (self._passes_delays_on or self.rng.random() < _TANGENT_SHARE)
        shapes = self._shapes(end - begin)
        return Window(begin, end, horizon, prices, float(prices.sum()), shapes, tangent)

    def _time(self, guide: Guide, order: Ints) -> tuple[int, float]:
        """The value, which is NO_VALUE over the cap, and the guide's cost."""
        timed = self._timed
        timed.order[:] = order
        retime(self._problem, guide, timed, 0, len(order))
        fits = timed.values[-1, CAPPED_VALUE] <= self._walk.cap
        return int(timed.values[-1, VALUE]) if fits else NO_VALUE, float(timed.costs[-1])

    def _adapt_penalty(self, guide: Guide, window: Window) -> None:
        if guide.is_capped:
            retime(self._problem, guide, self._timed, window.horizon, len(self._timed.order))
            is_over = self._timed.values[-1, CAPPED_VALUE] > self._walk.cap
            penalty = self._penalty * (_PENALTY_RISE if is_over else _PENALTY_FALL)
            self._penalty = min(max(penalty, _PENALTIES[0]), _PENALTIES[1])

    def _offer_mid_walk(self, guide: Guide) -> None:
        current = self._timed.order.copy()
        with self._shared.lock:
            if (value := self._time(guide, self._walk.best)[0]) < self._shared.value:
                self._share(value)
        self._time(guide, current)

    def _merge(self, guide: Guide, original: Ints, cost: float, jobs: Ints) -> float:
        """Put the jobs in this order in the places that they now have, if that is no worse."""
        shared, first = self._shared, cost
        with shared.lock:
            assert shared.order is not None
            if shared.order is not original:
                cost = self._time(guide, shared.order)[1]
            order, is_moved = shared.order.copy(), np.zeros(len(original), np.bool_)
            is_moved[jobs] = True
            order[is_moved[order]] = jobs
            value, new_cost = self._time(guide, order)
            if (value, new_cost) <= (shared.value, cost) and self._keeps_precedences():
                self._share(value)
            else:
                new_cost = cost
        return max((first if len(jobs) == len(order) else cost) - new_cost, 0.0)

    def _keeps_precedences(self) -> bool:
        problem, position = self._problem, self._timed.position
        if not len(problem.successors):
            return True
        before = np.repeat(position, np.diff(problem.successor_first))
        return bool((before < position[problem.successors]).all())

    def _share(self, value: int) -> None:
        self._shared.order, self._shared.value = self._timed.order.copy(), value
        if value < self._run.best_value:
            self._run.offer(self._work.all_starts(self._timed.starts), value)
