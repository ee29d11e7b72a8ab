"""Tells the three shapes of a table apart, and accounts for every column."""

import math
import re
from typing import NamedTuple

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells import Cell, Column, listed
from shoplab.instances.tables.dates import is_date
from shoplab.instances.tables.headings import parse_heading
from shoplab.instances.tables.numbers import readings
from shoplab.instances.tables.roles import ColumnRoles, cast_roles, chosen_roles, named_column
from shoplab.instances.tables.steps import is_numbered
from shoplab.instances.tables.times import split_unit
from shoplab.instances.tables.unused_columns import refuse_meaningful
from shoplab.instances.tables.vocabulary import ORDERS, is_descriptive, symbols
from shoplab.models.errors import InputError

_MACHINES = "machines"
_CLOCK_OR_FORMULA = re.compile(r"\d+:\d\d|=|#[A-Z/0]+[!?]|#N/A")
_ROWS_SUMMED = 20
_MASSES = {"kg", "g", "t", "lb", "lbs"}


class Shape(NamedTuple):
    """With a machine among the roles, a row is an operation; otherwise it is a job."""

    roles: dict[str, Column]
    machines: list[Column]  # of a flow shop
    ignored: list[Column]

    @property
    def durations(self) -> list[Column]:
        return self.machines or [self.roles["duration"]]


def named_headings(options: ReadOptions) -> list[str]:
    return [*map(str, options.columns.values()), *_listed_machines(options)]


def find_shape(columns: list[Column], options: ReadOptions) -> Shape:
    left_out = [named_column(columns, name, f"--ignore {name}") for name in options.ignore]
    machines = [
        named_column(columns, name, f"--column {_MACHINES}={name}")
        for name in _listed_machines(options)
    ]
    chosen = {role: heading for role, heading in options.columns.items() if role != _MACHINES}
    taken = {*left_out, *machines}
    free = [column for column in columns if column not in taken]
    named = chosen_roles(free, chosen, ORDERS)
    cast = cast_roles(free, ORDERS, named)
    _settle_weak_roles(cast, named)
    refuse_meaningful(cast)

    if machines:
        for role in ("step", "machine", "duration"):
            cast.roles.pop(role, None)
    elif "duration" not in cast.roles:
        if cast.roles.keys() & {"machine", "step"}:
            raise _missing("duration", columns, list(filter(_has_times, cast.unknown)))
        machines = _machine_columns(cast.unknown)
        if not machines:
            raise _missing("duration", columns, [])
    elif "machine" in cast.roles and "job" not in cast.roles:
        raise _missing("job", columns, cast.unknown)
    elif "step" in cast.roles and "machine" not in cast.roles:
        raise _missing("machine", columns, cast.unknown)
    elif "machine" not in cast.roles and "duration" not in named:
        _refuse_summed_line(cast)
    used = {*cast.roles.values(), *machines}
    return Shape(cast.roles, machines, [column for column in columns if column not in used])


def _listed_machines(options: ReadOptions) -> list[str]:
    names = str(options.columns.get(_MACHINES, "")).split(",")
    return list(dict.fromkeys(filter(None, map(str.strip, names))))


def _settle_weak_roles(cast: ColumnRoles, named: dict[str, Column]) -> None:
    """Let the cells decide where a heading has two meanings, or none."""
    roles = cast.roles
    lettered = symbols(column.heading for column in cast.unknown)
    for column in [column for column in cast.unknown if column.heading in lettered]:
        roles.setdefault(lettered[column.heading], column)
        cast.unknown.remove(column)
    for column in cast.outranked:
        if parse_heading(column.heading).key == "task" and "machine" in roles:
            roles.setdefault("step", column)
    step = None if "step" in named else roles.get("step")
    if step and not is_numbered(step):
        del roles["step"]  # Operation: Saw, Mill
        if step.filled and "machine" not in roles:
            roles["machine"] = step
    weight = None if "weight" in named else roles.get("weight")
    if weight and _MASSES.intersection(parse_heading(weight.heading).words):
        del roles["weight"]
    if "job" not in roles and "machine" not in roles and cast.unknown:
        first = cast.unknown[0]
        if first.position == 0 and not (first.heading and _has_times(first)):
            roles["job"] = cast.unknown.pop(0)


def _machine_columns(unknown: list[Column]) -> list[Column]:
    machines = []
    for column in unknown:
        if _has_times(column) and not is_descriptive(column.heading):
            if column.heading:
                machines.append(column)
            elif column.position:
                raise InputError(f"column {column.label} holds numbers but has no heading")
    return machines


def _refuse_summed_line(cast: ColumnRoles) -> None:
    """A flow shop with each job's total beside it looks like one machine."""
    total, parts = cast.roles["duration"], list(filter(_has_times, cast.unknown))

    def amount(column: Column, row: int) -> float:
        return float(next(iter(readings(column.cells[row]).values()), 0))

    if len(parts) > 1 and all(
        math.isclose(amount(total, row), sum(amount(part, row) for part in parts))
        for row in range(min(len(total.cells), _ROWS_SUMMED))
    ):
        raise InputError(
            f"{total.label} is the sum of {listed(parts)}. If these are a flow shop's machines, "
            f'give --ignore "{total.heading}"; for one machine, --column "duration={total.heading}"'
        )


def _has_times(column: Column) -> bool:
    """One number is enough: a slip in another cell must not make a machine vanish."""

    def is_time(cell: Cell) -> bool:
        meant = not isinstance(cell, str) or _CLOCK_OR_FORMULA.match(cell)
        return not is_date(cell) and bool(meant or readings(split_unit(cell)[0]))

    return any(map(is_time, column.filled))


def _missing(role: str, columns: list[Column], likely: list[Column]) -> InputError:
    example = next((column.heading for column in likely if column.heading), "HEADING")
    return InputError(
        f"no column holds the {role}; the columns are {listed(columns)}. "
        f'Name it, as in --column "{role}={example}"'
    )
