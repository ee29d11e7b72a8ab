"""List scheduling of one stage, forwards or backwards in time.

Machines have no names here. That removes the symmetry which holds up a search of machine orders.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.hybrid.stages import JOB_BITS, JOB_MASK, Stages
from shoplab.models.kernels.compiling import inlined, subroutine
from shoplab.models.ticks import Ints

FORWARDS, BACKWARDS = 1, -1  # a direction is the step from one stage to the next


class Timetables(NamedTuple):
    """Several schedules. One that runs backwards counts its times from the makespan down."""

    ends: Ints  # (schedules, stages + 2, jobs)
    freed: Ints  # (schedules, stages + 2, machines of a stage + jobs) events, in order of time
    queue: Ints  # (jobs,) scratch


def new_timetables(stages: Stages, count: int) -> Timetables:
    shape = count, len(stages.width), stages.width.max() + stages.n_jobs
    ends = np.tile(stages.duration, (count, 1, 1))
    return Timetables(ends, np.zeros(shape, np.int64), np.zeros(stages.n_jobs, np.int64))


@inlined
def borders(stages: Stages, direction: int) -> tuple[int, int]:
    """The rows before the first stage and after the last one, in this direction."""
    last = len(stages.width) - 1
    return (0, last) if direction == FORWARDS else (last, 0)


@subroutine
def serve(
    stages: Stages, tables: Timetables, table: int, stage: int, direction: int, queue: Ints
) -> None:
    """Give each job of the queue in turn the machine that is free first.

    `freed` begins with one event at time 0 per machine, and turn t takes its machine from event t.
    The jobs' ends follow, so they are the next stage's queue in order of arrival, with no sorting.
    """
    width, duration, freed = stages.width[stage], stages.duration[stage], tables.freed[table, stage]
    arrivals, ends = tables.ends[table, stage - direction], tables.ends[table, stage]
    for machine in range(width):
        freed[machine] = 0
    for turn in range(len(queue)):
        job = queue[turn] & JOB_MASK
        index = np.uint64(job)
        ends[index] = max(arrivals[index], freed[turn] >> JOB_BITS) + duration[index]
        event = ends[index] << JOB_BITS | job
        for slot in range(turn + width, turn + 1, -1):
            earlier = freed[np.uint64(slot - 1)]
            freed[np.uint64(slot)], event = max(earlier, event), min(earlier, event)
        freed[np.uint64(turn + 1)] = event
