"""The job shop's Lagrangian bound, for any sum over the jobs and any rules."""

import numpy as np

from shoplab.baselines.job_shop.lagrangian import affordable_slots, raise_prices
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.slots import cheapest_routes, grid_of, new_tables
from shoplab.models.kernels.binding import bind
from shoplab.models.running.run import Run

_ROUNDS = 100  # fewer than in a plain job shop: with closed time, a finer grid gains more
_SLOWDOWN = 2  # a cell takes so many times as long as in a plain job shop


def raise_lagrangian_bound(run: Run, work: FreeWork, seconds: float) -> None:
    """Work on as fine a grid as about this time allows, or not at all if that is too coarse."""
    instance, criterion, best = run.instance, run.instance.criterion, run.best
    assert best is not None
    horizon = int(instance.completions(best.starts, best.options).max())
    if run.stopped() or not work.least_duration.any():
        return
    if slots := affordable_slots(instance, horizon, seconds / _SLOWDOWN / _ROUNDS):
        grid = grid_of(work, horizon, slots)
        scale = criterion.weight[criterion.weight > 0].mean() * grid.width
        if criterion.counts_jobs:  # a job would pay no more than its weight for all its work
            scale *= instance.n_jobs / work.least_duration.sum()
        paid, change = np.zeros((2, grid.machine.max() + 1, grid.slots + 1))
        buy = bind(cheapest_routes, grid, criterion, paid, new_tables(grid), change)
        raise_prices(run, buy, paid, change, scale, _ROUNDS)
