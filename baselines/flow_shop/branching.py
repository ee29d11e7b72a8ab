"""Least makespan by branch and bound, under a cap that rises from the bound to the best value."""

from collections.abc import Iterator

import numpy as np

from shoplab.baselines.flow_shop.branching_steps import (
    BEGINNING,
    CHILDREN,
    END,
    EXHAUSTED,
    FLOOR,
    FOUND,
    SIDE,
    UNEXPANDED,
    Mirrors,
    Stack,
    search,
)
from shoplab.baselines.flow_shop.jobs import Jobs
from shoplab.models.running.run import Run

MOST_JOBS = 1000  # the stack grows with their square, and a child's bound * jobs must fit a word
_OPERATIONS_PER_STEP = 1_000_000  # summed over the children bounded; some milliseconds
_SHARE_OF_GAP = 3  # a pass tries to close one such part of the gap,
_SMALL_GAP = 250  # or the whole of it, up to one such part of the value


def branch_and_bound(run: Run, jobs: Jobs) -> Iterator[None]:
    """Work until the best order is proven optimal, pausing every few milliseconds.

    A pass that finds no order under its cap proves the cap a bound. The work grows so fast with
    the cap that the early passes add little to the last, and they leave a bound where the last
    is out of reach.
    """
    durations = np.ascontiguousarray([jobs.duration, jobs.duration[:, ::-1]])
    shop = Mirrors(durations, np.array([jobs.release, np.zeros_like(jobs.release)]))
    stack, effort = _root(shop), 1 + _OPERATIONS_PER_STEP // jobs.duration.shape[1]
    while (bound := run.lower_bound) < (best := run.best_value):
        cap = bound + max((best - bound) // _SHARE_OF_GAP, best // _SMALL_GAP, 1)
        stack.depth[0], stack.nodes[0, CHILDREN] = 0, UNEXPANDED
        while (state := search(shop, stack, cap := min(cap, run.best_value), effort)) != EXHAUSTED:
            if state == FOUND:
                sides = stack.nodes[:-1, SIDE]
                ends = [stack.jobs[sides == BEGINNING], stack.jobs[sides == END][::-1]]
                run.offer_job_order(np.concatenate(ends), int(stack.nodes[-1, FLOOR]))
            yield
        run.raise_bound(cap)
        yield


def _root(shop: Mirrors) -> Stack:
    _, count, machines = shop.duration.shape
    sides = (count + 1, 2, machines)
    shapes = ((1,), (count,), (count + 1, 3), sides, sides, (count + 1, 2, count), (machines,))
    stack = Stack(*(np.zeros(shape, np.int64) for shape in shapes))
    stack.jobs[:], stack.loads[0] = np.arange(count), shop.duration.sum(axis=1)
    return stack
