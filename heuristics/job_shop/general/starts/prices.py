"""Prices for machine time, from a relaxation in which jobs may overlap if they pay for it.

Each job takes the machines and starts that cost it least in prices and lateness. A price then rises
where the jobs ask for more than the machine has. Minima are soft, so prices settle sooner and allow
for queues. Times are in cells of a `Grid`, and costs in cells times mean weights.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.job_shop.general.problem import Problem
from shoplab.heuristics.job_shop.general.starts.grid import Grid, cell_at, interpolated
from shoplab.models.kernels.arrays import fill
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.plant import Plant
from shoplab.models.ticks import Floats, Ints

_MOMENTUM = 0.7
_PULL_MOMENTUM = 0.9
_NEGLIGIBLE = 1e-5  # a share of a job


class Prices(NamedTuple):
    paid: Floats  # (machines, cells) the price of all open time before each cell
    cost_to_go: Floats  # (operations, cells) for its job, if an operation is ready then
    pull: Floats  # (jobs,) what a cell's delay of each costs the jobs that wait for it
    begins: Floats  # (jobs,) the mean start of each
    completes: Floats  # (jobs,) its mean completion
    price: Floats  # (machines, cells)
    overload: Floats  # (machines, cells) a running mean
    demand: Floats  # (machines, cells) its change from the cell before
    goes: NDArray[np.float32]  # (options, cells) the share of what is ready that starts there
    ready: Floats  # (2, cells) the shares in which an operation, and the next, become ready


def new_prices(problem: Problem, grid: Grid) -> Prices:
    cells = grid.ends.shape[1]
    paid, price, overload, demand = np.zeros((4, problem.n_machines, cells))
    pull, begins, completes = np.zeros((3, len(problem.ready)))
    return Prices(
        paid=paid,
        cost_to_go=np.zeros((problem.n_operations, cells)),
        pull=pull,
        begins=begins,
        completes=completes,
        price=price,
        overload=overload,
        demand=demand,
        goes=np.zeros_like(grid.ends),
        ready=np.zeros((2, cells)),
    )


@kernel
def adjust_prices(
    plant: Plant,
    problem: Problem,
    grid: Grid,
    prices: Prices,
    jobs: Ints,
    step: float,
    softness: float,
    capacity: float,
) -> None:
    """Take one subgradient step. `jobs` has each after those that it waits for."""
    for machine in range(problem.n_machines):
        price, overload, demand = prices.price[machine], prices.overload[machine], 0.0
        for cell in range(len(price) - 2):  # what ends beyond the grid is free
            demand += prices.demand[machine, cell]
            overload[cell] = _MOMENTUM * overload[cell] + (1 - _MOMENTUM) * (demand - capacity)
            price[cell] = max(price[cell] + step * overload[cell], 0.0)
        for cell in range(len(price) - 1):
            worth = price[cell] * grid.open_share[machine, cell]
            prices.paid[machine, cell + 1] = prices.paid[machine, cell] + worth
        fill(prices.demand[machine], 0)
    for position in range(len(problem.listed) - 1, -1, -1):
        _find_costs(plant, problem, grid, prices, problem.listed[position], softness)
    for job in jobs:
        prices.pull[job] *= _PULL_MOMENTUM
        _add_demand(plant, problem, grid, prices, job, _release(plant, problem, grid, prices, job))


@inlined
def cost_from(grid: Grid, prices: Prices, node: int, time: float) -> float:
    """What a job has yet to pay if this operation is ready; its sentinel stands for none."""
    job = node - len(prices.cost_to_go)
    if job < 0:
        return interpolated(prices.cost_to_go, node, time)
    lateness = max(time - grid.due[job], 0.0)
    return grid.weight[job] * (lateness + grid.lump * (lateness > 0)) + prices.pull[job] * time


@inlined
def _find_costs(
    plant: Plant, problem: Problem, grid: Grid, prices: Prices, operation: int, softness: float
) -> None:
    following, lag = problem.following[operation], plant.lag[operation] * grid.per_tick
    first, stop = plant.option_first[operation], plant.option_first[operation + 1]
    best, slope, cells = 1e30, 0.5 / softness, prices.paid.shape[1]
    for back in range(cells):
        cell = np.uint64(cells - 1 - back)
        for option in range(np.uint64(first), np.uint64(stop)):
            machine, end = problem.machine[option], float(grid.ends[option, cell])
            cost = interpolated(prices.paid, machine, end) - prices.paid[machine, cell]
            cost += cost_from(grid, prices, following, end + lag)
            share = min(max(0.5 + (best - cost) * slope, 0.0), 1.0)
            best = min(best, cost) - softness * min(share, 1 - share) ** 2
            prices.goes[option, cell] = share
        prices.cost_to_go[operation, cell] = best


@inlined
def _release(plant: Plant, problem: Problem, grid: Grid, prices: Prices, job: int) -> float:
    """When a job may begin. The predecessor that decides it learns what a delay costs."""
    time, cause = cell_at(grid, problem.ready[job]), -1
    for index in range(plant.predecessor_first[job], plant.predecessor_first[job + 1]):
        if prices.completes[plant.predecessors[index]] > time:
            cause = plant.predecessors[index]
            time = prices.completes[cause]
    if cause >= 0:
        first = problem.following[len(prices.cost_to_go) + job]
        rise = cost_from(grid, prices, first, time + grid.buffer) - cost_from(
            grid, prices, first, time
        )
        prices.pull[cause] += (1 - _PULL_MOMENTUM) * max(rise, 0.0) / grid.buffer
    return time


@inlined
def _add_demand(
    plant: Plant, problem: Problem, grid: Grid, prices: Prices, job: int, release: float
) -> None:
    ready, next_ready, cells = prices.ready[0], prices.ready[1], prices.ready.shape[1]
    fill(ready, 0)
    _spread(ready, release, 1.0)
    operation = first = problem.following[len(prices.cost_to_go) + job]
    begins, completes = release, release
    while operation < len(prices.cost_to_go):
        waiting, lag, completes = 0.0, plant.lag[operation] * grid.per_tick, 0.0
        fill(next_ready, 0)
        for cell in range(cells):
            waiting += ready[cell]
            if waiting < _NEGLIGIBLE:
                continue
            for option in range(
                plant.option_first[operation + 1] - 1, plant.option_first[operation] - 1, -1
            ):
                share, end = waiting * prices.goes[option, cell], float(grid.ends[option, cell])
                if share > 0:
                    waiting -= share
                    prices.demand[problem.machine[option], cell] += share
                    _spread(prices.demand[problem.machine[option]], end, -share)
                    _spread(next_ready, end + lag, share)
                    completes += share * (end + lag)
            begins += waiting * (operation == first)
        ready, next_ready, operation = next_ready, ready, problem.following[operation]
    prices.begins[job], prices.completes[job] = begins, max(completes, begins)


@inlined
def _spread(row: Floats, time: float, amount: float) -> None:
    """Add an amount to the two cells around a time."""
    cell = min(int(time), len(row) - 2)
    part = min(time - cell, 1.0)
    row[np.uint64(cell)] += amount * (1 - part)
    row[np.uint64(cell + 1)] += amount * part
