"""The kernels of the ant colony system: building orders, and the two pheromone rules."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop, order_cost
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_unit
from shoplab.models.kernels.stopping import halted
from shoplab.models.ticks import Floats, Ints

_FAINTEST = 1e-200  # pheromone stops evaporating here, short of slow and vanishing numbers


class Rules(NamedTuple):
    q0: float
    alpha: float
    beta: float
    rho: float
    tau0: float
    modified_due_dates: bool
    all_fades: bool  # under the global rule; or else only the pheromone of the best order


class Colony(NamedTuple):
    shop: FlowShop
    rules: Rules
    # (jobs, columns) by position and job. With fewer columns than jobs, some jobs share a column.
    pheromone: Floats
    orders: Ints  # (ants, jobs) this iteration's
    values: Ints  # (ants,)
    best_order: Ints  # (jobs,) since the start
    best_value: Ints  # (1,)
    candidates: Ints  # (list length,) the first jobs of `best_order` that are not yet placed
    appeal: Floats  # (list length,) scratch
    front: Ints  # (1,) scratch
    random: RandomState


@kernel
def build_orders(colony: Colony, stop_flag: Ints) -> int:
    """Let each ant build an order; return how many did before the run was stopped."""
    for ant in range(len(colony.orders)):
        if not _build_order(colony, colony.orders[ant], stop_flag):
            return ant
        colony.values[ant] = order_cost(colony.shop, colony.orders[ant], colony.front)
    return len(colony.orders)


@kernel
def reinforce(colony: Colony, ants: int) -> None:
    """The global rule, equation 2: pheromone fades, and that of the best order grows."""
    for ant in range(ants):
        if colony.values[ant] < colony.best_value[0]:
            copy_into(colony.best_order, colony.orders[ant])
            colony.best_value[0] = colony.values[ant]
    pheromone, alpha = colony.pheromone, colony.rules.alpha
    jobs, columns = pheromone.shape
    deposit = alpha / max(colony.best_value[0], 1)
    for position in range(jobs):
        best = colony.best_order[position] % columns
        for column in range(columns) if colony.rules.all_fades else range(best, best + 1):
            pheromone[position, column] = max((1 - alpha) * pheromone[position, column], _FAINTEST)
        pheromone[position, best] += deposit


@inlined
def _build_order(colony: Colony, order: Ints, stop_flag: Ints) -> bool:
    shop, rules, jobs = colony.shop, colony.rules, len(order)
    candidates = colony.candidates
    copy_into(candidates, colony.best_order[: len(candidates)])
    free = 0
    for position in range(jobs):
        if halted(stop_flag):
            return False
        listed = min(len(candidates), jobs - position)
        trail = colony.pheromone[position]
        _weigh_candidates(colony, candidates[:listed], trail, free)
        chosen = choose(colony.appeal[:listed], rules.q0, colony.random)
        job = order[position] = candidates[chosen]
        # The local rule, equation 3.
        trail[job % len(trail)] = (1 - rules.rho) * trail[job % len(trail)] + rules.rho * rules.tau0
        if shop.duration[job, 0]:
            free = max(free, shop.release[job]) + shop.duration[job, 0]
        for index in range(chosen, listed - 1):
            candidates[index] = candidates[index + 1]
        if position + listed < jobs:
            candidates[listed - 1] = colony.best_order[position + listed]
    return True


@inlined
def _weigh_candidates(colony: Colony, candidates: Ints, trail: Floats, free: int) -> None:
    """Pheromone x (1 / date)^beta, with dates relative to the earliest so that none underflows."""
    shop, appeal, earliest = colony.shop, colony.appeal, np.inf
    for index, job in enumerate(candidates):
        date = shop.due[job]
        if colony.rules.modified_due_dates:
            date = max(date, max(free, shop.release[job]) + shop.duration[job, 0])
        appeal[index] = max(date, 1)
        earliest = min(earliest, appeal[index])
    for index, job in enumerate(candidates):
        appeal[index] = trail[job % len(trail)] * (earliest / appeal[index]) ** colony.rules.beta


@inlined
def choose(appeal: Floats, q0: float, random: RandomState) -> int:
    """With the chance q0 the most appealing candidate; else one by equation 1."""
    best, total = 0, 0.0
    for index in range(len(appeal)):
        total += appeal[index]
        if appeal[index] > appeal[best]:
            best = index
    if random_unit(random) >= q0:
        pointer = random_unit(random) * total
        for index in range(len(appeal)):
            pointer -= appeal[index]
            if pointer < 0:
                return index
    return best
