"""The numbers of a job's steps."""

import re
from collections.abc import Iterable

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing, shown
from shoplab.instances.tables.cells.numbers import readings
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact

_LABEL_FIRST = re.compile(r"([^\W\d]{1,12})[-. #]{0,2}(\d{1,18})")
_NUMBER_FIRST = re.compile(r"(\d{1,18})(?:st|nd|rd|th|[-:. ]{1,3}[^\W\d].*)")


def is_numbered(column: Column) -> bool:
    """Whether the cells count steps (20, or Op 20) rather than name them (Cut 5, Drill 2)."""
    cells = column.filled
    if any(map(readings, cells)):
        return True
    labels = {found and found[1].lower() for found in map(_LABEL_FIRST.fullmatch, map(str, cells))}
    return len(labels) == 1 and all(step_number(cell) is not None for cell in cells)


def step_number(cell: Cell) -> Exact | None:
    """The number in 20, 020, Op 20 or 20 Milling."""
    if isinstance(cell, str) and cell.isdecimal() and len(cell) < 19:
        return int(cell)
    if found := _LABEL_FIRST.fullmatch(str(cell)) or _NUMBER_FIRST.fullmatch(str(cell)):
        return int(found.groups()[-1])
    return next(iter(readings(cell).values()), None)


def step_ranks(jobs: Iterable[list[int]], column: Column) -> list[Exact]:
    """What orders each row within its job: its step's number, or where its name first appears."""

    def read(cell: Cell) -> Exact:
        if is_nothing(cell):
            raise InputError("the step is missing")
        if (number := step_number(cell) if numbered else 0) is None:
            raise InputError(
                f"{shown(cell)} is not a step's number. To take the steps in the order of the "
                f'rows, give --ignore "{column.heading}"'
            )
        return number

    numbered = is_numbered(column) or all(step_number(cell) is not None for cell in column.filled)
    ranks = column.map(read)
    for rows in () if numbered else jobs:
        first: dict[Cell, int] = {}
        for row in rows:
            ranks[row] = first.setdefault(column.cells[row], row)
    return ranks
