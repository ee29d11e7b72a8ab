"""A walk from one local optimum to the next: what is kept, and how the order is kicked."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.single_machine.tardiness.sequence import TimedSequence, retime, sequence_of
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Ints, Ticks

_LEAST_KICK = 10  # places to either side
_ONE_WAIT_IN = 8

# The entries of `Walk.tally`.
VALUE = 0  # of the sequence
BEST_VALUE = 1
DETOUR = 2  # local optima since the walk last stood on its best
ITERATIONS = 3
GAINED_AT = 4  # the iteration at which the best value last fell
CURSOR = 5  # the position that a descent by single jobs has come to


class Walk(NamedTuple):
    sequence: TimedSequence
    best_order: Ints  # (positions,)
    tally: Ints
    awake: NDArray[np.bool_]  # (all jobs,) whether a job may have a move that gains
    random: RandomState


class Pace(NamedTuple):
    kick: int  # the most random swaps between descents
    patience: int  # iterations without a gain that lengthen a detour by one
    reach: int  # the most places that a job moves
    goal: int  # a value at which to stop
    iterations: int  # a count at which to stop
    steps: int  # of descent in one call of a kernel


def new_walk(ticks: Ticks, order: Ints, random: RandomState) -> Walk:
    sequence = sequence_of(ticks, order)
    tally = np.zeros(CURSOR + 1, np.int64)
    tally[[VALUE, BEST_VALUE]] = sequence.cost.sum()
    return Walk(sequence, order.copy(), tally, np.ones(len(ticks.job), np.bool_), random)


@inlined
def is_over(walk: Walk, pace: Pace) -> bool:
    return walk.tally[BEST_VALUE] <= pace.goal or walk.tally[ITERATIONS] >= pace.iterations


@subroutine
def keep_if_best(walk: Walk) -> None:
    """An equal order replaces the best, so that the walk drifts across plateaus."""
    if walk.tally[VALUE] < walk.tally[BEST_VALUE]:
        walk.tally[GAINED_AT] = walk.tally[ITERATIONS]
    if walk.tally[VALUE] <= walk.tally[BEST_VALUE]:
        walk.tally[BEST_VALUE], walk.tally[DETOUR] = walk.tally[VALUE], 0
        copy_into(walk.best_order, walk.sequence.job)


@subroutine
def end_iteration(walk: Walk, pace: Pace) -> None:
    """Judge the local optimum, and kick it or the best one for the next descent."""
    walk.tally[ITERATIONS] += 1
    walk.tally[DETOUR] += 1
    keep_if_best(walk)
    # While gains come easily, each kick starts from the best. As they dry up, detours lengthen.
    stalled = walk.tally[ITERATIONS] - walk.tally[GAINED_AT]
    if walk.tally[DETOUR] > stalled // pace.patience:
        walk.tally[DETOUR] = 0
        copy_into(walk.sequence.job, walk.best_order)
        _retime_all(walk)
    _stir_early_jobs(walk)
    # Gains lie at every scale of distance, so each scale is as likely as any other.
    reach = max(int(pace.reach ** random_unit(walk.random)), _LEAST_KICK)
    centre = random_below(walk.random, len(walk.sequence.job))
    for _ in range(1 + random_below(walk.random, pace.kick)):
        _swap_at_random(
            walk, max(centre - reach, 0), min(centre + reach + 1, len(walk.sequence.job))
        )
    _retime_all(walk)


@inlined
def _stir_early_jobs(walk: Walk) -> None:
    """Transpose neighbours that are on time either way: no descent would, yet it opens moves."""
    sequence = walk.sequence
    by_due_date = random_below(walk.random, 2) == 0
    for first in range(random_below(walk.random, 2), len(sequence.job) - 1, 2):
        second = first + 1
        if (
            sequence.free[second + 1] <= min(sequence.due[first], sequence.due[second])
            and sequence.release[second] <= sequence.free[first]
            and (sequence.due[second] < sequence.due[first] or not by_due_date)
        ):
            sequence.job[first], sequence.job[second] = sequence.job[second], sequence.job[first]


@inlined
def _swap_at_random(walk: Walk, begin: int, stop: int) -> None:
    sequence = walk.sequence
    one = begin + random_below(walk.random, stop - begin)
    other = begin + random_below(walk.random, stop - begin)
    first, last = min(one, other), max(one, other)
    # Waiting for a release seldom pays, and delays all that follows: few swaps may cause it.
    grace = random_below(walk.random, _ONE_WAIT_IN) == 0
    while sequence.release[last] > sequence.free[min(first + 2 * grace, last)] and last > first:
        last -= 1
    sequence.job[first], sequence.job[last] = sequence.job[last], sequence.job[first]
    wake(walk, first - 1, first + 1)
    wake(walk, last - 1, last + 1)


@inlined
def wake(walk: Walk, first: int, last: int) -> None:
    for position in range(max(first, 0), min(last + 1, len(walk.sequence.job))):
        walk.awake[walk.sequence.job[position]] = True


@inlined
def _retime_all(walk: Walk) -> None:
    walk.tally[VALUE] += retime(walk.sequence, 0, len(walk.sequence.job) - 1)
