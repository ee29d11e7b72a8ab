"""Which schedules a model has to admit. The fewer they are, the tighter its domains."""

from bisect import bisect_right
from functools import partial
from typing import NamedTuple

import numpy as np

from shoplab.baselines.bounds import heads_and_tails
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_TICKS
from shoplab.models.problem import Objective
from shoplab.models.ticks import Ints, Ticks


class Scope(NamedTuple):
    """Limits in ticks, all inclusive."""

    earliest: Ints  # (operations,) start
    latest: Ints  # (operations,) start
    floor: int  # of the objective
    cap: int
    one_optimum: bool  # whether it is enough to keep one of the best schedules

    @property
    def is_empty(self) -> bool:
        return self.floor > self.cap or bool((self.earliest > self.latest).any())


def capped_scope(instance: Instance, floor: int = 0, cap: int | None = None) -> Scope:
    """The left-shifted schedules of value `cap` or less. `floor` must be a proven bound."""
    ticks = instance.ticks
    worst = worst_value(instance, ticks.horizon)
    cap = worst if cap is None else min(cap, worst)
    if instance.objective is Objective.MAKESPAN:
        deadline = np.full(instance.n_jobs, cap)
    else:
        # A job may be as late as the cap allows when all the others are as early as can be.
        least = ticks.least_tardiness
        spare = cap - int(ticks.weight @ least)
        allowed = ticks.due + least + spare // np.maximum(ticks.weight, 1)
        deadline = np.where(ticks.weight > 0, np.minimum(allowed, ticks.horizon), ticks.horizon)
    return Scope(*_windows(ticks, deadline), floor, cap, one_optimum=True)


def open_scope(instance: Instance, horizon: int) -> Scope:
    """Every valid schedule that ends by `horizon`, however idle."""
    windows = _windows(instance.ticks, np.full(instance.n_jobs, horizon))
    return Scope(*windows, 0, worst_value(instance, horizon), one_optimum=False)


def widest_horizon(instance: Instance) -> int:
    """The latest horizon at which values stay exact, and the sum of all domains fits in 64 bits."""
    least = instance.ticks.horizon
    variables = instance.n_operations + instance.n_jobs
    horizons = range(least, max(min(MAX_TICKS, 2**60 // variables), least) + 1)
    return horizons[bisect_right(horizons, MAX_TICKS, key=partial(worst_value, instance)) - 1]


def _windows(ticks: Ticks, deadline: Ints) -> tuple[Ints, Ints]:
    heads, tails = heads_and_tails(ticks)
    return heads, deadline[ticks.job] - tails - ticks.duration


def worst_value(instance: Instance, horizon: int) -> int:
    """The value of a schedule in which every job ends at `horizon`."""
    is_makespan = instance.objective is Objective.MAKESPAN
    return horizon if is_makespan else instance.ticks.tardiness_at(horizon)
