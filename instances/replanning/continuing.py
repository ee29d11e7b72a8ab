"""Carries the old plan on from the frozen work."""

from collections.abc import Collection
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import inf

import numpy as np

from shoplab.instances.replanning.freezing import option_on
from shoplab.instances.replanning.old_plan import OldStep
from shoplab.models.instance import Instance
from shoplab.models.plant import FREE
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.reading import Frozen
from shoplab.models.schedule import Schedule, schedule_of_ticks
from shoplab.models.support.exact_numbers import simplest


def with_work_in_progress(instance: Instance, running: Frozen) -> Instance:
    """Also freeze what today's data call begun and the old plan does not, as early as it can go."""
    assert instance.frozen
    kept, plant = dict(instance.frozen.operations), instance.plant
    partial = PartialSchedule(plant, instance.working_times)
    partial.append_frozen()
    by_start = sorted(running.operations.items(), key=lambda item: (item[1][1], item[0]))
    for (job, step), (machine, _) in by_start:
        option = option_on(instance, job, step, machine)
        if (job, step) not in kept and option is not None:
            operation = plant.first.item(job) + step
            start, _ = partial.earliest(operation, option)
            partial.append(operation, option)
            kept[job, step] = machine, simplest(Fraction(start, instance.time_scale))
    if len(kept) == len(instance.frozen.operations):
        return instance
    return instance.freezing(Frozen(instance.frozen.until, kept))


def continued_plan(instance: Instance, paired: list[OldStep | None]) -> Schedule:
    """The old machines and sequences as far as they still hold; new jobs follow, by due date."""
    plant, partial = instance.plant, PartialSchedule(instance.plant, instance.working_times)
    partial.append_frozen()
    options, frozen = plant.default_options.tolist(), (plant.frozen_start != FREE).tolist()
    first, job_of = plant.first.tolist(), plant.job.tolist()
    priority, waiting = _priorities(instance, paired), np.diff(plant.predecessor_first).tolist()
    ready = [(priority[first[job]], first[job]) for job, count in enumerate(waiting) if not count]
    heapify(ready)
    while ready:
        _, operation = heappop(ready)
        if not frozen[operation]:
            choices = _choices(instance, operation, paired[operation])
            options[operation] = min((partial.earliest(operation, on)[1], on) for on in choices)[1]
            partial.append(operation, options[operation])
        job = job_of[operation]
        if operation + 1 < first[job + 1]:
            heappush(ready, (priority[operation + 1], operation + 1))
            continue
        for other in plant.successors[plant.successor_first[job] : plant.successor_first[job + 1]]:
            waiting[other] -= 1
            if not waiting[other]:
                heappush(ready, (priority[first[other]], first[other]))
    return schedule_of_ticks(instance, np.array(partial.starts), np.array(options))


def _priorities(instance: Instance, paired: list[OldStep | None]) -> list[tuple[float, float]]:
    """The old start. A new step of an old job goes as soon as it can."""
    priorities = []
    for steps, due in zip(instance.by_job(paired), instance.due, strict=True):
        otherwise = (-inf, 0.0) if any(steps) else (inf, inf if due is None else due)
        priorities += [(float(step.start), 0.0) if step else otherwise for step in steps]
    return priorities


def _choices(instance: Instance, operation: int, old: OldStep | None) -> Collection[int]:
    plant = instance.plant
    options = range(plant.option_first.item(operation), plant.option_first.item(operation + 1))
    same = [option for option in options if old and plant.option_machine[option] == old.machine]
    return same or options
