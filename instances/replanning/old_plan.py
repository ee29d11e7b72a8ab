"""Reads a plan that was made for an earlier instance, whose jobs and steps may differ."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from shoplab.instances.files import read_bytes
from shoplab.instances.options import ReadOptions
from shoplab.instances.schedules.entries import name_finder, plan_columns, time_reader
from shoplab.instances.schedules.sources import PlanSource, label_of, open_plan
from shoplab.instances.schedules.starts import TickReader
from shoplab.instances.tables.cells.columns import Cell, Column, Table
from shoplab.instances.tables.cells.dates import DateReader
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.steps import is_numbered, step_number
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.sources.frames import is_frame
from shoplab.instances.tables.sources.workbook import is_workbook, read_sheets
from shoplab.models.errors import blaming
from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Exact, simplest

# A time between today's ticks was written as a decimal or a date. It is taken as a fraction of a
# tick with at most this denominator, since every further digit makes today's ticks finer.
_FINEST_PART = 3600


class OldStep(NamedTuple):
    """Times are in the unit of today's instance, from its start."""

    label: str | None
    machine: int | None  # today's position; None if the plan names none, or one that is gone
    machine_name: str
    start: Exact
    end: Exact | None
    job: str
    family: str | None  # where the plan has a column of them


class OldPlan(NamedTuple):
    steps: dict[int, list[OldStep]]  # by today's job, in route order
    unmatched: list[OldStep]  # the steps of other jobs
    gone: list[str]  # the jobs that today's instance does not have
    due: dict[int, Exact | None]  # by today's job, where the plan tells what it was then
    notes: tuple[str, ...]


def read_old_plan(source: PlanSource, instance: Instance, options: ReadOptions) -> OldPlan:
    table, columns = _open(source, options)
    with blaming(label_of(source)):
        steps = _steps(table, columns, instance, options)
        find, numbers = name_finder(columns["job"], instance.job_names), _numbers(columns)
        order = sorted(steps, key=lambda row: (numbers[row] or 0, steps[row].start))
        by_job: defaultdict[int, list[OldStep]] = defaultdict(list)
        jobs = columns["job"].map(find)
        for row in order:
            if (job := jobs[row]) is not None:
                by_job[job].append(steps[row])
        gone = [clean_name(cell) for cell in columns["job"].distinct if find(cell) is None]
        unmatched = [steps[row] for row in order if jobs[row] is None]
        return OldPlan(
            dict(by_job), unmatched, gone, _due_dates(source, instance, options), table.notes
        )


def first_date(source: PlanSource, options: ReadOptions) -> date | None:
    """The earliest start of a plan in dates."""
    starts = _open(source, options)[1]["start"]
    with blaming(label_of(source)):
        dates = filter(None, starts.map(DateReader(starts.distinct, options.day_first).read))
        return min(dates, key=str, default=None)


def _open(source: PlanSource, options: ReadOptions) -> tuple[Table, dict[str, Column]]:
    """A result's JSON has dates beside its numbers, which count from another start."""
    table = open_plan(source, None, options.encoding)
    assert isinstance(table, Table)
    named = {column.heading: column for column in table.columns}
    with blaming(label_of(source)):
        columns = plan_columns(table)
    for role, heading in (("start", "start_date"), ("end", "end_date"), ("label", "step_label")):
        if heading in named and (role == "label" or table.origin == "JSON"):
            columns[role] = named[heading]
    return table, columns


def _numbers(columns: dict[str, Column]) -> list[Exact | None]:
    step = columns.get("step")
    if step and is_numbered(step) and None not in (numbers := step.map(step_number)):
        return numbers
    return [None] * len(columns["job"].cells)


def _steps(
    table: Table, columns: dict[str, Column], instance: Instance, options: ReadOptions
) -> dict[int, OldStep]:
    """By row. One whose start was cleared is not planned."""
    times, ticks = time_reader(table, columns, instance.timeline, options), TickReader(instance)
    blank = replace(columns["job"], cells=[""] * len(columns["job"].cells))
    # Our own plans count steps from 0. Any other numbers there are the user's labels.
    counted = 0 in _numbers(columns)
    labels = columns.get("label", blank if counted else columns.get("step", blank))
    machines = columns.get("machine", blank)

    def exact(time: Exact) -> Exact:
        part = Fraction(ticks.ticks(time)).limit_denominator(_FINEST_PART)
        return simplest(part / instance.time_scale)

    rows = zip(
        labels.map(clean_name),
        machines.map(name_finder(machines, instance.machine_names)),
        machines.map(clean_name),
        times.moments(columns["start"], "start"),
        times.moments(columns.get("end", blank), "end"),
        columns["job"].map(clean_name),
        next((c for c in table.columns if concept(c.heading) == "family"), blank).map(clean_name),
        strict=True,
    )
    return {
        row: OldStep(
            label or None, machine, name, exact(start), end and exact(end), job, family or None
        )
        for row, (label, machine, name, start, end, job, family) in enumerate(rows)
        if start is not None
    }


def _due_dates(
    source: PlanSource, instance: Instance, options: ReadOptions
) -> dict[int, Exact | None]:
    """From the sheet of jobs in our own workbook."""
    if is_frame(source) or not is_workbook(data := read_bytes(Path(source))):
        return {}
    sheet = read_sheets(data).get("Jobs")
    headings: list[Cell] = sheet.top[0] if sheet and len(sheet.top) > 1 else []
    if sheet is None or headings[:3] != ["job", "release", "due"]:
        return {}
    table = sheet.table(0)
    jobs, _, due, *_ = table.columns
    dates = time_reader(table, {"start": due}, instance.timeline, options).moments(due, "end")
    found = jobs.map(name_finder(jobs, instance.job_names))
    return {job: date for job, date in zip(found, dates, strict=True) if job is not None}
