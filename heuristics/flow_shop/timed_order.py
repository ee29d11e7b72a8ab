"""A job order under change, which is timed only as far as someone asks."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop, add_cost, append_job
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.lanes import aligned_zeros
from shoplab.models.ticks import Ints

# The entries of `Line.marks`.
LENGTH = 0  # jobs in the order
TIMED = 1  # fronts and costs hold up to this position
SETTLED = 2  # so many jobs at the end have not moved since their tails were computed


class Line(NamedTuple):
    order: Ints  # (jobs,)
    fronts: Ints  # (jobs + 1, machines) the front before each position
    costs: Ints  # (jobs + 1,) the objective of the jobs before each position
    marks: Ints  # (3,)


def empty_line(shop: FlowShop) -> Line:
    jobs, machines = shop.duration.shape
    shapes = ((jobs,), (jobs + 1, machines), (jobs + 1,), (3,))
    return Line(*(aligned_zeros(shape, np.int64) for shape in shapes))


def set_order(line: Line, order: Ints) -> None:
    line.order[: len(order)] = order
    line.marks[:] = len(order), 0, 0


@subroutine
def time_up_to(shop: FlowShop, line: Line, end: int) -> int:
    """Make fronts and costs hold up to position `end`, and return the cost there."""
    for position in range(line.marks[TIMED], end):
        job = line.order[position]
        completion = append_job(shop, job, line.fronts[position], line.fronts[position + 1])
        line.costs[position + 1] = add_cost(shop, line.costs[position], job, completion)
    line.marks[TIMED] = max(line.marks[TIMED], end)
    return line.costs[end]


@inlined
def mark_changed(line: Line, begin: int, end: int) -> None:
    """Note that other jobs now stand at the positions from `begin` up to `end`."""
    line.marks[TIMED] = min(line.marks[TIMED], begin)
    line.marks[SETTLED] = min(line.marks[SETTLED], line.marks[LENGTH] - end)


@inlined
def remove_at(line: Line, position: int) -> int:
    job = line.order[position]
    line.marks[LENGTH] -= 1
    for later in range(position, line.marks[LENGTH]):
        line.order[later] = line.order[later + 1]
    mark_changed(line, position, position)
    return job


@inlined
def insert_at(line: Line, position: int, job: int) -> None:
    for later in range(line.marks[LENGTH], position, -1):
        line.order[later] = line.order[later - 1]
    line.order[position] = job
    line.marks[LENGTH] += 1
    mark_changed(line, position, position + 1)
