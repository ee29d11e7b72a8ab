"""A shop with rules, seen as a plain one: the figures from which priorities are made."""

from typing import NamedTuple

import numpy as np

from shoplab.models.criterion import Criterion
from shoplab.models.plant import Plant
from shoplab.models.ticks import Floats, Ints, Ticks


class Outline(NamedTuple):
    ticks: Ticks  # with least durations; a job is as urgent as those that wait for it
    lead: Ints  # (operations,) from its start to its job's completion, if it never queues
    setups: Ints  # (operations,) a typical setup before each

    @property
    def latest_start(self) -> Ints:
        return self.ticks.due[self.ticks.job] - self.lead


def outline_of(plant: Plant, criterion: Criterion) -> Outline:
    options = plant.default_options
    machine, duration = plant.option_machine[options], plant.least_duration
    ticks = Ticks(plant.first, plant.job, machine, duration, plant.release, *criterion[:2])
    span = duration
    if len(plant.calendars.every):
        span = (duration * slowness_of(plant)[machine]).astype(np.int64)
    lead = ticks.remaining(span + plant.lag)
    if len(plant.successors):
        ticks = _with_successors(plant, ticks, lead)
    return Outline(ticks, lead, _typical_setups(plant, options))


def slowness_of(plant: Plant) -> Floats:
    """For each machine, the real time per tick of open time."""
    return np.append(plant.calendars.every / plant.calendars.open_per_cycle, 1)[plant.calendar_of]


def _with_successors(plant: Plant, ticks: Ticks, lead: Ints) -> Ticks:
    due, weight, need = ticks.due.tolist(), ticks.weight.tolist(), lead[plant.first[:-1]].tolist()
    before = np.repeat(np.arange(len(due)), np.diff(plant.successor_first))
    backwards = np.argsort(-plant.job_rank[before])
    pairs = before[backwards].tolist(), plant.successors[backwards].tolist()
    for job, successor in zip(*pairs, strict=True):
        if weight[successor]:
            due[job] = min(due[job], due[successor] - need[successor])
            weight[job] = max(weight[job], weight[successor])
    return ticks._replace(due=np.array(due), weight=np.array(weight))


def _typical_setups(plant: Plant, options: Ints) -> Ints:
    """Those of the machines' orders by number, which know nothing of families."""
    setups = np.zeros_like(options)
    if len(plant.setup_times) > 1:
        busy = np.flatnonzero(plant.option_duration[options])
        busy = busy[np.argsort(plant.option_machine[options[busy]], kind="stable")]
        before, after = options[busy[:-1]], options[busy[1:]]
        shared = plant.option_machine[before] == plant.option_machine[after]
        entries = plant.option_row[before] + plant.option_column[after]
        setups[busy[1:][shared]] = plant.setup_times[entries[shared]]
    return setups
