"""Runs a compiled search over job orders in short slices, and records its value by iteration."""

from collections.abc import Callable

import numpy as np

from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints

# Does up to len(history) iterations, writing its best value after each into `history`. Returns
# (iterations, evaluations). Fewer iterations than there was room for means that it has ended.
Advance = Callable[[Ints], tuple[int, int]]

_STEPS_PER_SLICE = 2**24  # operations timed, at worst: some milliseconds
_LONGEST_SLICE = 2**18
_MOST_POINTS = 2**11


def starting_order(run: Run, default: Ints | None = None) -> Ints:
    """The job order of the warm start, or else `default` or that by due date, which is offered."""
    order = run.best_job_order()
    if order is None:
        order = due_date_order(run) if default is None else default
        run.offer_job_order(order)
    run.details["convergence"] = [[0, run.instance.to_value(run.best_value)]]
    return order


def due_date_order(run: Run) -> Ints:
    due, dated = run.instance.ticks.due, [date is not None for date in run.instance.due]
    return np.argsort(np.where(dated, due, NO_VALUE), kind="stable")


def iterate(
    run: Run, advance: Advance, best_order: Ints, *, steps: int, limit: int = NO_VALUE
) -> None:
    """Call `advance` until it ends, `limit` iterations are done, or the run stops.

    `advance` keeps its best order in `best_order`. `steps` is about how many operations one
    iteration times. Each change of its best value adds [iteration, value] to
    `run.details["convergence"]`, which is thinned where it would grow too long.
    """
    room = np.empty(min(max(_STEPS_PER_SLICE // max(steps, 1), 1), _LONGEST_SLICE), np.int64)
    while limit and run.proceed():
        history = room[: min(len(room), limit, run.iterations_left)]
        iterations, evaluations = advance(history)
        if iterations:
            _record_changes(run, history[:iterations])
            run.offer_job_order(best_order, int(history[iterations - 1]))
        run.count(iterations, evaluations)
        limit = limit - iterations if iterations == len(history) else 0


def _record_changes(run: Run, history: Ints) -> None:
    points = run.details["convergence"]
    changes = np.flatnonzero(np.diff(history, prepend=-1))
    for change in changes[:: -1 - len(changes) // _MOST_POINTS][::-1].tolist():
        if (value := run.instance.to_value(int(history[change]))) != points[-1][1]:
            points.append([run.iterations + change + 1, value])
    if len(points) > 2 * _MOST_POINTS:
        del points[1:-1:2]
