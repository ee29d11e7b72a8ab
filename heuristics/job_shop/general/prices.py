"""Prices for machine time, from a relaxation in which jobs may overlap if they pay (Fisher, 1973).

Each job takes the starts that cost it least in prices and tardiness. A price then rises where the
jobs ask for more than the machine has. Minima are soft, which makes the prices settle sooner and
allows for queues. Times are in cells of a grid, and costs in cells times mean weights.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.problem import Problem
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.ticks import Floats

_MOMENTUM = 0.7
_NEGLIGIBLE = 1e-6  # a share of a job


class Prices(NamedTuple):
    per_tick: float  # cells
    due: Floats  # (jobs,)
    weight: Floats  # (jobs,)
    paid: Floats  # (machines, cells) the price of all time before each cell
    cost_to_go: Floats  # (operations, cells) for its job, if an operation is ready then
    price: Floats  # (machines, cells)
    overload: Floats  # (machines, cells) a running mean
    demand: Floats  # (machines, cells) its change from the cell before
    goes: Floats  # (operations, cells) the share that starts rather than waits
    ready: Floats  # (2, cells) the shares in which an operation, and the next, become ready


def new_prices(problem: Problem, due: Floats, weight: Floats, cell: float, cells: int) -> Prices:
    paid, price, overload, demand = np.zeros((4, problem.n_machines, cells))
    cost_to_go, goes = np.zeros((2, problem.n_operations, cells))
    tables = paid, cost_to_go, price, overload, demand, goes, np.zeros((2, cells))
    return Prices(1 / cell, due / cell, weight, *tables)


@kernel
def adjust_prices(
    problem: Problem, prices: Prices, step: float, softness: float, capacity: float
) -> None:
    """Take one subgradient step, and bring the costs to go up to date."""
    for job in range(len(problem.ready)):
        _add_demand(problem, prices, job)
    for machine in range(problem.n_machines):
        price, overload, demand = prices.price[machine], prices.overload[machine], 0.0
        for cell in range(len(price) - 2):  # what ends beyond the grid is free
            demand += prices.demand[machine, cell]
            overload[cell] = _MOMENTUM * overload[cell] + (1 - _MOMENTUM) * (demand - capacity)
            price[cell] = max(price[cell] + step * overload[cell], 0.0)
        for cell in range(1, len(price)):
            prices.paid[machine, cell] = prices.paid[machine, cell - 1] + price[cell - 1]
        fill(prices.demand[machine], 0)
    for position in range(len(problem.listed) - 1, -1, -1):
        _find_costs(problem, prices, problem.listed[position], softness)


@inlined
def interpolated(table: Floats, row: int, time: float) -> float:
    cell = np.uint64(min(int(time), table.shape[1] - 2))
    low = table[row, cell]
    return low + (time - cell) * (table[row, cell + np.uint64(1)] - low)


@inlined
def cost_from(prices: Prices, node: int, time: float) -> float:
    """What a job has yet to pay, if this operation is ready; its sentinel stands for none."""
    job = node - len(prices.cost_to_go)
    if job >= 0:
        return prices.weight[job] * max(time - prices.due[job], 0.0)
    return interpolated(prices.cost_to_go, node, time)


@inlined
def _find_costs(problem: Problem, prices: Prices, operation: int, softness: float) -> None:
    machine, following = problem.machine[operation], problem.following[operation]
    duration, best, slope = problem.duration[operation] * prices.per_tick, 1e30, 0.5 / softness
    for cell in range(prices.paid.shape[1] - 1, -1, -1):
        cost = interpolated(prices.paid, machine, cell + duration) - prices.paid[machine, cell]
        cost += cost_from(prices, following, cell + duration)
        share = min(max(0.5 + (best - cost) * slope, 0.0), 1.0)
        best = min(best, cost) - softness * min(share, 1 - share) ** 2
        prices.cost_to_go[operation, cell], prices.goes[operation, cell] = best, share


@inlined
def _add_demand(problem: Problem, prices: Prices, job: int) -> None:
    ready, next_ready, last = prices.ready[0], prices.ready[1], prices.ready.shape[1] - 2
    fill(ready, 0)
    ready[min(int(problem.ready[job] * prices.per_tick), last)] = 1
    operation = problem.following[len(prices.goes) + job]
    while operation < len(prices.goes):
        demand, waiting = prices.demand[problem.machine[operation]], 0.0
        duration = problem.duration[operation] * prices.per_tick
        whole, part = int(duration), duration - int(duration)
        fill(next_ready, 0)
        for cell in range(len(ready)):
            waiting += ready[cell]
            share = waiting * prices.goes[operation, cell]
            if share > _NEGLIGIBLE:
                waiting -= share
                demand[cell] += share
                end = min(cell + whole, last)
                for later, ending in ((end, share * (1 - part)), (end + 1, share * part)):
                    demand[later] -= ending
                    next_ready[later] += ending
        ready, next_ready, operation = next_ready, ready, problem.following[operation]
