"""Tabu search with a restricted neighbourhood."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.convergence import iterate, starting_order
from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.papers.moves import (
    Current,
    best_swap,
    current_at,
    make_move,
    value_of,
)
from shoplab.heuristics.flow_shop.papers.nearest_jobs import nearest_positions
from shoplab.models.data_measures import DataClass, data_measures
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_below, random_state
from shoplab.models.kernels.stopping import halted
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

# Room for every pair of 362 jobs. On a longer plateau the oldest pairs are forgotten.
_TABU_PAIRS = 2**16


@dataclass(frozen=True, kw_only=True)
class Tsrn(Method):
    """A random job, the negotiator, is swapped with the best of its K nearest jobs.

    Tian, Sannomiya and Xu, "A Tabu Search with a New Neighborhood Search Technique Applied to Flow
    Shop Scheduling Problems" (2000). It starts from the due date order, never accepts a worse
    order, and ends after L / K iterations or when every job has negotiated in vain.
    """

    neighbours: int | None = parameter(
        None, "K: the nearest jobs that a negotiator tries; by default from the data class", low=1
    )
    search_points: int = parameter(25_000, "L: the orders that it may evaluate", low=1)

    def search(self, run: Run) -> None:
        shop, jobs = flow_shop_of(run.instance), run.instance.n_jobs
        current = current_at(shop, starting_order(run), run.stop_flag)
        measures = data_measures(run.instance)
        wanted = self.neighbours or neighbours_for(measures.data_class, jobs)
        neighbours = min(wanted, jobs - 1, self.search_points)
        run.details |= measures._asdict()
        run.details |= {"data_class": measures.data_class.value, "neighbours": neighbours}
        lists = _Lists(
            negotiators=np.arange(jobs),
            negotiated=np.zeros(1, np.int64),
            tabu_pairs=np.empty(_TABU_PAIRS, np.int64),
            tabu_count=np.zeros(1, np.int64),
        )
        search = _Search(current, lists, neighbours, random_state(run.seed))
        iterate(
            run,
            partial(_negotiate, search, run.goal),
            current.line.order,
            steps=neighbours * run.instance.n_operations,
            limit=self.search_points // neighbours if neighbours else 0,
        )
        run.details["converged"] = bool(lists.negotiated[0] == jobs)


def neighbours_for(data_class: DataClass, jobs: int) -> int:
    """K as in the paper's Table 3. The two classes that it does not study get 8/10 of the jobs."""
    tenths = {DataClass.COOPERATIVE_HOMOGENEOUS: 7, DataClass.REPULSIVE_HETEROGENEOUS: 10}
    return max(jobs * tenths.get(data_class, 8) // 10, 1)


class _Lists(NamedTuple):
    negotiators: Ints  # (jobs,) all the jobs, with those of the list A first
    negotiated: Ints  # (1,) the size of A
    tabu_pairs: Ints  # the list T, as a ring of lower job x jobs + higher job
    tabu_count: Ints  # (1,) the size of T


class _Search(NamedTuple):
    current: Current
    lists: _Lists
    neighbours: int
    random: RandomState


@kernel
def _negotiate(search: _Search, goal: int, history: Ints) -> tuple[int, int]:
    """Steps 4 to 8 of the paper's algorithm."""
    current, order, lists = search.current, search.current.line.order, search.lists
    iteration = 0
    while iteration < len(history):
        if lists.negotiated[0] == len(order) or value_of(current) <= goal:
            break
        negotiator = _draw_negotiator(lists, search.random)
        origin = current.position[negotiator]
        near = nearest_positions(
            current.shop, current.line, origin, search.neighbours, search.random
        )
        swap, value = best_swap(current, origin, near, value_of(current) + 1)
        if halted(current.stop_flag):
            lists.negotiated[0] -= 1
            break
        gain = value_of(current) - value
        if gain > 0:
            lists.tabu_count[0] = 0
        if gain > 0 or (gain == 0 and _add_pair(lists, negotiator, order[swap.target])):
            make_move(current, swap)
            lists.negotiated[0] = 0
        history[iteration] = value_of(current)
        iteration += 1
    return iteration, iteration * search.neighbours


@inlined
def _draw_negotiator(lists: _Lists, random: RandomState) -> int:
    jobs, size = lists.negotiators, lists.negotiated[0]
    drawn = size + random_below(random, len(jobs) - size)
    jobs[size], jobs[drawn] = jobs[drawn], jobs[size]
    lists.negotiated[0] += 1
    return jobs[size]


@inlined
def _add_pair(lists: _Lists, job: int, partner: int) -> bool:
    """Make a pair of jobs tabu, and say whether it was free until now."""
    pair = min(job, partner) * len(lists.negotiators) + max(job, partner)
    for index in range(min(lists.tabu_count[0], _TABU_PAIRS)):
        if lists.tabu_pairs[index] == pair:
            return False
    lists.tabu_pairs[lists.tabu_count[0] % _TABU_PAIRS] = pair
    lists.tabu_count[0] += 1
    return True
