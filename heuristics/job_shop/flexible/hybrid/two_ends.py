"""Anneals a job order from both ends towards the middle.

The front of the order is scheduled forwards and its back backwards; later stages serve the jobs
as they arrive. If the two parts met perfectly, a stage would take its work plus its idle time in
both, and the energy is a soft maximum of that. Scheduled in one direction only, any move near the
front would upset the far end, and the gains would drown in that noise.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.hybrid.stages import JOB_BITS, JOB_MASK, Stages
from shoplab.heuristics.job_shop.flexible.hybrid.timetable import (
    BACKWARDS,
    FORWARDS,
    Timetables,
    borders,
    new_timetables,
    serve,
)
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import Floats, Ints

FRONT, BACK = range(2)

# In mean durations. A softer maximum looks after stages that may become the bottleneck later.
_SOFTNESS = 0.2
_NEWEST = 3  # half the moves take one of the innermost jobs: so many per machine of a stage
_NEAR = 6  # a third of the moves reach at most so many places


class TwoEnds(NamedTuple):
    order: Ints  # (jobs,)
    tables: Timetables  # of the front and of the back
    idle: Floats  # (2, stages + 2) per machine, in the front and in the back
    trial_idle: Floats  # (2, stages + 2)
    load: Floats  # (stages + 2,) work per machine
    softness: float
    width: int  # of the widest stage


def new_two_ends(stages: Stages, order: Ints) -> TwoEnds:
    idle, trial_idle = np.zeros((2, 2, len(stages.width)))
    load = stages.duration.sum(axis=1) / np.maximum(stages.width, 1)
    scale = _SOFTNESS * stages.mean_duration, int(stages.width.max())
    return TwoEnds(order, new_timetables(stages, 2), idle, trial_idle, load, *scale)


def joined(stages: Stages, state: TwoEnds) -> Ints:
    """Ends for all operations, from the nearer side of the order. They need not be feasible."""
    span = int((state.load + state.idle.sum(axis=0))[1:-1].max())
    ends = span - state.tables.ends[BACK] + stages.duration
    front = state.order[: stages.n_jobs // 2]
    ends[:, front] = state.tables.ends[FRONT][:, front]
    return ends


@kernel
def anneal(
    stages: Stages, state: TwoEnds, random: RandomState, depth: int, moves: int, temperature: float
) -> None:
    """Try swaps that touch the `depth` jobs at either end, and leave those jobs timed."""
    order, idle, trial = state.order, state.idle, state.trial_idle
    for side in range(2):
        measure_idle(stages, state, side, depth, idle[side])
    energy = _energy(state, idle)
    for _ in range(moves):
        low, high = _draw_places(len(order), depth, _NEWEST * state.width, random)
        order[low], order[high] = order[high], order[low]
        for side in range(2):
            if (low if side == FRONT else len(order) - 1 - high) < depth:
                measure_idle(stages, state, side, depth, trial[side])
            else:
                copy_into(trial[side], idle[side])
        trial_energy = _energy(state, trial)
        if trial_energy <= energy - temperature * np.log(1 - random_unit(random)):
            energy = trial_energy
            for side in range(2):
                copy_into(idle[side], trial[side])
        else:
            order[low], order[high] = order[high], order[low]
    for side in range(2):
        measure_idle(stages, state, side, depth, idle[side])


@subroutine
def measure_idle(stages: Stages, state: TwoEnds, side: int, depth: int, idle: Floats) -> None:
    """Schedule `depth` jobs at one end, and write each stage's idle time per machine.

    The last turns are left out of it, since the jobs beyond `depth` could fill the gaps there.
    """
    tables, order, direction = state.tables, state.order, FORWARDS if side == FRONT else BACKWARDS
    queue, (source, sink) = tables.queue[:depth], borders(stages, direction)
    for turn in range(depth):
        queue[turn] = order[turn if side == FRONT else len(order) - 1 - turn]
    for stage in range(source + direction, sink, direction):
        serve(stages, tables, side, stage, direction, queue)
        freed, arrivals = tables.freed[side, stage], tables.ends[side, stage - direction]
        width, waited = stages.width[stage], 0
        for turn in range(depth - state.width):
            waited += max(
                arrivals[np.uint64(queue[turn] & JOB_MASK)] - (freed[turn] >> JOB_BITS), 0
            )
        idle[stage] = waited / width
        queue = freed[width : width + depth]


@inlined
def _energy(state: TwoEnds, idle: Floats) -> float:
    longest = total = 0.0
    for stage in range(1, len(state.load) - 1):
        longest = max(longest, state.load[stage] + idle[FRONT, stage] + idle[BACK, stage])
    for stage in range(1, len(state.load) - 1):
        span = state.load[stage] + idle[FRONT, stage] + idle[BACK, stage]
        total += np.exp((span - longest) / state.softness)
    return longest + state.softness * float(np.log(total))


@inlined
def _draw_places(jobs: int, depth: int, newest: int, random: RandomState) -> tuple[int, int]:
    one = depth - 1 - random_below(random, min(newest, depth) if random_below(random, 2) else depth)
    other = random_below(random, jobs)
    if not random_below(random, 3):
        other = min(max(one + random_below(random, 2 * _NEAR + 1) - _NEAR, 0), jobs - 1)
    low, high = min(one, other), max(one, other)
    return (low, high) if random_below(random, 2) else (jobs - 1 - high, jobs - 1 - low)
