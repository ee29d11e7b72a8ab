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
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.binding import bind
from shoplab.models.kernels.compiling import kernel
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats

_ROUNDS = 300, 1200  # more than the first only where the finest grid leaves time for them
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
    if slots := affordable_slots(run.instance, horizon, seconds / _ROUNDS[0]):
        grid = grid_of(ticks, horizon, slots)
        affordable = seconds * _CELLS_PER_SECOND / (grid.slots * _rows(run.instance))
        rounds = int(np.clip(affordable, *_ROUNDS))
        paid, change = np.zeros((2, grid.machine.max() + 1, grid.slots + 1))
        scale = ticks.weight[ticks.weight > 0].mean() * grid.width
        buy = bind(cheapest_routes, grid, paid, new_tables(grid), change)
        raise_prices(run, buy, paid, change, scale, rounds)


def affordable_slots(instance: Instance, horizon: int, seconds: float) -> int:
    """How many slots about this time per round pays for, or 0 if they would be too few."""
    duration = instance.plant.option_duration
    coarsest, finest = (horizon / duration.mean() * slots for slots in _SLOTS_PER_OPERATION)
    affordable = min(seconds * _CELLS_PER_SECOND, _MOST_CELLS) / _rows(instance)
    return 0 if affordable < min(coarsest, horizon) else math.ceil(min(affordable, finest))


def _rows(instance: Instance) -> int:
    return len(instance.plant.option_duration) + _ROWS_PER_MACHINE * instance.n_machines


def raise_prices(
    run: Run, buy: Callable[[], float], paid: Floats, change: Floats, scale: float, rounds: int
) -> None:
    """Subgradient ascent on the prices of the machines' slots, which are of about this `scale`.

    `buy` lets every job choose, as `cheapest_routes` does with `paid` and `change`.
    """
    move, income = bind(move_prices, paid, change, *np.zeros((2, *paid.shape))), 0.0
    for done in range(rounds):
        if run.stopped():
            return
        cost = buy()
        if (bound := math.ceil(cost - income - ROUNDING * (cost + income))) > run.lower_bound:
            run.raise_bound(bound)
        income = move(_FIRST_STEP * scale * _FADE ** (done / rounds))


@kernel
def move_prices(
    paid: Floats, change: Floats, prices: Floats, direction: Floats, step: float
) -> float:
    """Raise the prices of overbooked slots, and clear `change`. Return the price of all slots."""
    income = 0.0
    for machine in range(len(paid)):
        overbooking, total = -1.0, 0.0
        for slot in range(paid.shape[1] - 1):
            at = machine, slot
            overbooking += change[at]
            direction[at] += (1 - _MEMORY) * (overbooking - direction[at])
            prices[at] = max(prices[at] + step * direction[at], 0.0)
            paid[machine, slot + 1] = total = total + prices[at]
        fill(change[machine], 0)
        income += total
    return income
