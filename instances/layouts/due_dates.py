"""The two layouts in which Vallada, Ruiz and Minella's flow shops with due dates circulate."""

from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.layouts.lines import (
    Line,
    join_lines,
    read_sizes,
    require_rows,
    without_prose,
)
from shoplab.instances.layouts.standard import read_flow_shop, write_standard
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Exact

_UNUSED = -1


def read_due_dates_first(lines: list[Line], options: ReadOptions) -> Instance:
    """`jobs`, `machines`, a row of due dates, then a row of durations a job."""
    header, *rows = without_prose(lines)
    if len(header.words) == 1 and rows:
        header = Line(header.number, header.words + rows.pop(0).words)
    jobs, machines = read_sizes(header, rectangular=True)
    header.exactly(2, "numbers (jobs and machines)")
    require_rows(header, rows[1:], jobs, "jobs")
    due = rows[0].exactly(jobs, "due dates")
    return Instance.flow_shop([row.durations(machines) for row in rows[1:]], due=due)


def write_due_dates_first(instance: Instance) -> str:
    instance = as_flow_shop(instance)
    sizes = [instance.n_jobs], [instance.n_machines]
    return join_lines([*sizes, every_due_date(instance), *exact_data(instance).durations])


def is_label(line: Line) -> bool:
    return len(line.words) == 1 and line.is_prose


def read_vallada(lines: list[Line], options: ReadOptions) -> Instance:
    """The standard layout, one word, then four fields a job: the second is its due date."""
    lines = without_prose(lines)
    label = next((index for index, line in enumerate(lines) if is_label(line)), None)
    if label is None:
        raise InputError("has no word, such as Reldue, between the routes and the due dates")
    shop = read_flow_shop(lines[:label], options)
    values = [value for line in lines[label + 1 :] for value in line.values()]
    if len(values) != 4 * shop.n_jobs:
        raise lines[label].error(
            f"expected four numbers for each of {shop.n_jobs} jobs below, found {len(values)}"
        )
    instance = shop.with_due_dates(values[1::4])
    if set(values[0::4] + values[2::4] + values[3::4]) <= {_UNUSED, 0}:
        return instance
    return noted(instance, "Ignored: all but the second of each job's four fields.")


def write_vallada(instance: Instance) -> str:
    fields = [(_UNUSED, due, _UNUSED, _UNUSED) for due in every_due_date(instance)]
    return write_standard(as_flow_shop(instance)) + join_lines(["Reldue", *fields])


def every_due_date(instance: Instance) -> list[Exact]:
    dates = [date for date in exact_data(instance).due if date is not None]
    if len(dates) < instance.n_jobs:
        job = instance.job_names[instance.due.index(None)]
        raise UnsupportedError(f"it needs a due date for every job, and job {job!r} has none")
    return dates
