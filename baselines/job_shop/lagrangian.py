"""A bound on tardiness from prices on machine time (Hoitomt, Luh and Pattipati, 1993).

Each job buys the slots that suit it best, whatever the others do. What they all pay, less the
price of every slot, is a bound for any prices. Prices rise where slots are overbooked.
"""

import math

import numpy as np

from shoplab.baselines.job_shop.slots import cheapest_routes, grid_of, new_tables
from shoplab.baselines.rounding import ROUNDING
from shoplab.models.running.run import Run

_ROUNDS = 300
_CELLS_A_SECOND = 6e8  # of operations x slots; a rough figure, so that the clock plays no part
_MOST_CELLS = 2e7
_ROWS_A_MACHINE = 6  # its prices take as much time and memory as that many operations
_SLOTS_AN_OPERATION = 1, 50  # fewer lose too much to rounding, and more gain nothing
_MEMORY = 0.7  # the share of the last direction that is kept, which damps the zigzag
_FIRST_STEP = 0.7  # in mean weights a tick
_FADE = 0.01  # the last step over the first


def raise_lagrangian_bound(run: Run, seconds: float) -> None:
    """Work on as fine a grid as about this time allows, or not at all if that is too coarse."""
    ticks, best = run.instance.ticks, run.best
    assert best is not None
    horizon = int((best.starts + ticks.duration).max())
    coarsest, finest = (horizon / ticks.duration.mean() * slots for slots in _SLOTS_AN_OPERATION)
    rows = run.instance.n_operations + _ROWS_A_MACHINE * run.instance.n_machines
    affordable = min(seconds * _CELLS_A_SECOND / _ROUNDS, _MOST_CELLS) / rows
    if affordable < min(coarsest, horizon):
        return
    grid = grid_of(ticks, horizon, math.ceil(min(affordable, finest)))
    tables = new_tables(grid)
    paid = np.zeros((grid.machine.max() + 1, grid.slots + 1))
    prices, direction = np.zeros((2, len(paid), grid.slots))
    scale = ticks.weight[ticks.weight > 0].mean() * grid.width
    for done in range(_ROUNDS):
        if run.stopped():
            return
        change = np.zeros_like(paid)
        cost, income = cheapest_routes(grid, paid, tables, change), paid[:, -1].sum()
        run.raise_bound(math.ceil(cost - income - ROUNDING * (cost + income)))
        overbooking = np.cumsum(change[:, :-1], axis=1) - 1
        direction += (1 - _MEMORY) * (overbooking - direction)
        prices += _FIRST_STEP * scale * _FADE ** (done / _ROUNDS) * direction
        np.cumsum(np.maximum(prices, 0, out=prices), axis=1, out=paid[:, 1:])
