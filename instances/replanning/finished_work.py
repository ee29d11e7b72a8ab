"""What a finished step leaves behind: a wait for its job, and a family on its machine."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

from shoplab.instances.cautions import warning
from shoplab.instances.replanning.old_plan import OldPlan, OldStep
from shoplab.instances.replanning.pairing import label_key
from shoplab.models.descriptions import StepRecord
from shoplab.models.instance import Instance
from shoplab.models.rules.calendar import Calendar
from shoplab.models.rules.reading import Frozen
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.wording import abridged

_MACHINES_SHOWN = 5


def after_finished_work(
    instance: Instance,
    plan: OldPlan,
    paired: list[OldStep | None],
    frozen: Frozen,
    running: Frozen,
    offset: Exact,
) -> tuple[Instance, list[str]]:
    """The instance with later releases and other first setups, and notes on that.

    The instance starts `offset` earlier than the moment from which the other times count.
    """
    until = frozen.until
    steps = [*plan.unmatched, *chain(*plan.steps.values())]
    records = dict(_records(instance, steps))
    begun = {**frozen.operations, **running.operations}
    jobs, keywords = instance.arguments()
    known, notes = set(paired), []

    waiting = dict(_waits(instance, plan, paired, records, until))
    waiting = {job: ready + offset for job, ready in waiting.items() if (job, 0) not in begun}
    release = [max(time, waiting.get(job, 0)) for job, time in enumerate(keywords["release"])]
    if release != keywords["release"]:
        keywords["release"] = release
        notes.append("A job that waits after a completed step is released when that wait ends.")

    worked = (step for step in steps if step.start < until and step.start != step.end)
    last = {step.machine: step for step in sorted(worked, key=lambda step: step.start)}
    busy, unknown = {machine for machine, _ in begun.values()}, []
    in_progress = {machine for machine, _ in running.operations.values()}
    for machine in sorted(instance.stated_rules.setups.keys() - in_progress):
        if (step := last.get(machine)) is None or step in known:
            continue
        name = str(instance.machine_names[machine])
        family = records[step].family if step in records else step.family
        free = _end(step, until) + offset
        if machine not in busy and family and _set_up(keywords, name, family, free):
            notes.append(f"Finished work has left {name!r} set up for {family!r}.")
        else:
            unknown.append(repr(name))
    if notes:
        rebuilt: Instance = getattr(Instance, instance.shop)(jobs, **keywords)
        rebuilt = rebuilt.freezing(instance.frozen) if instance.frozen else rebuilt
        instance = replace(rebuilt, notes=instance.notes, descriptions=instance.descriptions)
    if unknown:
        notes.append(
            warning(
                f"The last work on {abridged(unknown, _MACHINES_SHOWN)} is not in today's data, so "
                "the next setup there may be missing. Leave that step in the data to have it "
                "planned."
            )
        )
    return instance, notes


def _records(instance: Instance, steps: list[OldStep]) -> Iterator[tuple[OldStep, StepRecord]]:
    """What today's tables say of the old plan's steps: by label, or else from the route's end."""
    by_job: defaultdict[str, list[OldStep]] = defaultdict(list)
    for step in steps:
        by_job[step.job].append(step)
    for job, route in (instance.descriptions.worked_routes or {}).items():
        labelled = {label_key(record.label): record for record in route if record.label}
        for step, record in zip(reversed(by_job[job]), reversed(route), strict=False):
            yield step, labelled.get(label_key(step.label or ""), record)


def _waits(
    instance: Instance,
    plan: OldPlan,
    paired: list[OldStep | None],
    records: dict[OldStep, StepRecord],
    until: Exact,
) -> Iterator[tuple[int, Exact]]:
    """For each job, when the wait before its first open step ends."""
    for job, old in plan.steps.items():
        first = paired[instance.plant.first[job]]
        if first is not None and (at := old.index(first)):
            before = old[at - 1]
            if before in records and records[before].lag:
                yield job, _end(before, until) + records[before].lag


def _end(step: OldStep, until: Exact) -> Exact:
    """A step that is finished ahead of its plan has ended by now."""
    return until if step.end is None else min(step.end, until)


def _set_up(keywords: dict[str, Any], machine: str, family: str, free: Exact) -> bool:
    """Make the machine's first setup one from this family. False if the setups do not know it."""
    pairs = keywords["setups"][machine].pairs()
    if not any(family in map(str, pair) for pair in pairs):
        return False
    later = {pair: time for pair, time in pairs.items() if pair[0] is not None}
    first = {(None, to): time for (before, to), time in later.items() if str(before) == family}
    keywords["setups"][machine] = later | first
    if first and free > 0:  # the setup cannot be done while the finished step ran
        calendars = keywords["calendars"] = keywords["calendars"] or {}
        old = calendars.get(machine, Calendar())
        closed = [*old.closed_before_start, *old.closed, (0, free)]
        calendars[machine] = Calendar(old.open, old.every, closed, old.resumable)
    return True
