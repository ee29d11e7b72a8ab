"""Recognises a hybrid flow shop from its numbers, whatever the order of jobs and machines."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.shop import FlexibleShop
from shoplab.heuristics.job_shop.makespan.shop import Order, order_by
from shoplab.models.ticks import Ints

# An event is `time << JOB_BITS | job`, so that events sort by time.
JOB_BITS = 17
JOB_MASK = 2**JOB_BITS - 1
_LONGEST = 2 ** (61 - JOB_BITS)


class Stages(NamedTuple):
    """Row 0 stands for the release dates and the last row for the end, with the stages between."""

    duration: Ints  # (stages + 2, jobs)
    width: Ints  # (stages + 2,) the number of machines

    @property
    def n_jobs(self) -> int:
        return int(self.duration.shape[1])

    @property
    def mean_duration(self) -> float:
        return float(self.duration[1:-1].mean())


def stages_of(shop: FlexibleShop) -> Stages | None:
    """None, unless all jobs pass the same stages, and only the machines of a stage are alike."""
    jobs, machines = shop.n_jobs, len(shop.ready) - shop.n_jobs
    if shop.setups or len(shop.duration) != jobs * machines or np.ptp(np.bincount(shop.job)):
        return None
    width = np.diff(shop.option_first).reshape(jobs, -1)
    duration = shop.duration[shop.option_first[:-1]]
    machine = shop.machine[_options_by_machine(shop)]
    if (width != width[0]).any() or (machine != machine[0]).any():
        return None
    if (shop.duration != duration[shop.operation]).any() or width.shape[1] == 1:
        return None
    if jobs > JOB_MASK or shop.ready.max() + duration.sum() > _LONGEST:
        return None
    rows = [shop.ready[:jobs], *duration.reshape(jobs, -1).T, np.zeros(jobs, np.int64)]
    return Stages(np.array(rows), np.pad(width[0].astype(np.int64), 1))


def schedule_of(shop: FlexibleShop, stages: Stages, ends: Ints) -> Order:
    """Give machines to operations with these ends, of which no more overlap than a stage has."""
    options, taken = _options_by_machine(shop), []
    first, starts = np.cumsum(stages.width) - stages.width, ends - stages.duration
    for stage in range(1, len(ends) - 1):
        width, by_end = stages.width[stage], np.argsort(ends[stage]).tolist()
        machine = [0] * stages.n_jobs
        for turn, job in enumerate(np.argsort(starts[stage]).tolist()):
            machine[job] = turn if turn < width else machine[by_end[turn - width]]
        taken.append(options[np.arange(stages.n_jobs), first[stage] + machine])
    return np.concatenate(taken)[order_by(ends[1:-1].ravel())].astype(np.uint32)


def _options_by_machine(shop: FlexibleShop) -> Ints:
    """One row per job: its options stage by stage, and within a stage by machine."""
    return np.lexsort((shop.machine, shop.operation)).reshape(shop.n_jobs, -1)
