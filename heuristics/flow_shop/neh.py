"""The insertion heuristic of Nawaz, Enscore and Ham (1983)."""

from dataclasses import dataclass

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop, flow_shop_of
from shoplab.heuristics.flow_shop.makespan.taillard import shortest_insertion, tails_for
from shoplab.heuristics.flow_shop.tardiness.sweeps import (
    Sweep,
    sweep_for,
    sweep_insertions,
    without_sunk_cost,
)
from shoplab.heuristics.flow_shop.timed_order import LENGTH, Line, empty_line, insert_at
from shoplab.heuristics.job_orders.insertion import insert_in_turn
from shoplab.heuristics.job_orders.problem import DURATION, FreeWork
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.lanes import LANES, lane_count
from shoplab.models.kernels.stopping import halted
from shoplab.models.problem import Objective
from shoplab.models.running.method import Method
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints


@dataclass(frozen=True, kw_only=True)
class Neh(Method):
    """Takes the jobs by falling work for makespan, or else by due date, and inserts each where it
    costs least. When time runs out, the remaining jobs go to the end."""

    def search(self, run: Run) -> None:
        placed = _plain(run) if run.instance.is_plain else _under_rules(run)
        run.count(evaluations=placed * (placed + 1) // 2)


def _under_rules(run: Run) -> int:
    work, criterion = FreeWork(run.instance), run.instance.criterion
    # All jobs are due at once for makespan.
    order = np.lexsort((-work.problem.operations[..., DURATION].sum(axis=1), criterion.due))
    prefers_late = run.instance.objective is not Objective.MAKESPAN
    placed = insert_in_turn(work, order, prefers_late, run.stop_flag)
    run.offer(work.times_of(order)[0].ravel())
    return placed


def _plain(run: Run) -> int:
    shop, _ = without_sunk_cost(flow_shop_of(run.instance))
    work = shop.duration.sum(axis=1)
    jobs = np.lexsort((-work, shop.due) if shop.tardiness else (-work,))
    line = empty_line(shop)
    if shop.tardiness:
        _for_tardiness(shop, line, sweep_for(shop), jobs, run.stop_flag)
    else:
        _for_makespan(shop, line, tails_for(shop), jobs, run.stop_flag)
    placed = int(line.marks[LENGTH])
    run.offer_job_order(np.concatenate([line.order[:placed], jobs[placed:]]))
    return placed


@kernel
def _for_makespan(shop: FlowShop, line: Line, tails: Ints, jobs: Ints, stop_flag: Ints) -> None:
    for job in jobs:
        if halted(stop_flag):
            return
        insert_at(line, shortest_insertion(shop, line, tails, job)[0], job)


@kernel
def _for_tardiness(shop: FlowShop, line: Line, sweep: Sweep, jobs: Ints, stop_flag: Ints) -> None:
    for job in jobs:
        best, least = 0, NO_VALUE
        for begin in range(0, line.marks[LENGTH] + 1, LANES):
            if halted(stop_flag):
                return
            for lane in range(lane_count(sweep_insertions(shop, line, sweep, job, begin))):
                # A tie goes to the later position, which delays fewer jobs.
                if sweep.costs[lane] <= least:
                    best, least = begin + lane, sweep.costs[lane]
        insert_at(line, best, job)
