"""A flow shop or one machine with all its rules, and the step that times one more job.

A *front* has one row per machine, with its state after the jobs so far.
"""

from typing import NamedTuple

import numpy as np

from shoplab.models.criterion import Criterion
from shoplab.models.instance import Instance
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.timing import next_closing, span_in_calendar
from shoplab.models.plant import ALWAYS_OPEN, FREE, Calendars
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.precedences import adjacency
from shoplab.models.ticks import NO_VALUE, Ints

DURATION, LAG, ROW, COLUMN = range(4)  # of an operation; the last two are those of the `Plant`
# Of a front. The machine is known to be open from FREE_AT to OPEN_UNTIL, so most operations are
# timed without a look at the calendar.
FREE_AT, SETUP_ROW, OPEN_UNTIL = range(3)


class Problem(NamedTuple):
    """The jobs that are not frozen, numbered anew."""

    operations: Ints  # (jobs, machines, 4)
    release: Ints  # (jobs,)
    setup_times: Ints
    calendar_of: Ints  # (machines,)
    calendars: Calendars
    predecessor_first: Ints  # (jobs + 1,)
    predecessors: Ints
    successor_first: Ints  # (jobs + 1,)
    successors: Ints
    # Whether a job may wait for a predecessor though the machine is free, as after a lag.
    waits_for_predecessors: bool


class FreeWork:
    """What is left to order once the frozen work is placed, and the way back to the instance."""

    def __init__(self, instance: Instance) -> None:
        plant, machines = instance.plant, instance.n_machines
        self.instance = instance
        self._is_free = plant.frozen_start[plant.last] == FREE
        self.jobs = np.flatnonzero(self._is_free)
        self._number = np.cumsum(self._is_free) - 1
        self.front = np.zeros((machines, 3), np.int64)
        self.front[:, SETUP_ROW] = plant.first_row
        self.front[:, OPEN_UNTIL] = np.where(plant.calendar_of == ALWAYS_OPEN, NO_VALUE, -1)
        self._ready = plant.release  # of a frozen job, its completion
        if not self._is_free.all():
            frozen = PartialSchedule(plant, instance.working_times)
            frozen.append_frozen()
            self._ready = np.array(frozen.job_ready, np.int64)
            self.front[:, FREE_AT] = frozen.machine_free
            self.front[:, SETUP_ROW] = frozen.machine_row
        self.problem = self._problem()

    def _problem(self) -> Problem:
        plant, size = self.instance.plant, len(self.jobs)
        columns = plant.option_duration, plant.lag, plant.option_row, plant.option_column
        operations = np.stack(columns, axis=1).reshape(self.instance.n_jobs, -1, 4)[self.jobs]
        after = np.repeat(np.arange(self.instance.n_jobs), np.diff(plant.predecessor_first))
        pending = self._is_free[plant.predecessors]
        before, after = self._number[plant.predecessors[pending]], self._number[after[pending]]
        durations, lags = operations[..., DURATION], operations[..., LAG]
        return Problem(
            operations,
            np.maximum(self._ready[self.jobs], plant.until),
            plant.setup_times,
            plant.calendar_of,
            plant.calendars,
            *adjacency(after, before, size),
            *adjacency(before, after, size),
            bool(len(before) and (lags[before].any() or not durations.all())),
        )

    def restricted(self, criterion: Criterion) -> tuple[Criterion, int]:
        """The criterion of the free jobs, and the cost of the frozen ones."""
        costs = criterion.costs(self._ready)[~self._is_free]
        due, weight = criterion.due[self.jobs], criterion.weight[self.jobs]
        sunk = costs.max(initial=0) if criterion.takes_maximum else costs.sum()
        return criterion._replace(due=due, weight=weight), int(sunk)

    def free_order(self, order: Ints) -> Ints:
        """From an order of the instance's jobs."""
        return self._number[order[self._is_free[order]]]

    def order_by(self, keys: Ints) -> Ints:
        """The free jobs by rising key, but each after its predecessors."""
        rank, keys = self.instance.plant.job_rank[self.jobs], keys.copy()
        if len(self.problem.successors):
            _raise_keys(self.problem, np.argsort(rank), keys)
        return np.lexsort((rank, keys))

    def times_of(self, order: Ints) -> tuple[Ints, Ints]:
        """The (jobs, machines) starts and the completions, by job, for an order of free jobs."""
        starts = np.zeros(self.problem.operations.shape[:2], np.int64)
        completions = np.zeros(len(starts), np.int64)
        _time_order(self.problem, np.array(order, np.int64), self.front.copy(), completions, starts)
        return starts, completions

    def all_starts(self, starts: Ints) -> Ints:
        """Of the instance's operations, from the (jobs, machines) starts of the free ones."""
        joined = self.instance.plant.frozen_start.reshape(self.instance.n_jobs, -1).copy()
        joined[self.jobs] = starts
        return joined.ravel()


@kernel
def _raise_keys(problem: Problem, topological_order: Ints, keys: Ints) -> None:
    for job in topological_order:
        for arc in range(problem.predecessor_first[job], problem.predecessor_first[job + 1]):
            keys[job] = max(keys[job], keys[problem.predecessors[arc]])


@kernel
def _time_order(
    problem: Problem, order: Ints, front: Ints, completions: Ints, starts: Ints
) -> None:
    for job in order:
        completions[job] = append_job(problem, job, front, front, completions, starts[job])


@inlined
def append_job(
    problem: Problem, job: int, before: Ints, after: Ints, completions: Ints, starts: Ints
) -> int:
    """Write the front `after` the job, which may be the one `before` it, and the job's `starts`.

    Return its completion. `completions` must hold those of its predecessors.
    """
    ready = problem.release[job]
    if problem.waits_for_predecessors:
        for arc in range(problem.predecessor_first[job], problem.predecessor_first[job + 1]):
            ready = max(ready, completions[problem.predecessors[arc]])
    operations = problem.operations[job]
    for machine in range(len(before)):
        free, row = before[machine, FREE_AT], before[machine, SETUP_ROW]
        open_until, duration = before[machine, OPEN_UNTIL], operations[machine, DURATION]
        start = end = ready
        if duration:
            setup = problem.setup_times[np.uint64(row + operations[machine, COLUMN])]
            start = max(ready, free + setup)
            end = start + duration
            if end > open_until:
                calendars, calendar = problem.calendars, problem.calendar_of[machine]
                start, end = span_in_calendar(calendars, calendar, ready, free, setup, duration)
                open_until = next_closing(calendars, calendar, end - 1)
            free, row = end, operations[machine, ROW]
        after[machine, FREE_AT], after[machine, SETUP_ROW] = free, row
        after[machine, OPEN_UNTIL], starts[machine] = open_until, start
        ready = end + operations[machine, LAG]
    return ready
