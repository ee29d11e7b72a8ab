"""Proves a flow shop or one machine with few jobs, far sooner than CP-SAT does."""

import numpy as np

from shoplab.baselines.memory import memory_at_hand
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.order_steps import EXHAUSTED, FOUND, Line, Tree, explore
from shoplab.models.criterion import Cap
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints

_STEPS = 2_000_000  # over the number of operations, per call: a few milliseconds
_MOST_BYTES = 200_000_000  # for the table of nodes


def branch_on_orders(run: Run, work: FreeWork) -> None:
    """Work until `run.best` is proven optimal or the run stops. There are at most 62 jobs."""
    instance, order = run.instance, run.best_job_order()
    assert order is not None
    is_free = work.is_free[work.plant.last]
    if not is_free.any():
        return run.raise_bound(run.best_value)
    line, tree = _line(work), _tree(work, order[is_free[order]])
    cap = instance.cap or Cap(instance.criterion, NO_VALUE)
    steps = _STEPS // instance.n_operations
    while run.proceed():
        best = run.best_value
        outcome = explore(line, instance.criterion, cap, tree, best, steps)
        run.count(iterations=1)
        if outcome == FOUND:
            run.offer_job_order(np.append(np.flatnonzero(~is_free), tree.order))
        elif outcome == EXHAUSTED:
            return run.raise_bound(run.best_value)


def _line(work: FreeWork) -> Line:
    plant, jobs = work.plant, work.instance.n_jobs
    predecessors = np.zeros(jobs, np.int64)
    for before, after in work.instance.precedences:
        if work.is_free[plant.last[before]]:  # else `job_ready` has its completion
            predecessors[after] |= 1 << before
    columns = plant.option_duration, plant.lag, work.tails, work.least_setup
    tables = (
        np.array(item).reshape(jobs, -1)
        for item in (*columns, plant.option_row, plant.option_column)
    )
    ready = np.maximum(work.job_ready, plant.until)
    return Line._make(
        (*tables, ready, predecessors, plant.setup_times, plant.calendar_of, plant.calendars)
    )


def _tree(work: FreeWork, candidates: Ints) -> Tree:
    instance, plant, count = work.instance, work.plant, len(candidates)
    criteria = instance.criterion, instance.cap.criterion if instance.cap else None
    frozen = ~work.is_free[plant.last]
    costs = [
        item._replace(weight=item.weight * frozen).cost(work.job_ready) if item else 0
        for item in criteria
    ]
    root = np.concatenate([[0], costs, work.machine_free, work.machine_row])
    # A successor may wait for more than the machine shows, which the table does not compare.
    hides_waits = instance.precedences and (plant.lag.any() or not plant.option_duration.all())
    room = min(_MOST_BYTES, memory_at_hand()) // root.nbytes
    entries = 0 if hides_waits else min(count * 2**count, room)
    return Tree(
        candidates=candidates,
        depth=np.zeros(1, np.int64),
        tried=np.zeros(count, np.int64),
        order=np.zeros(count, np.int64),
        nodes=np.tile(root, (count + 1, 1)),
        completions=np.zeros(instance.n_jobs, np.int64),
        seen=np.zeros((entries, len(root)), np.int64),
    )
