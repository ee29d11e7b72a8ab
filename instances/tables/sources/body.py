"""Cuts the rows below the headings into columns, leaving out the rows that hold no data."""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest

from shoplab.instances.limits import MAX_COLUMNS, MAX_VALUES, require_at_most
from shoplab.instances.tables.cells.columns import (
    Cell,
    Column,
    Grid,
    Table,
    filled_cells,
    letters,
    shown,
)
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.cells.units import UNIT_OF_WORD
from shoplab.models.errors import InputError

_TOTAL = re.compile(r"(grand )?totals?:?|sum:?|summe:?|gesamt:?", re.IGNORECASE)
_RULE = re.compile(r"(?=.*[-=]{3})[-=+: ]+")  # a line under the headings
_BRACKETED = re.compile(r"[(\[].*[)\]]")


class NoRowsError(InputError):
    """A table has headings, but no data."""


def cut_columns(grid: Grid, header_row: int) -> Table:
    headings = [str(cell).strip() for cell in grid.rows[header_row]]
    numbers, rows, notes = _data_rows(grid, header_row)
    units = _units(rows[0]) if rows else None
    if units is not None:
        del rows[0], numbers[0]
    if not rows:
        raise NoRowsError(f"has no rows below the headings in row {header_row + 1}")
    width = max(len(headings), *map(len, rows))
    require_at_most(width, MAX_COLUMNS, "columns")
    require_at_most(width * len(rows), MAX_VALUES, "cells")
    columns = []
    for position, cells in enumerate(zip_longest(headings, *rows, fillvalue="")):
        heading, *values = [cell.strip() if type(cell) is str else cell for cell in cells]
        column = Column(str(heading), position, values, numbers, (units or {}).get(position))
        if position >= len(headings):
            _refuse_overflow(column)
        elif heading or any(value != "" for value in values):
            columns.append(column)
    origin = f"{grid.origin}, headings in row {header_row + 1}"
    return Table(columns, origin, grid.decimal, tuple(notes))


def _data_rows(grid: Grid, header_row: int) -> tuple[list[int], list[Sequence[Cell]], list[str]]:
    """The rows that hold data, with their numbers, and notes on the rows that do not."""
    headings = filled_cells(grid.rows[header_row])
    numbers, rows, remarks = [], [], []
    # Printed reports repeat the headings on each page. A row of numbers may be a matrix's first.
    repeated = None if all(map(readings, headings)) else headings
    for number, row in enumerate(grid.rows[header_row + 1 :], start=header_row + 2):
        first = str(row[0]).strip() if row else ""
        if first[:1] in "-:=+" and _RULE.fullmatch("".join(map(str, row))):
            continue
        if not first or first == headings[0] or first[0] == "#":
            cells = filled_cells(row)
            if not cells or cells == repeated:
                continue
            if len(cells) == 1 < len(headings) and first.startswith("# "):
                remarks.append(number)
                continue
        numbers.append(number)
        rows.append(row)
    notes = [f"Left out: the comment in row {number}." for number in remarks[:10]]
    if len(rows) > 1 and _is_total(rows[-1], rows[:-1]):
        rows.pop()
        notes.append(f"Left out: the totals in row {numbers.pop()}.")
    return numbers, rows, notes


def _units(row: Sequence[Cell]) -> dict[int, str | None] | None:
    """The unit in each column, if the row is one of units: no data, and min, (h) or the like."""
    texts = [str(cell).strip() for cell in row]
    units = [UNIT_OF_WORD.get(text.strip("()[] ").lower()) for text in texts]
    pairs = zip(texts, units, strict=True)
    if all(unit or text in ("", "-") or _BRACKETED.fullmatch(text) for text, unit in pairs):
        return None if any(map(readings, texts)) else dict(enumerate(units))
    return None


def _is_total(last: Sequence[Cell], above: Sequence[Sequence[Cell]]) -> bool:
    """A job may be called Total, so the row's numbers have to be the sums of their columns."""
    label = filled_cells(last)[0]
    if not _TOTAL.fullmatch(str(label)) or any(label in row for row in above):
        return False

    def amount(row: Sequence[Cell], position: int) -> float:
        found = readings(row[position]) if position < len(row) else {}
        return float(next(iter(found.values()), 0))

    # Some rows of totals leave a column out, or sum it in a way of their own.
    verdict = any if len(filled_cells(last)) < len(filled_cells(above[0])) else all
    sums = [position for position in range(len(last)) if amount(last, position)]
    return not sums or verdict(
        math.isclose(amount(last, position), sum(amount(row, position) for row in above))
        for position in sums
    )


def _refuse_overflow(column: Column) -> None:
    for index, cell in enumerate(column.cells):
        if cell != "":
            raise InputError(
                f"row {column.rows[index]}, column {letters(column.position)}: {shown(cell)} "
                "stands beyond the last heading. A cell that holds the separator needs quotes"
            )
