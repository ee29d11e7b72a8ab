"""A bound on tardiness from prices on machine time (Hoitomt, Luh and Pattipati, 1993).

Each job buys the slots that suit it best, whatever the others do. What they all pay, less the
price of every slot, is a bound for any prices. Prices rise where slots are overbooked.
"""

import math
from collections.abc import Callable

import numpy as np

from shoplab.baselines.job_shop.slots import cheapest_routes, grid_of, new_tables
from shoplab.baselines.rounding import ROUNDING
from shoplab.models.instance import Instance
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats

_ROUNDS = 300
_CELLS_PER_SECOND = 6e8  # of operations x slots; rough, so that the clock plays no part
_MOST_CELLS = 2e7
_ROWS_PER_MACHINE = 6  # its prices take as much time and memory as that many operations
_SLOTS_PER_OPERATION = 1, 200  # fewer lose much to rounding; 200 is exact on most benchmarks
_MEMORY = 0.7  # the share of the last direction that is kept, which damps the zigzag
_FIRST_STEP = 0.5  # in mean weights per tick
_FADE = 0.01  # the last step over the first


def raise_lagrangian_bound(run: Run, seconds: float) -> None:
    """Work on as fine a grid as about this time allows, or not at all if that is too coarse."""
    ticks, best = run.instance.ticks, run.best
    assert best is not None
    horizon = int((best.starts + ticks.duration).max())
    if slots := affordable_slots(run.instance, horizon, seconds / _ROUNDS):
        grid = grid_of(ticks, horizon, slots)
        tables, shape = new_tables(grid), (grid.machine.max() + 1, grid.slots)
        scale = ticks.weight[ticks.weight > 0].mean() * grid.width
        raise_prices(
            run,
            shape,
            scale,
            lambda paid, change: cheapest_routes(grid, paid, tables, change),
            _ROUNDS,
        )


def affordable_slots(instance: Instance, horizon: int, seconds: float) -> int:
    """How many slots about this time per round pays for, or 0 if they would be too few."""
    duration = instance.plant.option_duration
    coarsest, finest = (horizon / duration.mean() * slots for slots in _SLOTS_PER_OPERATION)
    rows = len(duration) + _ROWS_PER_MACHINE * instance.n_machines
    affordable = min(seconds * _CELLS_PER_SECOND, _MOST_CELLS) / rows
    return 0 if affordable < min(coarsest, horizon) else math.ceil(min(affordable, finest))


def raise_prices(
    run: Run,
    shape: tuple[int, int],
    scale: float,
    buy: Callable[[Floats, Floats], float],
    rounds: int,
) -> None:
    """Subgradient ascent on the prices of (machines, slots), which are of about this `scale`.

    `buy(paid, change)` lets every job choose, as `cheapest_routes` does.
    """
    paid = np.zeros((shape[0], shape[1] + 1))
    prices, direction = np.zeros((2, *shape))
    for done in range(rounds):
        if run.stopped():
            return
        change = np.zeros_like(paid)
        cost, income = buy(paid, change), paid[:, -1].sum()
        run.raise_bound(math.ceil(cost - income - ROUNDING * (cost + income)))
        overbooking = np.cumsum(change[:, :-1], axis=1) - 1
        direction += (1 - _MEMORY) * (overbooking - direction)
        prices += _FIRST_STEP * scale * _FADE ** (done / rounds) * direction
        np.cumsum(np.maximum(prices, 0, out=prices), axis=1, out=paid[:, 1:])
