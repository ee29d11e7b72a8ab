"""Which schedules a model has to admit. The fewer they are, the tighter its domains."""

from bisect import bisect_right
from functools import partial
from typing import NamedTuple

import numpy as np

from shoplab.baselines.plant.free_work import FreeWork
from shoplab.models.criterion import Criterion
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_TICKS
from shoplab.models.ticks import Ints


class Scope(NamedTuple):
    """Limits in ticks, all inclusive."""

    work: FreeWork
    latest_end: Ints  # (operations,)
    floor: int  # of the objective
    cap: int
    one_optimum: bool  # whether it is enough to keep one of the best schedules

    @property
    def earliest(self) -> Ints:
        """The earliest start of each operation."""
        return self.work.earliest.starts

    @property
    def latest(self) -> Ints:
        """The latest start of each operation."""
        work = self.work
        return np.where(work.is_free, self.latest_end - work.least_duration, self.earliest)

    @property
    def is_empty(self) -> bool:
        return self.floor > self.cap or bool((self.work.earliest.ends > self.latest_end).any())


def capped_scope(instance: Instance, floor: int = 0, cap: int | None = None) -> Scope:
    """The left-shifted schedules of value `cap` or less. `floor` must be a proven bound."""
    work, worst = FreeWork(instance), worst_value(instance.criterion, instance.horizon)
    cap = worst if cap is None else min(cap, worst)
    deadlines = _deadlines(work, instance.criterion, cap)
    if instance.cap:
        deadlines = np.minimum(deadlines, _deadlines(work, *instance.cap))
    return Scope(work, work.latest_ends(deadlines), floor, cap, one_optimum=True)


def open_scope(instance: Instance, horizon: int) -> Scope:
    """Every valid schedule that is complete by `horizon`, however idle."""
    work = FreeWork(instance)
    latest_ends = work.latest_ends(np.full(instance.n_jobs, horizon))
    return Scope(work, latest_ends, 0, worst_value(instance.criterion, horizon), one_optimum=False)


def widest_horizon(instance: Instance) -> int:
    """The latest horizon at which values stay exact, and the sum of all domains fits in 64 bits."""
    least = instance.horizon
    variables = instance.n_operations + instance.n_jobs
    if instance.rules:  # ends and sizes, and for each calendar two conversions to working time
        variables = 8 * (variables + len(instance.plant.option_machine))
    horizons = range(least, max(min(MAX_TICKS, 2**60 // variables), least) + 1)
    exact = min(
        bisect_right(horizons, MAX_TICKS, key=partial(worst_value, instance.criterion_of(item)))
        for item in filter(None, (instance.objective, instance.then))
    )
    return horizons[max(exact - 1, 0)]


def worst_value(criterion: Criterion, horizon: int) -> int:
    """The value of a schedule in which every job ends at `horizon`. It may exceed 64 bits."""
    late = np.maximum(horizon - criterion.due, 0)
    late = np.minimum(late, 1) if criterion.counts_jobs else late
    costs = map(int.__mul__, criterion.weight.tolist(), late.tolist())
    return max(costs) if criterion.takes_maximum else sum(costs)


def _deadlines(work: FreeWork, criterion: Criterion, limit: int) -> Ints:
    """A job may be as late as the limit allows when all the others are as early as can be."""
    least = criterion.costs(work.earliest.completions)
    allowed = limit if criterion.takes_maximum else limit - least.sum() + least
    lateness = allowed // np.maximum(criterion.weight, 1)
    is_bound = (criterion.weight > 0) & ((lateness < 1) | (not criterion.counts_jobs))
    horizon = work.instance.horizon
    return np.where(is_bound, np.minimum(criterion.due + lateness, horizon), horizon)
