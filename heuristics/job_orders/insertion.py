"""Builds a job order by insertion, under any rules but precedences."""

import numpy as np

from shoplab.heuristics.job_orders.problem import FreeWork, Problem, append_job
from shoplab.models.criterion import Criterion
from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.kernels.timing import job_cost, with_cost
from shoplab.models.ticks import NO_VALUE, Ints


def insert_in_turn(work: FreeWork, order: Ints, prefers_late: bool, stop_flag: Ints) -> int:
    """Move each job of the order to its cheapest place among those before it. Return how many
    were placed before the flag was set."""
    fronts = np.zeros((3, *work.front.shape), np.int64)
    fronts[0] = work.front
    criterion, _ = work.restricted(work.instance.criterion)
    starts = np.zeros(len(work.front), np.int64)
    assert not work.problem.waits_for_predecessors  # so no completions are read
    return _insert(work.problem, criterion, order, prefers_late, fronts, starts, stop_flag)


@kernel
def _insert(
    problem: Problem,
    criterion: Criterion,
    order: Ints,
    prefers_late: bool,
    fronts: Ints,
    starts: Ints,
    stop_flag: Ints,
) -> int:
    """`fronts` has the first front, and room for those before the place tried and after it."""
    for placed in range(len(order)):
        best, least, before, cost_before = 0, NO_VALUE, fronts[0], 0
        for place in range(placed + 1):
            if halted(stop_flag):
                return placed
            cost, front = cost_before, before
            for position in range(place, placed + 1):
                job = order[placed if position == place else position - 1]
                completion = append_job(problem, job, front, fronts[2], starts, starts)
                cost = with_cost(criterion, cost, job_cost(criterion, job, completion))
                front = fronts[2]
                if cost > least:
                    break
            if cost < least + prefers_late:
                best, least = place, cost
            completion = append_job(problem, order[place], before, fronts[1], starts, starts)
            cost = job_cost(criterion, order[place], completion)
            before, cost_before = fronts[1], with_cost(criterion, cost_before, cost)
        move_item(order, placed, best)
    return len(order)
