"""Finds the operation that each row of a plan speaks of."""

from collections import Counter, defaultdict, deque
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shoplab.instances.schedules.entries import Entries
from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Exact


class _Job(NamedTuple):
    label: str
    rows: list[int]
    machines: list[list[int]]  # that each step may take
    busy: list[int]  # the steps that take time


def match_operations(entries: Entries, instance: Instance) -> list[int | None]:
    """The row of each operation, or None. Every row is used, or refused."""
    rows_of: defaultdict[int, list[int]] = defaultdict(list)
    for row, number in enumerate(entries.job):
        rows_of[number].append(row)
    plant = instance.plant
    first, of_option = plant.first.tolist(), plant.option_machine.tolist()
    machines = [of_option[begin:end] for begin, end in pairwise(plant.option_first.tolist())]
    durations = np.maximum.reduceat(plant.option_duration, plant.option_first[:-1]).tolist()
    matcher = _Matcher(entries, instance)
    matched: list[int | None] = [None] * instance.n_operations
    for number, rows in rows_of.items():
        begin, end = first[number], first[number + 1]
        busy = [step for step, time in enumerate(durations[begin:end]) if time]
        job = _Job(f"job {instance.job_names[number]!r}", rows, machines[begin:end], busy)
        steps = matcher.steps(job)
        for row, step in zip(job.rows, steps, strict=True):
            if entries.machine[row] not in (None, *job.machines[step]):
                right = " or ".join(repr(instance.machine_names[on]) for on in job.machines[step])
                raise entries.error(
                    row,
                    f"{job.label}, step {step} runs on machine {right}, "
                    f"not on {entries.columns['machine'].cells[row]!r}",
                )
            matched[begin + step] = row
    return matched


class _Matcher:
    """Tools number steps from 0, from 1, in tens, through the whole plan, or not at all."""

    def __init__(self, entries: Entries, instance: Instance) -> None:
        self._entries = entries
        given = [step for step in entries.step if step is not None]
        self._numbered = len(given) == len(entries.step)
        running = len(set(given)) == len(given) > np.diff(instance.plant.first).max()
        self._lowest = None if running else min(given, default=None)

    def steps(self, job: _Job) -> list[int]:
        """Sort the job's rows, and give the step of each."""
        if not self._numbered:
            return self._by_machine(job) if self._has_machines(job) else self._by_time(job)
        numbers = self._sorted_numbers(job)
        counted = self._counted(job, numbers)
        if counted and self._fits(job, counted):
            return counted
        if len(job.rows) == len(job.busy) < len(job.machines) and self._fits(job, job.busy):
            return job.busy
        if self._lowest == 0 and not counted:
            cause = f"has no step {numbers[-1]}; its steps are 0 to {len(job.machines) - 1}"
            raise self._entries.error(job.rows[-1], f"{job.label} {cause}")
        if len(job.rows) >= len(job.machines):
            return self._in_order(job)
        return counted or self._along_route(job)

    def _sorted_numbers(self, job: _Job) -> list[Exact]:
        step = self._entries.step
        job.rows.sort(key=lambda row: step[row] or 0)
        for before, after in pairwise(job.rows):
            if step[before] == step[after]:
                raise self._entries.error(
                    after,
                    f"{job.label}, step {step[after]} is a duplicate: "
                    f"it is in row {self._entries.row(before)} too",
                )
        return [step[row] or 0 for row in job.rows]

    def _counted(self, job: _Job, numbers: list[Exact]) -> list[int] | None:
        """The steps, if the numbers count them: 0, 1, 2 or 1, 2, 3 or 10, 20, 30."""
        if self._lowest is None:
            return None
        places = [divmod(number - self._lowest, self._lowest or 1) for number in numbers]
        if all(rest == 0 and 0 <= step < len(job.machines) for step, rest in places):
            return [int(step) for step, _ in places]
        return None

    def _fits(self, job: _Job, steps: list[int]) -> bool:
        pairs = zip(job.rows, steps, strict=True)
        return all(self._entries.machine[row] in (None, *job.machines[step]) for row, step in pairs)

    def _has_machines(self, job: _Job) -> bool:
        return all(self._entries.machine[row] is not None for row in job.rows)

    def _in_order(self, job: _Job) -> list[int]:
        if len(job.rows) > len(job.machines):
            raise self._entries.error(
                job.rows[len(job.machines)],
                f"{job.label} has {len(job.rows)} rows for {len(job.machines)} steps; "
                "one is a duplicate, or belongs elsewhere",
            )
        return list(range(len(job.rows)))

    def _along_route(self, job: _Job) -> list[int]:
        """Some rows are missing, and the numbers only give the order of the others."""
        return self._by_machine(job) if self._has_machines(job) else self._in_order(job)

    def _by_time(self, job: _Job) -> list[int]:
        self._sort_by_time(job)
        return job.busy if len(job.rows) == len(job.busy) else self._in_order(job)

    def _by_machine(self, job: _Job) -> list[int]:
        """A job's visits to one machine are taken in the order of their starts."""
        self._sort_by_time(job)
        visits: defaultdict[int | None, deque[int]] = defaultdict(deque)
        without_idle = len(job.rows) == len(job.busy) and Counter(
            self._entries.machine[row] for row in job.rows
        ) <= Counter(machine for step in job.busy for machine in job.machines[step])
        for step in job.busy if without_idle else range(len(job.machines)):
            for option in job.machines[step]:
                visits[option].append(step)
        steps: dict[int, None] = {}
        for row in job.rows:
            machine = self._entries.machine[row]
            while visits[machine] and visits[machine][0] in steps:
                visits[machine].popleft()
            if not visits[machine]:
                name = self._entries.columns["machine"].cells[row]
                cause = (
                    f"has more rows than steps on machine {name!r}: a duplicate or a wrong machine"
                    if any(machine in options for options in job.machines)
                    else f"does not visit machine {name!r}"
                )
                raise self._entries.error(row, f"{job.label} {cause}")
            steps[visits[machine].popleft()] = None
        return list(steps)

    def _sort_by_time(self, job: _Job) -> None:
        start, end = self._entries.start, self._entries.end
        job.rows.sort(key=lambda row: (start[row] is None, start[row] or 0, end[row] or 0))
