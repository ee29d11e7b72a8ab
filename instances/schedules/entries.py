"""The rows of a plan, with their names looked up and their times read."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.columns import Cell, Column, Table, listed, shown
from shoplab.instances.tables.cells.dates import DateReader, is_date
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.numbers import NumberReader
from shoplab.instances.tables.cells.steps import is_numbered, step_number
from shoplab.instances.tables.cells.timelines import refuse_day_numbers
from shoplab.instances.tables.cells.times import TimeReader
from shoplab.instances.tables.headings.roles import cast_roles
from shoplab.instances.tables.headings.vocabulary import PLANS
from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.instance import Instance
from shoplab.models.routes import Name
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.spreadsheets import storable
from shoplab.models.support.wording import did_you_mean
from shoplab.models.timeline import Timeline

_NAMES_COMPARED = 2000
_OWN_HEADINGS = ("job", "step", "machine", "start", "end")


class Entries(NamedTuple):
    """One item per row. None is a cell, or a whole column, that is not given."""

    columns: dict[str, Column]
    job: Sequence[int]
    step: Sequence[Exact | None]
    machine: Sequence[int | None]
    start: Sequence[Exact | None]
    end: Sequence[Exact | None]
    duration: Sequence[Exact | None]

    def row(self, index: int) -> object:
        return self.columns["job"].rows[index]

    def error(self, index: int, cause: str) -> InvalidScheduleError:
        return InvalidScheduleError(f"row {self.row(index)}: {cause}")


def plan_columns(table: Table) -> dict[str, Column]:
    """By role. Beside our own headings, the user's descriptive ones must not be taken for any."""
    exact = {column.heading: column for column in reversed(table.columns)}
    if exact.keys() >= set(_OWN_HEADINGS):
        return {key: exact[key] for key in (*_OWN_HEADINGS, "duration") if key in exact}
    columns = cast_roles(table.columns, PLANS, {}).roles
    for role in ("job", "start"):
        if role not in columns:
            raise InputError(f"no column holds the {role}; the columns are {listed(table.columns)}")
    return columns


def time_reader(
    table: Table, columns: dict[str, Column], timeline: Timeline | None, options: ReadOptions
) -> TimeReader:
    timed = [columns[role] for role in ("start", "end", "duration") if role in columns]
    cells = list(chain.from_iterable(column.distinct for column in timed))
    refuse_day_numbers(columns["start"], timeline)
    return TimeReader(
        NumberReader(cells, options.decimal, table.decimal),
        DateReader(cells, options.day_first),
        timeline.unit if timeline else None,
        timeline,
    )


def read_entries(table: Table, instance: Instance, options: ReadOptions) -> Entries:
    columns = plan_columns(table)
    times = time_reader(table, columns, instance.timeline, options)
    absent = [None] * len(columns["job"].cells)
    step, machine = columns.get("step"), columns.get("machine")
    # One machine without a name is whatever the plan calls it.
    if machine and instance.machine_names == (0,) and len(machine.distinct) == 1:
        machine = machine if machine.cells and str(machine.cells[0]).isdecimal() else None
    return Entries(
        columns,
        job=_jobs(columns["job"], instance.job_names),
        step=step.map(_step) if step and is_numbered(step) else absent,
        machine=_positions(machine, instance.machine_names, "machine") if machine else absent,
        start=times.moments(columns["start"], "start"),
        end=times.moments(columns["end"], "end") if "end" in columns else absent,
        duration=times.durations(columns["duration"]) if "duration" in columns else absent,
    )


def _step(cell: Cell) -> Exact | None:
    number = step_number(cell)
    if number is not None and number < 0:
        raise InvalidScheduleError(f"there is no step {cell}")
    return number


def _jobs(column: Column, names: Sequence[Name]) -> list[int]:
    jobs = _positions(column, names, "job")
    if None in jobs:
        raise column.error(jobs.index(None), "the job is missing")
    return [job for job in jobs if job is not None]


def name_finder(column: Column, names: Sequence[Name]) -> Callable[[Cell], int | None]:
    """For a cell of the column, the position of the name that it stands for."""
    exact = {str(name): position for position, name in enumerate(names)}
    if not all(str(cell) in exact for cell in column.distinct):
        # Tables do not keep stray spaces, so names are also known as a table gives them back.
        stored = {clean_name(storable(name)): at for name, at in exact.items()}
        cleaned = {clean_name(name): position for name, position in exact.items()}
        exact = stored | cleaned | exact
    return lambda cell: exact.get(str(cell), exact.get(clean_name(cell)))


def _positions(column: Column, names: Sequence[Name], kind: str) -> list[int | None]:
    find = name_finder(column, names)
    all_named = all(find(cell) is not None for cell in column.distinct)
    numbering = {} if all_named else _numbering(column, names)

    def position(cell: Cell) -> int | None:
        found = numbering.get(str(cell), find(cell))
        if found is None and cell != "":
            near = did_you_mean(str(cell)[:100], map(str, names[:_NAMES_COMPARED]))
            raise InvalidScheduleError(
                f"the instance has no {kind} {shown(cell)}.{near}".rstrip(".")
            )
        return found

    return column.map(position)


def _numbering(column: Column, names: Sequence[Name]) -> dict[str, int]:
    """Where the instance only counts, another tool may count from 0 or 1, or write J1 and M1."""
    if not all(isinstance(name, int) for name in names) or any(map(is_date, column.distinct)):
        return {}
    numbers = {str(cell): step_number(cell) for cell in column.distinct if cell != ""}
    for counting in (names, range(len(names)), range(1, len(names) + 1)):
        positions: dict[object, int] = {name: at for at, name in enumerate(counting)}
        # One number out of range is a slip, so another counting has to be there in full.
        complete = counting is names or len(set(numbers.values())) == len(names)
        if complete and all(number in positions for number in numbers.values()):
            return {cell: positions[number] for cell, number in numbers.items()}
    return {}
