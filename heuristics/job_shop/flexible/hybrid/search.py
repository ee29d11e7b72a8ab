"""Rounds of annealing and justification, each longer than the last, on all workers."""

from collections.abc import Iterator

import numpy as np

from shoplab.heuristics.job_shop.flexible.hybrid.justification import (
    descend,
    forward_ends,
    load_times,
)
from shoplab.heuristics.job_shop.flexible.hybrid.stages import Stages, schedule_of
from shoplab.heuristics.job_shop.flexible.hybrid.two_ends import anneal, joined, new_two_ends
from shoplab.heuristics.job_shop.flexible.recorder import FlexibleRecorder
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

# The tabu search gets the rest of the budget. It is the better one only on small shops, and there
# the rounds end early, at a length of so many moves times the cube of the number of jobs.
_SHARE_OF_BUDGET = 0.95
_LONGEST_ROUND = 200
_FIRST_ROUND = 10  # moves per job
_GROWTH = 5  # faster growth wastes less on short rounds, but improves the schedule less often
_LAST_ROUND_WITHIN = 3  # a round takes all that is left, if that is under so many times its due
# A round anneals the two ends, then lets them grow until they meet, and then justifies.
_ENDS_SHARE, _GROWING_SHARE, _JUSTIFYING_SHARE = 0.15, 0.5, 0.35
_FIRST_DEPTH = 4  # jobs per machine of a stage: enough for all stages to be at work
# In mean durations. The ends grow almost cold, or their first jobs would not stay in place.
_HOT, _COOL, _GROWING = 0.08, 0.006, 0.001
_JUSTIFYING_COST = 8  # a move there takes about as long as so many moves of the annealing
_OPERATIONS_PER_SLICE = 2_000_000  # about 10 ms
_FEWEST_SLICES = 20  # so that a short round too cools and grows in steps


def search_stages(run: Run, recorder: FlexibleRecorder, stages: Stages) -> None:
    until = run.progress + _SHARE_OF_BUDGET * (1 - run.progress)
    run.on_all_workers(lambda worker: _Rounds(run, recorder, stages, worker).search(until))


class _Rounds:
    def __init__(self, run: Run, recorder: FlexibleRecorder, stages: Stages, worker: int) -> None:
        self._run, self._recorder, self._stages = run, recorder, stages
        self._rng = np.random.default_rng([run.seed, worker])
        self._random = random_state(run.seed, worker)

    def search(self, until: float) -> None:
        """Go on until this share of the run's budget is spent."""
        run, longest = self._run, _LONGEST_ROUND * self._stages.n_jobs**3
        moves = _FIRST_ROUND * self._stages.n_jobs
        while moves <= longest and (began := run.progress) < until and run.proceed():
            budget = until - began
            self._justify(self._anneal(moves, budget), moves, budget)
            last = until - run.progress < _LAST_ROUND_WITHIN * _GROWTH * (run.progress - began)
            moves = max(longest, _GROWTH * moves) if last else _GROWTH * moves

    def _anneal(self, moves: int, budget: float) -> Ints:
        stages, random, unit = self._stages, self._random, self._stages.mean_duration
        state = new_two_ends(stages, self._rng.permutation(stages.n_jobs))
        deepest = min((stages.n_jobs + 1) // 2 + state.width, stages.n_jobs)
        first = min(_FIRST_DEPTH * state.width, deepest)
        for done, count in self._slices(_ENDS_SHARE, moves, budget):
            anneal(stages, state, random, first, count, unit * _HOT * (_COOL / _HOT) ** done)
        for done, count in self._slices(_GROWING_SHARE, moves, budget):
            depth = min(first + int(done * (deepest + 1 - first)), deepest)
            anneal(stages, state, random, depth, count, unit * _GROWING)
        anneal(stages, state, random, deepest, 0, 0.0)
        return joined(stages, state)

    def _justify(self, ends: Ints, moves: int, budget: float) -> None:
        stages, shop = self._stages, self._recorder.shop
        tables, current = load_times(stages, ends)
        for _, count in self._slices(_JUSTIFYING_SHARE, moves, budget, _JUSTIFYING_COST):
            current = descend(stages, tables, current, self._random, count)
            if current.makespan < self._run.best_value:
                ends = forward_ends(stages, tables, current)
                self._recorder.offer_untimed(schedule_of(shop, stages, ends))

    def _slices(
        self, share: float, moves: int, budget: float, cost: int = 1
    ) -> Iterator[tuple[float, int]]:
        """How much is done of a part of a round, and the moves to make next.

        The part ends with its share of the round's moves or of its budget, whichever comes first.
        """
        run, began, made, due = self._run, self._run.progress, 0, share * moves / cost
        if run.budget.max_iterations is not None:
            due = min(due, share * budget * run.budget.max_iterations / run.workers)
        size = min(due / _FEWEST_SLICES, _OPERATIONS_PER_SLICE / cost / self._recorder.shop.size)
        done = 0.0
        while done < 1 and run.proceed():
            count = min(int(size) + 1, run.iterations_left)
            yield done, count
            run.count(count)
            made += count
            done = max(made / due, (run.progress - began) / (share * budget))
