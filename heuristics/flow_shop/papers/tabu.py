"""The tabu procedure that BTS runs once and TS3S three times, each with its own candidate list.

Xu, Tian and Sannomiya, "Three-Stage Tabu Search for Solving Large-Scale Flow Shop Scheduling
Problems", section 3.
"""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.convergence import iterate, starting_order
from shoplab.heuristics.dispatching.outline import outline_of
from shoplab.heuristics.dispatching.rules import Edd
from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.papers.moves import (
    Current,
    Move,
    best_insertion,
    best_swap,
    current_at,
    make_move,
    value_after,
    value_of,
)
from shoplab.heuristics.flow_shop.papers.nearest_jobs import nearest_positions
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel
from shoplab.models.kernels.random import RandomState, random_below
from shoplab.models.kernels.stopping import halted
from shoplab.models.problem import Objective
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints


class CandidateList(NamedTuple):
    """For each job, moves to the positions of its `reach` nearest jobs."""

    reach: int
    exhaustive: bool  # every such move, or else one at random
    swaps: bool  # swaps as well as insertions


@inlined
def moves_per_job(candidates: CandidateList) -> int:
    return candidates.reach * (1 + int(candidates.swaps)) if candidates.exhaustive else 1


class Outcome(NamedTuple):
    order: Ints
    value: int
    move_distances: Ints  # (jobs,) how many of the moves made went each distance


@dataclass(frozen=True, kw_only=True)
class TabuMethod(Method):
    patience: int | None = parameter(
        None,
        "iterations without improvement that end a search; by default the number of jobs",
        low=1,
    )
    tenure_period: int = parameter(20, "iterations between draws of the tabu tenure", low=1)
    arrived_only: bool = parameter(
        True, "whether the first order is EDD among the released jobs; else all jobs are sorted"
    )

    def first_order(self, run: Run) -> Ints:
        instance = run.instance
        if not (self.arrived_only and instance.ticks.release.any()):
            return starting_order(run)
        criterion = instance.criterion_of(Objective.TARDINESS)
        return starting_order(run, Edd().job_order(instance, outline_of(instance.plant, criterion)))

    def tabu_search(
        self, run: Run, shop: FlowShop, start: Ints, candidates: CandidateList, random: RandomState
    ) -> Outcome:
        jobs, current = len(start), current_at(shop, start, run.stop_flag)
        memory = _Memory(
            best_order=start.copy(),
            best_value=np.array([value_of(current)]),
            free_from=np.zeros(jobs, np.int64),
            move_distances=np.zeros(jobs, np.int64),
            iteration=np.zeros(1, np.int64),
            last_gain=np.zeros(1, np.int64),
            tenure=np.zeros(1, np.int64),
        )
        patience = self.patience or jobs
        search = _Search(current, memory, candidates, patience, self.tenure_period, random)
        iterate(
            run,
            partial(_advance, search, run.goal),
            memory.best_order,
            steps=moves_per_job(candidates) * jobs * run.instance.n_operations,
            limit=NO_VALUE if jobs > 1 else 0,
        )
        return Outcome(memory.best_order, int(memory.best_value[0]), memory.move_distances)


class _Memory(NamedTuple):
    best_order: Ints  # (jobs,)
    best_value: Ints  # (1,)
    free_from: Ints  # (jobs,) the tabu list: the first iteration in which each job may move again
    move_distances: Ints  # (jobs,)
    iteration: Ints  # (1,) the paper's t
    last_gain: Ints  # (1,) the iteration that found `best_order`
    tenure: Ints  # (1,) the paper's x


class _Search(NamedTuple):
    current: Current
    memory: _Memory
    candidates: CandidateList
    patience: int
    tenure_period: int
    random: RandomState


@kernel
def _advance(search: _Search, goal: int, history: Ints) -> tuple[int, int]:
    memory, jobs, stop_flag = search.memory, len(search.current.position), search.current.stop_flag
    done = evaluations = 0
    while done < len(history) and memory.best_value[0] > goal and not halted(stop_flag):
        if memory.iteration[0] - memory.last_gain[0] == search.patience:
            break
        memory.iteration[0] += 1
        if memory.iteration[0] == 1 or memory.iteration[0] % search.tenure_period == 0:
            memory.tenure[0] = (jobs + 1) // 2 + random_below(search.random, jobs // 2 + 1)
        move, value, evaluated = _best_admissible_move(search)
        if value < NO_VALUE:  # else every job is tabu, and only time passes
            _accept(search, move, value)
        history[done] = memory.best_value[0]
        done, evaluations = done + 1, evaluations + evaluated
    return done, evaluations


@inlined
def _best_admissible_move(search: _Search) -> tuple[Move, int, int]:
    """The first of the best moves that are not tabu or beat the best order; its value; a count."""
    current, memory = search.current, search.memory
    best, best_value, evaluations = Move(0, 0, False), NO_VALUE, 0
    for job, origin in enumerate(current.position):
        if halted(current.stop_flag):
            break
        tabu = memory.iteration[0] < memory.free_from[job]
        cutoff = min(best_value, memory.best_value[0]) if tabu else best_value
        move, value = _best_candidate(search, origin, cutoff)
        if value < cutoff:
            best, best_value = move, value
        evaluations += moves_per_job(search.candidates)
    return best, best_value, evaluations


@inlined
def _best_candidate(search: _Search, origin: int, cutoff: int) -> tuple[Move, int]:
    """A job's best move in the candidate list and its value, or `cutoff` if that is no higher."""
    current, candidates, random = search.current, search.candidates, search.random
    targets = nearest_positions(current.shop, current.line, origin, candidates.reach, random)
    if not candidates.exhaustive:
        target = targets[0] + random_below(random, candidates.reach)
        swap = candidates.swaps and random_below(random, 2) == 1
        move = Move(origin, target + int(target >= origin), swap)
        return move, value_after(current, move, cutoff)
    insertion, value = best_insertion(current, origin, targets, cutoff)
    if candidates.swaps:
        move, swapped_value = best_swap(current, origin, targets, value)
        if swapped_value < value:
            return move, swapped_value
    return insertion, value


@inlined
def _accept(search: _Search, move: Move, value: int) -> None:
    """Steps 5 to 7: the worse the move, the longer its job stays tabu."""
    current, memory = search.current, search.memory
    job, tenure = current.line.order[move.origin], memory.tenure[0]
    if value >= memory.best_value[0]:
        tenure += -1 if value < value_of(current) else 1
    memory.free_from[job] = memory.iteration[0] + tenure + 1
    memory.move_distances[abs(move.target - move.origin)] += 1
    make_move(current, move)
    if value < memory.best_value[0]:
        copy_into(memory.best_order, current.line.order)
        memory.best_value[0], memory.last_gain[0] = value, memory.iteration[0]
