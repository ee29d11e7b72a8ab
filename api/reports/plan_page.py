"""A plan as one self-contained HTML page."""

from collections import defaultdict
from datetime import UTC, timedelta
from typing import Any

import numpy as np

from shoplab.instances.cautions import is_warning
from shoplab.models.instance import Instance
from shoplab.models.machine_time import setups_of
from shoplab.models.plant import FREE
from shoplab.models.result import Result
from shoplab.models.rules.calendar import Calendar
from shoplab.models.schedule import Schedule
from shoplab.models.support.job_colours import job_colour
from shoplab.models.timeline import UNITS
from shoplab.reports import tables
from shoplab.reports.changes import Changes, change_facts, change_rows
from shoplab.reports.convergence import plot_convergence
from shoplab.reports.pages import figure_html, render_page
from shoplab.reports.plotting import offscreen_axes
from shoplab.reports.verdict import objective_label, verdict
from shoplab.validation.checking import check

_MOST_ROWS = 1000


def plan_page(result: Result, changes: Changes) -> str:
    instance, schedule = result.instance, result.schedule
    convergence = plot_convergence(result, offscreen_axes((8, 3.4)))
    return render_page(
        "plan.html.jinja",
        title=f"Plan for {instance.name}" if instance.name else "Plan",
        verdict=verdict(result),
        notes=[note for note in instance.notes if not is_warning(note)],
        warnings=list(filter(is_warning, instance.notes)),
        rules={rule.name.lower() for rule in instance.rules},
        then=instance.then
        and {f"then {objective_label(instance, instance.then)}": result.then_value},
        dated=any(date is not None for date in instance.due),
        job_count=instance.n_jobs,
        late=tables.late_jobs(schedule),
        machines=tables.machines(schedule),
        change_facts=changes and change_facts(changes),
        changed=[
            row
            for row in change_rows(instance, changes)
            if row["change"] != "unchanged" or row["late"]
        ],
        most_rows=_MOST_ROWS,
        chart=_chart_data(schedule),
        convergence=figure_html(convergence, "The value and the lower bound over time"),
    )


def _chart_data(schedule: Schedule) -> dict[str, Any]:
    """What gantt.js draws. An operation is [job, step, machine, start, end, critical, extras]."""
    instance = schedule.instance
    critical = set(check(schedule).critical_path)
    plant, extras, calendar = instance.plant, _extras(schedule), None
    by_job = zip(
        plant.first.tolist(), schedule.machines, schedule.starts, schedule.ends, strict=False
    )
    if timeline := instance.timeline:
        # The script formats in UTC, so that the reader's time zone cannot shift the dates.
        calendar = {
            "origin": timeline.start.replace(tzinfo=UTC).timestamp() * 1000,
            "unit": UNITS[timeline.unit] / timedelta(milliseconds=1),
        }
    return {
        "jobs": [
            {
                "name": str(name),
                "due": due,
                "colour": job_colour(job),
                "about": _about(instance, job),
            }
            for job, (name, due) in enumerate(zip(instance.job_names, instance.due, strict=True))
        ],
        "machines": list(map(str, instance.machine_names)),
        "calendar": calendar,
        "until": instance.to_time(plant.until),
        "closed": {
            machine: _closed_time(item) for machine, item in instance.stated_rules.calendars.items()
        },
        "operations": [
            [job, step, machine, starts[step], ends[step], int((job, step) in critical)]
            + ([extra] if (extra := extras.get(first + step)) else [])
            for job, (first, machines, starts, ends) in enumerate(by_job)
            for step, machine in enumerate(machines)
            if ends[step] != starts[step]
        ],
    }


def _extras(schedule: Schedule) -> dict[int, dict[str, object]]:
    """By operation, what only some have."""
    instance, plant, to_time = schedule.instance, schedule.instance.plant, schedule.instance.to_time
    extras: defaultdict[int, dict[str, object]] = defaultdict(dict)
    for operation, setup in setups_of(schedule).items():
        extras[operation] |= {"setupStart": to_time(setup.start), "setup": to_time(setup.time)}
    for operation in np.flatnonzero(plant.frozen_start != FREE).tolist():
        extras[operation]["frozen"] = True
    for operation in np.flatnonzero(plant.lag).tolist():
        extras[operation]["lag"] = to_time(plant.lag.item(operation))
    for operation in np.flatnonzero(plant.lag[plant.last]).tolist():
        extras[plant.last.item(operation)]["completion"] = schedule.completions[operation]
    for operation, label in enumerate(instance.descriptions.step_labels or ()):
        extras[operation]["label"] = label
    if instance.working_times:
        for operation, duration in enumerate(schedule.durations.tolist()):
            extras[operation]["work"] = to_time(duration)
    return extras


def _closed_time(calendar: Calendar) -> dict[str, object]:
    """The periods between shifts in one cycle, and those that happen once."""
    edges = [0, *(edge for period in calendar.open or () for edge in period), calendar.every or 0]
    gaps = zip(edges[::2], edges[1::2], strict=True)
    return {
        "every": float(calendar.every or 0),
        "repeated": [[float(begin), float(end)] for begin, end in gaps if begin < end],
        "once": [[float(begin), float(end)] for begin, end in calendar.closed],
    }


def _about(instance: Instance, job: int) -> list[str]:
    columns = instance.descriptions.of_jobs.items()
    return [f"{heading}: {cells[job]}" for heading, cells in columns if cells[job]]
