"""When each job should be complete, if the shop is taken for one machine.

A crowded shop completes work at a steady pace. The order of the jobs then matters most, and local
moves are slow to change it.
"""

from heapq import heappop, heappush

import numpy as np

from shoplab.heuristics.dispatching.outline import Outline, slowness_of
from shoplab.models.instance import Instance
from shoplab.models.plant import FREE, Plant
from shoplab.models.running.incumbent import Solution
from shoplab.models.ticks import Floats, Ints

_FOCUS = 3  # a machine's price is its share of the highest load, to this power


def target_completions(instance: Instance, outline: Outline, pace: Solution) -> Floats:
    """The shop is expected to complete work as fast as in the schedule `pace`."""
    plant, criterion = instance.plant, instance.criterion
    work = _priced_work(plant, outline, pace)
    completions = instance.completions(pace.starts, pace.options)
    order = np.argsort(completions)
    done, times = np.cumsum(work[order]), completions[order]
    work_by_due = np.interp(criterion.due, times, done, left=0)
    work_by_due[criterion.weight == 0] = np.inf
    ratios = -work_by_due if criterion.takes_maximum else _ratios(plant, criterion.weight, work)
    order = np.array(_backward_order(plant, work.tolist(), work_by_due.tolist(), ratios.tolist()))
    targets = np.empty(len(work))
    targets[order] = np.interp(np.cumsum(work[order]), done, times)
    return targets


def target_starts(plant: Plant, outline: Outline, completions: Floats, lead: float) -> Floats:
    """Times for the operations, if a job needs `lead` times as long as without queues."""
    remaining = lead * outline.lead
    need = remaining[plant.first[:-1]]
    ends, needs = np.maximum(completions, plant.release + need).tolist(), need.tolist()
    before = np.repeat(np.arange(len(ends)), np.diff(plant.successor_first))
    backwards = np.argsort(-plant.job_rank[before])
    pairs = before[backwards].tolist(), plant.successors[backwards].tolist()
    for job, successor in zip(*pairs, strict=True):
        ends[job] = min(ends[job], ends[successor] - needs[successor] - 1)
    return np.array(ends)[plant.job] - remaining


def _priced_work(plant: Plant, outline: Outline, pace: Solution) -> Floats:
    options = plant.default_options if pace.options is None else pace.options
    machine = plant.option_machine[options]
    work = (outline.ticks.duration + outline.setups.mean() / 3) * (plant.frozen_option == FREE)
    load = np.bincount(machine, work, len(plant.first_row)) * slowness_of(plant) + 1e-9
    return np.add.reduceat(work * (load / load.max())[machine] ** _FOCUS, plant.first[:-1]) + 1e-9


def _ratios(plant: Plant, weight: Ints, work: Floats) -> Floats:
    """Weight over work. A job bears those that it waits for, if they are less urgent."""
    ratios, earlier = weight / work, plant.predecessors
    later = np.repeat(np.arange(len(work)), np.diff(plant.predecessor_first))
    borne = ratios[earlier] < ratios[later]
    sums = [
        own + np.bincount(later[borne], own[earlier[borne]], len(work)) for own in (weight, work)
    ]
    return sums[0] / sums[1]


def _backward_order(
    plant: Plant, work: list[float], work_by_due: list[float], ratios: list[float]
) -> list[int]:
    """Last goes a job that is on time there or, with none, the one of least weight per work."""
    by_due: list[tuple[float, int]] = []
    by_ratio: list[tuple[float, int]] = []
    first, predecessors = plant.predecessor_first.tolist(), plant.predecessors.tolist()
    awaited_by, left, order = np.diff(plant.successor_first).tolist(), sum(work), list[int]()
    freed = [job for job, count in enumerate(awaited_by) if not count]
    while len(order) < len(work):
        for job in freed:
            heappush(by_due, (-work_by_due[job], job))
            heappush(by_ratio, (ratios[job], job))
        for heap in (by_due, by_ratio):
            while awaited_by[heap[0][1]]:
                heappop(heap)
        job = (by_due if -by_due[0][0] >= left else by_ratio)[0][1]
        order.append(job)
        awaited_by[job], left = -1, left - work[job]
        for predecessor in predecessors[first[job] : first[job + 1]]:
            awaited_by[predecessor] -= 1
        freed = [item for item in predecessors[first[job] : first[job + 1]] if not awaited_by[item]]
    return order[::-1]
