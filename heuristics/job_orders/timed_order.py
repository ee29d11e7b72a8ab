"""A job order with its fronts and costs, from which moves are rated."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_orders.guide import Guide, guide_cost, guide_slope
from shoplab.heuristics.job_orders.problem import (
    COLUMN,
    DURATION,
    FREE_AT,
    SETUP_ROW,
    FreeWork,
    Problem,
    append_job,
)
from shoplab.models.criterion import Criterion
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.lanes import aligned_zeros
from shoplab.models.kernels.timing import job_cost, with_cost, worked
from shoplab.models.plant import ALWAYS_OPEN
from shoplab.models.ticks import NO_VALUE, Floats, Ints

VALUE, CAPPED_VALUE = range(2)  # the columns of `TimedOrder.values`
# The columns of `TimedOrder.links`: what lies before and after the gap ahead of a position, on the
# first machine. Times there count only durations and setups.
LAST_END, LAST_ROW, NEXT_START, NEXT_COLUMN = range(4)


class TimedOrder(NamedTuple):
    """Arrays of (jobs + 1) rows describe the jobs before each position."""

    order: Ints  # (jobs,)
    position: Ints  # (jobs,) by job
    completions: Ints  # (jobs,) by job
    starts: Ints  # (jobs, machines) by job
    fronts: Ints  # (jobs + 1, machines, 3)
    values: Ints  # (jobs + 1, 2) exact, with the frozen jobs
    costs: Floats  # (jobs + 1,) by the guide
    slopes: Floats  # (jobs + 1,) the sum of the guide's slopes
    links: Ints  # (jobs + 1, 4)
    objective: Criterion
    capped: Criterion
    cap: int  # NO_VALUE if there is none


def timed_order_for(work: FreeWork) -> TimedOrder:
    instance, (jobs, machines, _) = work.instance, work.problem.operations.shape
    objective, sunk = work.restricted(instance.criterion)
    capped, capped_sunk = work.restricted((instance.cap or instance).criterion)
    timed = TimedOrder(
        order=aligned_zeros((jobs,), np.int64),
        position=aligned_zeros((jobs,), np.int64),
        completions=aligned_zeros((jobs,), np.int64),
        starts=aligned_zeros((jobs, machines), np.int64),
        fronts=aligned_zeros((jobs + 1, machines, 3), np.int64),
        values=aligned_zeros((jobs + 1, 2), np.int64),
        costs=aligned_zeros((jobs + 1,), np.float64),
        slopes=aligned_zeros((jobs + 1,), np.float64),
        links=aligned_zeros((jobs + 1, 4), np.int64),
        objective=objective,
        capped=capped,
        cap=instance.cap.limit if instance.cap else NO_VALUE,
    )
    timed.fronts[0], timed.values[0] = work.front, (sunk, capped_sunk)
    timed.links[0, LAST_ROW] = work.front[0, SETUP_ROW]
    return timed


def set_order(problem: Problem, guide: Guide, timed: TimedOrder, order: Ints) -> tuple[int, float]:
    """Return its value, which is NO_VALUE over the cap, and its cost by the guide."""
    timed.order[:] = order
    retime(problem, guide, timed, 0, len(order))
    value, capped_value = timed.values[-1].tolist()
    return value if capped_value <= timed.cap else NO_VALUE, float(timed.costs[-1])


@kernel
def retime(problem: Problem, guide: Guide, timed: TimedOrder, begin: int, end: int) -> None:
    """Bring everything up to date for the positions from `begin` up to `end`."""
    fronts, values, links = timed.fronts, timed.values, timed.links
    for here in range(begin, end):
        job, after = timed.order[here], here + 1
        completion = append_job(
            problem, job, fronts[here], fronts[after], timed.completions, timed.starts[job]
        )
        timed.position[job], timed.completions[job] = here, completion
        cost = job_cost(timed.objective, job, completion)
        values[after, VALUE] = with_cost(timed.objective, values[here, VALUE], cost)
        if guide.is_capped:
            cost = job_cost(timed.capped, job, completion)
            values[after, CAPPED_VALUE] = with_cost(timed.capped, values[here, CAPPED_VALUE], cost)
        timed.costs[after] = timed.costs[here] + guide_cost(guide, job, completion)
        timed.slopes[after] = timed.slopes[here] + guide_slope(guide, job, completion)
        column = problem.operations[job, 0, COLUMN]
        start = links[here, LAST_END] + problem.setup_times[links[here, LAST_ROW] + column]
        links[here, NEXT_START], links[here, NEXT_COLUMN] = start, column
        links[after, LAST_END] = start + problem.operations[job, 0, DURATION]
        links[after, LAST_ROW] = fronts[after, 0, SETUP_ROW]
    links[end, NEXT_START], links[end, NEXT_COLUMN] = links[end, LAST_END], 0


@inlined
def priced_front(problem: Problem, front: Ints, prices: Floats) -> float:
    """The sum over the machines of a price times the open time until each is free."""
    total = 0.0
    for machine in range(len(prices)):
        if prices[machine]:
            free, calendar = front[machine, FREE_AT], problem.calendar_of[machine]
            if calendar != ALWAYS_OPEN:
                free = worked(problem.calendars, calendar, free)
            total += prices[machine] * free
    return total
