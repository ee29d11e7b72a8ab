"""Improves a schedule by moving jobs in time, and justifying the result to the left and right.

A pass serves each stage in the order of the latest starts that the pass before it, in the other
direction, allowed. So it never lengthens a feasible schedule, and it repairs one that is not.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.hybrid.stages import JOB_BITS, JOB_MASK, Stages
from shoplab.heuristics.job_shop.flexible.hybrid.timetable import (
    FORWARDS,
    Timetables,
    borders,
    new_timetables,
    serve,
)
from shoplab.models.kernels.arrays import copy_into
from shoplab.models.kernels.compiling import inlined, kernel, subroutine
from shoplab.models.kernels.random import RandomState, random_below, random_unit
from shoplab.models.ticks import NO_VALUE, Ints

CURRENT, _TRIALS = 0, (1, 2)  # the timetables

_SWAPS = 0.3  # the share of moves that swap two jobs; the others carry one job to another
_NEAR_MOVES, _NEAR = 0.7, 10  # most moves reach at most so many places: far ones seldom gain
# A trial is dropped if, at the pace of its last pass, it would need more passes than this to draw
# level with the current schedule.
_PATIENCE = 2


class Current(NamedTuple):
    direction: int
    makespan: int  # `NO_VALUE` as long as the schedule may be infeasible
    span: int  # from which a pass in the other direction counts down


def load_times(stages: Stages, ends: Ints) -> tuple[Timetables, Current]:
    """Timetables whose current one has these ends, which need not be feasible."""
    tables = new_timetables(stages, 3)
    for stage in range(1, len(ends) - 1):
        tables.ends[CURRENT, stage] = ends[stage]
        tables.freed[CURRENT, stage, stages.width[stage] :][: stages.n_jobs] = ends[stage].argsort()
    return tables, Current(FORWARDS, NO_VALUE, int(ends[1:-1].max()))


def forward_ends(stages: Stages, tables: Timetables, current: Current) -> Ints:
    ends = tables.ends[CURRENT]
    return ends if current.direction == FORWARDS else current.makespan - ends + stages.duration


@kernel
def descend(
    stages: Stages, tables: Timetables, current: Current, random: RandomState, moves: int
) -> Current:
    """Try so many moves, and keep each that does not lengthen the schedule."""
    for _ in range(moves):
        source, target = _TRIALS
        _copy_table(tables, CURRENT, source)
        if current.makespan != NO_VALUE:
            _disturb(stages, tables, source, random)
        direction, span, last = current.direction, current.span, NO_VALUE
        while True:
            direction = -direction
            span = justify(stages, tables, source, target, direction, span)
            source, target = target, source
            if span >= last or (span - current.makespan) // _PATIENCE > last - span:
                break
            last = span
        if span <= current.makespan:
            current = Current(direction, span, span)
            _copy_table(tables, source, CURRENT)
    return current


@subroutine
def justify(
    stages: Stages, tables: Timetables, source: int, target: int, direction: int, span: int
) -> int:
    """Make `target` by one pass over `source`, which runs the other way. Returns its makespan.

    A job that cannot arrive by its latest start queues by its arrival, so that it blocks no other.
    """
    queue, jobs, (entry, leaving) = tables.queue, len(tables.queue), borders(stages, direction)
    for stage in range(entry + direction, leaving, direction):
        tails, arrivals = tables.ends[source, stage], tables.ends[target, stage - direction]
        nearly_sorted = tables.freed[source, stage, stages.width[stage] :]
        for turn in range(jobs):
            job = nearly_sorted[np.uint64(jobs - 1 - turn)] & JOB_MASK
            event = max(span - tails[np.uint64(job)], arrivals[np.uint64(job)]) << JOB_BITS | job
            place = turn
            while place and queue[np.uint64(place - 1)] > event:
                queue[np.uint64(place)] = queue[np.uint64(place - 1)]
                place -= 1
            queue[np.uint64(place)] = event
        serve(stages, tables, target, stage, direction, queue)
    ends, makespan = tables.ends[target, leaving - direction], 0
    for job in range(jobs):
        makespan = max(makespan, ends[job] + stages.duration[leaving, job])
    return makespan


@inlined
def _disturb(stages: Stages, tables: Timetables, table: int, random: RandomState) -> None:
    """Give a job the times of another, at all stages; perhaps the other takes its times too."""
    ends, jobs = tables.ends[table], len(tables.queue)
    stage = 1 + random_below(random, len(ends) - 2)
    here, there = random_below(random, jobs), random_below(random, jobs)
    if random_unit(random) < _NEAR_MOVES:
        there = min(max(here + random_below(random, 2 * _NEAR + 1) - _NEAR, 0), jobs - 1)
    by_time = tables.freed[table, stage, stages.width[stage] :]
    one, other = by_time[here] & JOB_MASK, by_time[there] & JOB_MASK
    swaps = random_unit(random) < _SWAPS
    for stage in range(1, len(ends) - 1):
        if swaps:
            ends[stage, one], ends[stage, other] = ends[stage, other], ends[stage, one]
        else:
            ends[stage, one] = ends[stage, other] + 1


@subroutine
def _copy_table(tables: Timetables, source: int, target: int) -> None:
    for stage in range(tables.ends.shape[1]):
        copy_into(tables.ends[target, stage], tables.ends[source, stage])
        copy_into(tables.freed[target, stage], tables.freed[source, stage])
