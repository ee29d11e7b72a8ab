"""Cuts the rows below the headings into columns, leaving out the rows that hold no data."""

import re
from collections.abc import Sequence
from itertools import zip_longest
from operator import itemgetter
from typing import Any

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
from shoplab.instances.tables.sources.stacks import next_table, title_above
from shoplab.instances.tables.sources.totals import Row, find_totals
from shoplab.models.errors import InputError

_RULE = re.compile(r"(?=.*[-=]{3})[-=+: ]+")  # a line under the headings
_MOST_STACKED = 100
_BRACKETED = re.compile(r"[(\[].*[)\]]")


class NoRowsError(InputError):
    """A table has headings, but no data."""


def cut_columns(grid: Grid, header_row: int) -> Table:
    """The table under these headings. Others that are stacked under it are in its `below`."""
    tables, width = list[Table](), len(grid.rows[header_row])
    while len(tables) < _MOST_STACKED and (found := next_table(grid.rows, header_row)):
        tables.append(_cut(grid._replace(rows=grid.rows[: found[0]]), header_row, width))
        header_row = found[1]
    first, *below = [*tables, _cut(grid, header_row, width)]
    return first._replace(below=tuple(below))


def _cut(grid: Grid, header_row: int, least_width: int) -> Table:
    headings = [str(cell).strip() for cell in grid.rows[header_row]]
    headings += [""] * (least_width - len(headings))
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
        heading, *values = _stripped(cells)
        column = Column(str(heading), position, values, numbers, (units or {}).get(position))
        if position >= len(headings):
            _refuse_overflow(column)
        elif heading or any(value != "" for value in values):
            columns.append(column)
    origin = f"{grid.origin}, headings in row {header_row + 1}"
    return Table(
        columns, origin, grid.decimal, tuple(notes), title=title_above(grid.rows, header_row)
    )


def _stripped(cells: Sequence[Any]) -> list[Cell]:
    try:
        # Equal texts become one object, which speeds up every later pass.
        texts = {cell: str.strip(cell) for cell in set(cells)}
        return list(map(texts.__getitem__, cells))
    except TypeError:  # a sheet's numbers and dates
        return [cell.strip() if type(cell) is str else cell for cell in cells]


def _data_rows(grid: Grid, header_row: int) -> tuple[list[int], list[Row], list[str]]:
    """The rows that hold data, with their numbers, and notes on the rows that do not."""
    headings = filled_cells(grid.rows[header_row])
    numbers, rows, remarks = [], [], []
    # Printed reports repeat the headings on each page. A row of numbers may be a matrix's first.
    repeated = None if all(map(readings, headings)) else headings
    body = grid.rows[header_row + 1 :]
    firsts = set(map(itemgetter(0), body)) if all(body) else {""}
    starts = {str(cell).strip() for cell in firsts}
    if not any(first[:1] in "-:=+#" or first == headings[0] for first in starts):
        numbers, rows, body = list(range(header_row + 2, len(grid.rows) + 1)), list(body), []
    for number, row in enumerate(body, start=header_row + 2):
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
    totals, said = find_totals(rows, numbers)
    if totals:
        numbers = [number for at, number in enumerate(numbers) if at not in totals]
        rows = [row for at, row in enumerate(rows) if at not in totals]
    notes += said
    return numbers, rows, notes


def _units(row: Sequence[Cell]) -> dict[int, str | None] | None:
    """The unit in each column, if the row is one of units: no data, and min, (h) or the like."""
    texts = [str(cell).strip() for cell in row]
    units = [UNIT_OF_WORD.get(text.strip("()[] ").lower()) for text in texts]
    pairs = zip(texts, units, strict=True)
    if all(unit or text in ("", "-") or _BRACKETED.fullmatch(text) for text, unit in pairs):
        return None if any(map(readings, texts)) else dict(enumerate(units))
    return None


def _refuse_overflow(column: Column) -> None:
    for index, cell in enumerate(column.cells):
        if cell != "":
            raise InputError(
                f"row {column.rows[index]}, column {letters(column.position)}: {shown(cell)} "
                "lies beyond the last heading. A cell that holds the separator needs quotes"
            )
