"""Orders by due date to start from. On many jobs, moves alone would take long to get that far."""

from collections.abc import Iterator

import numpy as np

from shoplab.heuristics.job_orders.problem import COLUMN, DURATION, FreeWork, Problem, append_job
from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.stopping import halted
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats, Ints

_GROUP_GROWTH = 3  # of the groups sorted by family: less finds a better size, after more tries
_LOOK_BACK = 2000  # jobs among which one is given up: more choose better, in more time


def offer_starts(run: Run, work: FreeWork) -> None:
    for order in _starts(work, run.stop_flag):
        if not run.proceed():
            return
        run.offer(work.all_starts(work.times_of(order)[0]))


def _starts(work: FreeWork, stop_flag: Ints) -> Iterator[Ints]:
    """The jobs by due date; then in ever larger groups of those, each sorted by family."""
    problem, (criterion, _) = work.problem, work.restricted(work.instance.criterion)
    by_due_date = np.lexsort((problem.release, criterion.due, criterion.weight == 0))
    columns, durations = problem.operations[..., COLUMN], problem.operations[..., DURATION]
    family = columns[by_due_date, np.argmax(durations.sum(axis=0) * columns.any(axis=0))]
    size, jobs = 1, len(by_due_date)
    while size == 1 or (size < _GROUP_GROWTH * jobs and family.any()):
        order = by_due_date[np.lexsort((family, np.arange(jobs) // size))]
        if criterion.counts_jobs:
            worth = criterion.weight / np.maximum(durations.sum(axis=1), 1)
            order = with_late_jobs_last(work, order, criterion.due, worth, stop_flag)
        yield work.order_by(np.argsort(order))
        size *= _GROUP_GROWTH


def with_late_jobs_last(
    work: FreeWork, order: Ints, due: Ints, worth: Floats, stop_flag: Ints
) -> Ints:
    """Moore and Hodgson's rule, with weights: while a job is late, give up the one of least worth
    among it and those that hold it up. Precedences are left to the caller."""
    problem = work.problem._replace(waits_for_predecessors=False)
    fronts = np.zeros((len(order) + 1, *work.front.shape), np.int64)
    fronts[0], kept = work.front, np.zeros_like(order)
    starts = np.zeros(problem.operations.shape[:2], np.int64)
    kept = kept[: _keep_on_time(problem, order, due, worth, kept, fronts, starts, stop_flag)]
    return np.concatenate([kept, order[~np.isin(order, kept)]])


@kernel
def _keep_on_time(
    problem: Problem,
    order: Ints,
    due: Ints,
    worth: Floats,
    kept: Ints,
    fronts: Ints,
    starts: Ints,
    stop_flag: Ints,
) -> int:
    count = 0
    for job in order:
        kept[count], timed, count = job, count, count + 1
        while count and not halted(stop_flag):
            completion = 0
            for here in range(timed, count):
                other = kept[here]
                completion = append_job(
                    problem, other, fronts[here], fronts[here + 1], kept, starts[other]
                )
            if timed == count or completion <= due[job]:
                break
            timed = here = count - 1
            # No earlier job holds up one that starts at its release.
            while (
                here > max(count - _LOOK_BACK, 0)
                and starts[kept[here], 0] > problem.release[kept[here]]
            ):
                here -= 1
                timed = here if worth[kept[here]] < worth[kept[timed]] else timed
            count -= 1
            move_item(kept, timed, count)
    return count
