"""The tables of a plan: its operations, its jobs and its machines.

A column that belongs to a rule is there only if the instance has the rule.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.machine_time import setups_of
from shoplab.models.plant import FREE
from shoplab.models.problem import Objective, Rule
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule, operation_rows, require_schedule
from shoplab.models.support.exact_numbers import Exact, Number, unscaled

if TYPE_CHECKING:
    import pandas as pd

Rows = list[dict[str, Any]]

# Headings that other tables of the plan use, so that a descriptive column must not have them.
_RESERVED = ("duration", "step_label", "setup", "due")
# What makes one late job worse than another.
_COSTS = {Objective.LATE_JOBS: "weight", Objective.MAX_TARDINESS: "tardiness"}


def job_table(plan: Result | Schedule) -> "pd.DataFrame":
    """One row per job: release, due, weight, completion, lateness, tardiness, weighted_tardiness.

    The completion includes the lag after the last step.
    """
    import pandas as pd

    return pd.DataFrame(described_jobs(complete_schedule(plan)))


def machine_table(plan: Result | Schedule) -> "pd.DataFrame":
    """One row per machine: operations, busy time, and load.

    The load is the busy share of the time that the machine is open, up to the makespan. Setups are
    not counted in it; they have a column of their own.
    """
    import pandas as pd

    return pd.DataFrame(machines(complete_schedule(plan)))


def complete_schedule(plan: Result | Schedule) -> Schedule:
    """The schedule of a result, or a schedule in which every operation has a start."""
    schedule = plan.schedule if isinstance(plan, Result) else plan
    require_schedule(schedule)
    if None in schedule.start_ticks:
        from shoplab.validation.checking import require_valid

        require_valid(schedule, "the schedule")
    return schedule


def numeric_operations(schedule: Schedule) -> Rows:
    """With times as numbers, and without the user's descriptive columns."""
    instance, rows = schedule.instance, operation_rows(schedule)
    if labels := instance.descriptions.step_labels:
        _add(rows, "step_label", labels)
    if Rule.SETUPS in instance.rules:
        times = {operation: setup.time for operation, setup in setups_of(schedule).items()}
        _add(rows, "setup", (instance.to_time(times.get(at, 0)) for at in range(len(rows))))
    if Rule.FROZEN in instance.rules:
        _add(rows, "frozen", (instance.plant.frozen_start != FREE).tolist())
    return rows


def operations(schedule: Schedule) -> Rows:
    instance, rows = schedule.instance, numeric_operations(schedule)
    for row in rows:
        row |= {key: moment(instance, row[key]) for key in ("start", "end")}
        if "frozen" in row:
            row["frozen"] = "yes" if row["frozen"] else "no"
    job = instance.plant.job.tolist()
    of_jobs = instance.descriptions.of_jobs.items()
    _describe(rows, {heading: [cells[at] for at in job] for heading, cells in of_jobs})
    _describe(rows, instance.descriptions.of_operations)
    return rows


def jobs(schedule: Schedule) -> Rows:
    instance = schedule.instance
    due_ticks, weight, *_ = instance.criterion_of(Objective.TARDINESS)
    rows, ends = [], completion_ticks(schedule)
    for job, (end, due) in enumerate(zip(ends, instance.due, strict=True)):
        lateness = 0 if due is None else end - int(due_ticks[job])
        cost = max(lateness, 0) * int(weight[job])
        rows.append(
            {
                "job": instance.job_names[job],
                "release": moment(instance, instance.release[job]),
                "due": moment(instance, due),
                "weight": instance.weights[job],
                "completion": moment(instance, instance.to_time(end)),
                "lateness": None if due is None else instance.to_time(lateness),
                "tardiness": instance.to_time(max(lateness, 0)),
                "weighted_tardiness": unscaled(cost, instance.time_scale * instance.weight_scale),
            }
        )
    if Objective.FLOW_TIME in (instance.objective, instance.then):
        spans = zip(ends, instance.plant.release.tolist(), strict=True)
        _add(rows, "flow_time", (instance.to_time(end - release) for end, release in spans))
    return rows


def described_jobs(schedule: Schedule) -> Rows:
    rows = jobs(schedule)
    _describe(rows, schedule.instance.descriptions.of_jobs)
    return rows


def late_jobs(schedule: Schedule) -> Rows:
    """The rows of the jobs that end after their due date, the costliest first."""
    cost = _COSTS.get(schedule.instance.objective, "weighted_tardiness")
    late = [row for row in jobs(schedule) if row["tardiness"]]
    return sorted(late, key=lambda row: (-row[cost], -row["tardiness"]))


def machines(schedule: Schedule) -> Rows:
    instance, machine, durations = schedule.instance, schedule.machine_of, schedule.durations
    busy, setup_time = np.zeros((2, instance.n_machines), np.int64)
    np.add.at(busy, machine, durations)
    for operation, setup in setups_of(schedule).items():
        setup_time[machine[operation]] += setup.time
    makespan = max(completion_ticks(schedule))
    calendars = map(instance.working_times.get, range(instance.n_machines))
    open_time = [calendar.worked(makespan) if calendar else makespan for calendar in calendars]

    rows: Rows = [{"machine": name} for name in instance.machine_names]
    _add(rows, "operations", np.bincount(machine[durations > 0], minlength=len(rows)).tolist())
    _add(rows, "busy", map(instance.to_time, busy.tolist()))
    if Rule.SETUPS in instance.rules:
        _add(rows, "setup", map(instance.to_time, setup_time.tolist()))
    if instance.working_times:
        _add(rows, "open", map(instance.to_time, open_time))
    shares = zip(busy.tolist(), open_time, strict=True)
    _add(rows, "load", (float(part / whole) if whole else 0 for part, whole in shares))
    return rows


def completion_ticks(schedule: Schedule) -> list[Exact]:
    """Of a complete schedule."""
    plant = schedule.instance.plant
    lasts = zip(plant.last.tolist(), plant.lag[plant.last].tolist(), strict=True)
    return [(schedule.end_ticks[last] or 0) + lag for last, lag in lasts]


def moment(instance: Instance, time: Number | None) -> Number | datetime | None:
    """A time as the user gave times: a date where there is a timeline."""
    return instance.timeline.date_of(time) if instance.timeline and time is not None else time


def _add(rows: Rows, heading: str, cells: Iterable[object]) -> None:
    for row, cell in zip(rows, cells, strict=True):
        row[heading] = cell


def _describe(rows: Rows, columns: Mapping[str, Sequence[str]]) -> None:
    for given, cells in columns.items():
        heading, taken = given, {key.casefold() for key in (*rows[0], *_RESERVED)}
        while heading.strip().casefold() in taken:
            heading += " (input)"
        _add(rows, heading, cells)
