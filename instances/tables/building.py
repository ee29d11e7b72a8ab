"""From a table to an instance."""

from dataclasses import replace
from datetime import date
from itertools import chain

from shoplab.instances.limits import require_at_most
from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells import Cell, Column, Table, is_nothing, listed
from shoplab.instances.tables.dates import DateReader
from shoplab.instances.tables.jobs import Jobs, jobs_of_operations, one_a_job, one_job_a_row
from shoplab.instances.tables.names import (
    clean_name,
    read_names,
    refuse_alternatives,
    refuse_near_twins,
)
from shoplab.instances.tables.numbers import NumberReader
from shoplab.instances.tables.shapes import Shape, find_shape
from shoplab.instances.tables.steps import sort_by_step
from shoplab.instances.tables.timelines import refuse_numbered_dates, timeline_from
from shoplab.instances.tables.times import TimeReader, split_unit, unit_of_table
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, Options
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact

_ROLES = ("job", "step", "machine", "duration", "due", "release", "weight")


def instance_of_table(table: Table, options: ReadOptions) -> Instance:
    shape = find_shape(table.columns, options)
    rows = len(shape.durations[0].cells)
    require_at_most(rows * len(shape.durations), MAX_OPERATIONS, "operations")
    times = _time_reader(table, shape, options)
    if "machine" in shape.roles:
        instance = _from_operations(shape, times)
    else:
        instance = _from_jobs(shape, times)
    return replace(instance, notes=tuple(_notes(table, shape, times)))


def _time_reader(table: Table, shape: Shape, options: ReadOptions) -> TimeReader:
    moments = [shape.roles[role] for role in ("due", "release") if role in shape.roles]
    weights = [shape.roles["weight"]] if "weight" in shape.roles else []
    cells = (cell for column in (*shape.durations, *moments, *weights) for cell in column.distinct)
    numbers = NumberReader((split_unit(cell)[0] for cell in cells), options.decimal, table.decimal)
    start: date | str = options.start_time or ""
    dates = DateReader(chain([start], *(column.distinct for column in moments)), options.day_first)
    unit = unit_of_table(shape.durations, options.unit)
    timeline = timeline_from(start, unit, dates) if start else None
    for column in moments:
        refuse_numbered_dates(column, timeline)
    return TimeReader(numbers, dates, unit, timeline)


def _from_operations(shape: Shape, times: TimeReader) -> Instance:
    jobs = jobs_of_operations(shape.roles["job"])
    machines = read_names(shape.roles["machine"], "machine")
    refuse_near_twins(shape.roles["machine"], machines, "machine")
    refuse_alternatives(shape.roles["machine"], machines)
    if "step" in shape.roles:
        sort_by_step(jobs, shape.roles["step"])
    steps = list(zip(machines, _every_duration(shape.roles["duration"], times), strict=True))
    names = list(dict.fromkeys(machines))
    if all(name.isdecimal() for name in names):
        names.sort(key=lambda name: (len(name), name))
    instance = Instance.job_shop(
        [[steps[row] for row in rows] for rows in jobs.values()],
        **_job_data(jobs, shape, times) | {"machine_names": names},
    )
    single = len(names) == 1 and len(jobs) == len(steps)
    return replace(instance, shop=Shop.SINGLE_MACHINE) if single else instance


def _from_jobs(shape: Shape, times: TimeReader) -> Instance:
    if "job" in shape.roles:
        jobs = one_job_a_row(shape.roles["job"])
    else:
        jobs = {str(row): [row] for row in range(len(shape.durations[0].cells))}
    data = _job_data(jobs, shape, times)
    if len(shape.durations) == 1:
        return Instance.single_machine(_every_duration(shape.durations[0], times), **data)
    rows = list(zip(*map(times.durations, shape.machines), strict=True))
    for index, row in enumerate(rows):
        if all(duration is None for duration in row):
            raise shape.machines[0].error(index, "the job has no duration on any machine")
    data["machine_names"] = [clean_name(column.heading) for column in shape.machines]
    return Instance.flow_shop([[duration or 0 for duration in row] for row in rows], **data)


def _every_duration(column: Column, times: TimeReader) -> list[Exact | None]:
    durations = times.durations(column)
    for index, duration in enumerate(durations):
        if duration is None:
            raise column.error(index, "the duration is missing")
    return durations


def _job_data(jobs: Jobs, shape: Shape, times: TimeReader) -> Options:
    def weight(cell: Cell) -> Exact | None:
        number = None if is_nothing(cell) else times.numbers.read(cell)
        if number is not None and number < 0:
            raise InputError(f"the weight is {cell}; it cannot be negative")
        return number

    def of_jobs(role: str, what: str, default: int | None) -> list[Exact | None] | None:
        if (column := shape.roles.get(role)) is None:
            return None
        values = column.map(weight) if role == "weight" else times.moments(column, role)
        found = one_a_job(jobs, column, values, what)
        return [default if value is None else value for value in found]

    return Options(
        job_names=list(jobs) if "job" in shape.roles else None,
        due=of_jobs("due", "due date", None),
        release=of_jobs("release", "release date", 0),
        weights=of_jobs("weight", "weight", 1),
        timeline=times.timeline,
    )


def _notes(table: Table, shape: Shape, times: TimeReader) -> list[str]:
    roles = shape.roles
    kind = "a row an operation" if "machine" in roles else "a row a job"
    found = [f"{role} = {roles[role].label}" for role in _ROLES if role in roles]
    if shape.machines:
        kind += " and a column a machine"
        found.append(f"machines = {listed(shape.machines)}")
    notes = [f"Read as {kind} ({table.origin}).", f"Columns: {', '.join(found)}."]
    if shape.ignored:
        notes.append(f"Ignored columns: {listed(shape.ignored)}.")
    if "machine" in roles and "step" not in roles:
        notes.append("A job's steps follow the order of its rows.")
    if "machine" in roles and "" in roles["job"].cells:
        notes.append("A row without a job belongs to the job above it.")
    numeric = {*shape.durations, *map(roles.get, ("due", "release", "weight"))}
    cells = (cell for column in table.columns if column in numeric for cell in column.distinct)
    if blanks := dict.fromkeys(repr(cell) for cell in cells if cell != "" and is_nothing(cell)):
        notes.append(f"Read as empty cells: {', '.join(blanks)}.")
    if times.numbers.mark == ",":
        notes.append("The comma is the decimal mark.")
    if timeline := times.timeline:
        notes.append(f"Times are {timeline.unit} from {timeline.start}, round the clock.")
    elif times.unit:
        notes.append(f"Times are in {times.unit}.")
    if times.dates.order_mattered:
        notes.append(f"Dates have the {'day' if times.dates.day_first else 'month'} first.")
    return [*notes, *times.notes, *table.notes]
