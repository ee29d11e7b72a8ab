"""A plan as one self-contained HTML page."""

from datetime import UTC, timedelta
from typing import Any

from shoplab.models.result import Result
from shoplab.models.schedule import Schedule
from shoplab.models.support.job_colours import job_colour
from shoplab.models.timeline import UNITS
from shoplab.reports import tables
from shoplab.reports.convergence import plot_convergence
from shoplab.reports.pages import figure_html, render_page
from shoplab.reports.plotting import offscreen_axes
from shoplab.reports.verdict import verdict
from shoplab.validation.checking import check

_MOST_ROWS = 1000


def plan_page(result: Result) -> str:
    instance, schedule = result.instance, result.schedule
    convergence = plot_convergence(result, offscreen_axes((8, 3.4)))
    return render_page(
        "plan.html.jinja",
        title=f"Plan for {instance.name}" if instance.name else "Plan",
        verdict=verdict(result),
        notes=instance.notes,
        dated=any(date is not None for date in instance.due),
        job_count=instance.n_jobs,
        late=tables.late_jobs(schedule),
        machines=tables.machines(schedule),
        most_rows=_MOST_ROWS,
        chart=_chart_data(schedule),
        convergence=figure_html(convergence, "The value and the lower bound over time"),
    )


def _chart_data(schedule: Schedule) -> dict[str, Any]:
    """What gantt.js draws. An operation is [job, step, machine, start, end, is critical]."""
    instance = schedule.instance
    critical = set(check(schedule).critical_path)
    calendar = None
    if timeline := instance.timeline:
        # The script formats in UTC, so that the reader's time zone cannot shift the dates.
        calendar = {
            "origin": timeline.start.replace(tzinfo=UTC).timestamp() * 1000,
            "unit": UNITS[timeline.unit] / timedelta(milliseconds=1),
        }
    return {
        "jobs": [
            {"name": str(name), "due": due, "colour": job_colour(job)}
            for job, (name, due) in enumerate(zip(instance.job_names, instance.due, strict=True))
        ],
        "machines": list(map(str, instance.machine_names)),
        "calendar": calendar,
        "operations": [
            [job, step, machine, starts[step], ends[step], int((job, step) in critical)]
            for job, (route, starts, ends) in enumerate(
                zip(instance.routes, schedule.starts, schedule.ends, strict=True)
            )
            for step, (machine, duration) in enumerate(route)
            if duration
        ],
    }
