"""A bound on tardiness from the linear relaxation that assigns jobs to positions.

A position ends no earlier than any path through the grid of positions and machines takes, and its
tardiness is at least any share of its lateness. So for any flow that sends at most one unit back
from each position, the total tardiness is at least a sum with one term for each job, which depends
only on its position. The cheapest assignment bounds that sum. Frank-Wolfe steps improve the flow.
"""

import math
from collections.abc import Iterator

import numpy as np

from shoplab.baselines.flow_shop.jobs import Jobs
from shoplab.baselines.flow_shop.machine_bound import layers, unweighted_bound
from shoplab.baselines.rounding import ROUNDING
from shoplab.models.kernels.grid_flows import add_product, grid_of, send_flows, time_grid
from shoplab.models.running.run import Run

MOST_JOBS = 600  # an assignment cannot be interrupted, and takes up to cubic time
_MOST_LAYERS = 4
_ROUNDS = 200
_LEAST_SECONDS = 2  # left in the run, to be worth importing scipy
_SOFTNESS = 0.8  # in mean durations; it falls with the root of the round
_LATENESS_SOFTNESS = 2  # times that


def raise_by_positions(run: Run, jobs: Jobs) -> Iterator[None]:
    """Raise the run's bound, pausing after each round."""
    if not jobs.duration.all():
        return  # a job that skips a machine breaks the grid's paths
    if run.remaining < _LEAST_SECONDS:
        return
    weighted = list(layers(jobs, _MOST_LAYERS))
    bounds = [unweighted_bound(layer) for _, layer in weighted]
    searches = [_bounds(layer) for _, layer in weighted]
    for _ in range(_ROUNDS):
        for index, search in enumerate(searches):
            bounds[index] = max(bounds[index], next(search))
            run.raise_bound(
                sum(weight * bound for (weight, _), bound in zip(weighted, bounds, strict=True))
            )
            yield


def _bounds(jobs: Jobs) -> Iterator[int]:
    """Bounds on the total tardiness of these jobs, one per round."""
    from scipy.optimize import linear_sum_assignment

    count, machines = jobs.duration.shape
    rows = np.column_stack([jobs.duration, jobs.release]).astype(float)
    terms = np.column_stack([rows, -jobs.due])
    size = float(np.abs(terms).max(axis=0).sum()) * count**2
    order = np.argsort(jobs.due)
    grid, due = grid_of(rows[order]), jobs.due[order].astype(float)
    prices = np.zeros((machines + 2, count))  # of each term, at each position
    for rounds in range(1, _ROUNDS + 1):
        step, softness = 2 / (rounds + 1), _SOFTNESS * float(jobs.duration.mean()) / rounds**0.5
        time_grid(grid, softness)
        grid.late[:] = (1 + np.tanh((grid.ends[:, -1] - due) / (_LATENESS_SOFTNESS * softness))) / 2
        send_flows(grid)
        released = grid.through[:, 0] * (1 - grid.waits[:, 0])
        prices += step * (np.vstack([grid.through.T, released, grid.late]) - prices)
        costs = np.zeros((count, count))
        add_product(costs, terms, prices)
        # Taking out the means changes no choice, and spares the solver most of its work.
        centred = costs - costs.mean(axis=0) - costs.mean(axis=1, keepdims=True)
        positions, order = linear_sum_assignment(centred.T)
        yield math.ceil(costs[order, positions].sum() - ROUNDING * size)
        grid.rows[:] += step * (rows[order] - grid.rows)
        due += step * (jobs.due[order] - due)
