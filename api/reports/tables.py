"""The tables of a plan: its operations, its jobs and its machines."""

from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np

from shoplab.models.instance import Instance
from shoplab.models.result import Result
from shoplab.models.schedule import Schedule, operation_rows, require_schedule
from shoplab.models.support.exact_numbers import Number, unscaled

if TYPE_CHECKING:
    import pandas as pd

Rows = list[dict[str, Any]]


def job_table(plan: Result | Schedule) -> "pd.DataFrame":
    """A row a job: release, due, weight, completion, lateness, tardiness, weighted_tardiness."""
    import pandas as pd

    return pd.DataFrame(jobs(complete_schedule(plan)))


def machine_table(plan: Result | Schedule) -> "pd.DataFrame":
    """A row a machine: operations, busy time, and load, the share of the makespan it is busy."""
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


def operations(schedule: Schedule) -> Rows:
    rows = operation_rows(schedule)
    for row in rows:
        row |= {key: moment(schedule.instance, row[key]) for key in ("start", "end")}
    return rows


def jobs(schedule: Schedule) -> Rows:
    instance, ticks = schedule.instance, schedule.instance.ticks
    starts: Any = schedule.start_ticks
    rows = []
    for job, last in enumerate(ticks.last.tolist()):
        end, due = starts[last] + int(ticks.duration[last]), instance.due[job]
        lateness = 0 if due is None else end - int(ticks.due[job])
        cost = max(lateness, 0) * int(ticks.weight[job])
        rows.append(
            {
                "job": instance.job_names[job],
                "release": moment(instance, instance.release[job]),
                "due": None if due is None else moment(instance, due),
                "weight": instance.weights[job],
                "completion": moment(instance, instance.to_time(end)),
                "lateness": None if due is None else instance.to_time(lateness),
                "tardiness": instance.to_time(max(lateness, 0)),
                "weighted_tardiness": unscaled(cost, instance.time_scale * instance.weight_scale),
            }
        )
    return rows


def late_jobs(schedule: Schedule) -> Rows:
    """The rows of the jobs that end after their due date, the costliest first."""
    late = [row for row in jobs(schedule) if row["tardiness"]]
    return sorted(late, key=lambda row: (-row["weighted_tardiness"], -row["tardiness"]))


def machines(schedule: Schedule) -> Rows:
    instance, ticks = schedule.instance, schedule.instance.ticks
    busy = np.zeros(instance.n_machines, np.int64)
    np.add.at(busy, ticks.machine, ticks.duration)
    counts = np.bincount(ticks.machine[ticks.duration > 0], minlength=instance.n_machines)
    makespan = max(end for ends in schedule.ends for end in ends if end is not None)
    times = map(instance.to_time, busy.tolist())
    return [
        {"machine": name, "operations": count, "busy": time, "load": time and time / makespan}
        for name, count, time in zip(instance.machine_names, counts.tolist(), times, strict=True)
    ]


def moment(instance: Instance, time: Number) -> Number | datetime:
    """A time as the user gave times: a date where there is a timeline."""
    return instance.timeline.date_of(time) if instance.timeline else time
