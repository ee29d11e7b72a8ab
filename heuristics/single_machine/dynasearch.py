"""Iterated dynasearch for one machine."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from shoplab.heuristics.single_machine.tardiness.descents import (
    walk_by_move_sets,
    walk_by_single_jobs,
)
from shoplab.heuristics.single_machine.tardiness.independent_moves import new_table
from shoplab.heuristics.single_machine.tardiness.sequence import ends_in_order
from shoplab.heuristics.single_machine.tardiness.walk import BEST_VALUE, ITERATIONS, Pace, new_walk
from shoplab.models.kernels.random import random_state
from shoplab.models.problem import Objective
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints, Ticks

_MOST_JOBS_FOR_MOVE_SETS = 200
_MOVES_PER_CALL = 500_000  # a few milliseconds
_MOVES_PER_SWEEP = 50_000_000  # beyond this, the reach of a job is cut short
_LEAST_REACH = 50


@dataclass(frozen=True, kw_only=True)
class Dynasearch(Method):
    """Iterated dynasearch (Congram, Potts and van de Velde, 2002), with swaps and insertions.

    An iteration is a descent to a local optimum. Under release dates moves are not independent,
    and on many jobs few of them are: there the descent moves one job at a time.
    """

    kick: int = parameter(8, "the most random swaps between descents", low=1, high=10_000)
    patience: int = parameter(10, "failed descents per extra kick away from the best order", low=1)

    def search(self, run: Run) -> None:
        ticks = run.instance.ticks
        jobs = np.flatnonzero(ticks.duration)
        by_release = jobs[np.argsort(ticks.release[jobs], kind="stable")]
        if run.instance.objective is Objective.MAKESPAN or len(jobs) < 2:
            starts = _starts(ticks, by_release)
            run.offer(starts, value := run.instance.cost(starts))
            run.raise_bound(value)  # the machine never waits while there is work
            return
        run.on_all_workers(partial(self._walk, run, by_release))

    def _walk(self, run: Run, by_release: Ints, worker: int) -> None:
        ticks, size = run.instance.ticks, len(by_release)
        # The jobs that hold no machine cost the same in every order.
        fixed_cost = int(
            (ticks.weight * (ticks.duration == 0)) @ (ticks.release - ticks.due).clip(0)
        )
        by_sets = size <= _MOST_JOBS_FOR_MOVE_SETS and not np.ptp(ticks.release[by_release])
        reach = min(size, max(_MOVES_PER_SWEEP // size, _LEAST_REACH))
        steps = max(_MOVES_PER_CALL // (size * size // 2 if by_sets else reach), size // reach)
        table = new_table(size if by_sets else 0)
        random = random_state(run.seed, worker)
        walk = None
        while run.proceed():
            if walk is None or run.best_value < walk.tally[BEST_VALUE] + fixed_cost:
                walk = new_walk(ticks, _best_order(run, by_release), random)
            done = int(walk.tally[ITERATIONS])
            share = -(-run.iterations_left // run.workers)
            pace = Pace(self.kick, self.patience, reach, run.goal - fixed_cost, done + share, steps)
            if by_sets:
                walk_by_move_sets(walk, pace, table)
            else:
                walk_by_single_jobs(walk, pace, run.stop_flag)
            if (value := int(walk.tally[BEST_VALUE]) + fixed_cost) < run.best_value:
                run.offer(_starts(ticks, walk.best_order), value)
            run.count(iterations=walk.tally[ITERATIONS] - done)


def _best_order(run: Run, jobs: Ints) -> Ints:
    best = run.best
    return jobs if best is None else jobs[np.argsort(best.starts[jobs])]


def _starts(ticks: Ticks, order: Ints) -> Ints:
    starts = ticks.release.copy()
    duration = ticks.duration[order]
    starts[order] = ends_in_order(duration, ticks.release[order]) - duration
    return starts
