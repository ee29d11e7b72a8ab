"""Turns the rules as stated into the arrays of a `Plant`, and tells which have any effect."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from shoplab.models.plant import ALWAYS_OPEN, FREE, Plant
from shoplab.models.problem import Rule
from shoplab.models.rules.precedences import adjacency, job_ranks
from shoplab.models.rules.reading import Rules
from shoplab.models.rules.working_time import WorkingTime, calendar_arrays
from shoplab.models.scaling import Alternatives
from shoplab.models.support.exact_numbers import scaled
from shoplab.models.ticks import Ints, Ticks


class _Setups(NamedTuple):
    option_row: Ints
    option_column: Ints
    first_row: Ints
    setup_times: Ints


def working_times_of(rules: Rules, scale: int) -> dict[int, WorkingTime]:
    """By machine. Those with equal calendars share one object."""
    distinct = {
        calendar: WorkingTime(calendar, scale) for calendar in set(rules.calendars.values())
    }
    return {machine: distinct[calendar] for machine, calendar in rules.calendars.items()}


def plant_of(
    ticks: Ticks,
    alternatives: Alternatives | None,
    rules: Rules,
    working_times: Mapping[int, WorkingTime],
    scale: int,
    machines: int,
) -> Plant:
    jobs, operations = len(ticks.release), len(ticks.job)
    options = alternatives or Alternatives(np.arange(operations + 1), ticks.machine, ticks.duration)
    calendars = {item: index for index, item in enumerate(dict.fromkeys(working_times.values()))}
    calendar_of = np.full(machines, ALWAYS_OPEN)
    calendar_of[list(working_times)] = [calendars[item] for item in working_times.values()]
    before, after = np.array(rules.precedences, np.int64).reshape(-1, 2).T
    predecessor_first, predecessors = adjacency(after, before, jobs)
    successor_first, successors = adjacency(before, after, jobs)
    plant = Plant(
        first=ticks.first,
        job=ticks.job,
        release=ticks.release,
        lag=np.array(scaled(rules.lags, scale)) if rules.lags else np.zeros(operations, np.int64),
        option_first=options.first,
        option_machine=options.machine,
        option_duration=options.duration,
        **_setups(options, rules, scale, machines)._asdict(),
        calendar_of=calendar_of,
        calendars=calendar_arrays(list(calendars)),
        predecessor_first=predecessor_first,
        predecessors=predecessors,
        successor_first=successor_first,
        successors=successors,
        job_rank=job_ranks(rules.precedences, jobs),
        frozen_option=np.full(operations, FREE),
        frozen_start=np.full(operations, FREE),
        until=scaled([rules.frozen.until], scale)[0] if rules.frozen else 0,
    )
    if rules.frozen and (kept := rules.frozen.operations):
        frozen = [ticks.first[job] + step for job, step in kept]
        on = np.full(operations, -1)
        on[frozen] = [machine for machine, _ in kept.values()]
        plant.frozen_option[:] = plant.options_on(on)
        plant.frozen_start[frozen] = scaled([start for _, start in kept.values()], scale)
    for array in (*plant, *plant.calendars):
        if isinstance(array, np.ndarray):
            array.flags.writeable = False
    return plant


def rules_in_effect(plant: Plant) -> frozenset[Rule]:
    """Setups between absent families and calendars of idle machines change nothing."""
    in_use = plant.option_machine[plant.option_duration > 0]
    found = {
        Rule.ALTERNATIVES: len(plant.option_machine) > len(plant.job),
        Rule.SETUPS: any(times.any() for _, _, times in setup_matrices(plant)),
        Rule.CALENDARS: (plant.calendar_of[in_use] != ALWAYS_OPEN).any(),
        Rule.LAGS: plant.lag.any(),
        Rule.PRECEDENCES: len(plant.predecessors) > 0,
        Rule.FROZEN: plant.until > 0 or (plant.frozen_option != FREE).any(),
    }
    return frozenset(rule for rule, holds in found.items() if holds)


def setup_matrices(plant: Plant) -> Iterator[tuple[Ints, Ints, Ints]]:
    """For each machine with setups: the options that hold it, the family of each, and the times.

    Families are numbered as they first appear there. The times have the first setups in row 0,
    and those from family f in row f + 1.
    """
    options = np.flatnonzero((plant.option_column > 0) & (plant.option_duration > 0))
    for machine, group in grouped(options, plant.option_machine):
        _, first, inverse = np.unique(plant.option_column[group], True, True)
        examples = group[np.sort(first)]
        rows = np.append(plant.first_row[machine], plant.option_row[examples])
        times = plant.setup_times[rows[:, None] + plant.option_column[examples]]
        yield group, np.argsort(np.argsort(first))[inverse], times


def horizon_of(plant: Plant, working_times: Mapping[int, WorkingTime]) -> int:
    """A time by which every left-shifted schedule is complete, even one operation at a time."""
    work = plant.option_duration.astype(float)
    for options, family, times in setup_matrices(plant):
        work[options] += times.max(axis=0)[family]
    busy = np.flatnonzero(plant.option_duration)
    for machine, options in grouped(busy, plant.option_machine):
        if machine in working_times:
            work[options] = working_times[machine].longest_spans(work[options])
    total = np.maximum.reduceat(work, plant.option_first[:-1]).sum() + plant.lag.sum(dtype=float)
    fixed = (plant.release, plant.frozen_start, plant.calendars.closed_to)
    return max(int(times.max(initial=plant.until)) for times in fixed) + int(total)


def content(plant: Plant, rules: frozenset[Rule]) -> Iterator[Any]:
    """The numbers that tell instances with rules apart, whatever their names and unused tables."""
    yield from (plant.option_first, plant.option_machine, plant.option_duration, plant.lag)
    yield from (plant.predecessor_first, plant.predecessors)
    yield from (plant.frozen_option, plant.frozen_start, [plant.until])
    if Rule.CALENDARS in rules:
        yield from (plant.calendar_of, *plant.calendars)
    for options, family, times in setup_matrices(plant):
        if times.any():
            yield from (options, family, times)


def _setups(options: Alternatives, rules: Rules, scale: int, machines: int) -> _Setups:
    row, column = np.zeros((2, len(options.machine)), np.int64)
    first_row, pieces, offsets = np.zeros(machines, np.int64), [np.zeros(1, np.int64)], {}
    if rules.families is not None and rules.setups:
        family = np.repeat(rules.families.of_operation, np.diff(options.first))
        for machine, group in grouped(np.arange(len(family)), options.machine):
            if table := rules.setups.get(machine):
                if table not in offsets:
                    offsets[table] = sum(map(len, pieces)), table.states(rules.families.names)
                    pieces.append(table.times.ravel() * (scale // table.scale))
                first_row[machine], states = offsets[table]
                column[group] = states[family[group]]
                row[group] = first_row[machine] + column[group] * len(table.times)
    return _Setups(row, column, first_row, np.concatenate(pieces))


def grouped(options: Ints, machine_of: Ints) -> Iterator[tuple[int, Ints]]:
    options = options[np.argsort(machine_of[options], kind="stable")]
    machines, begins = np.unique(machine_of[options], return_index=True)
    return zip(machines.tolist(), np.split(options, begins[1:]), strict=False)
