"""Cells, as a grid that a file gave and as columns that know where each cell stood."""

import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple, TypeVar

from shoplab.instances.tables.cells.unreadable import require_readable
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged

# Text is stripped, and an empty cell is "". A `datetime` has a time of day, and a `date` has none.
Cell = str | int | float | date | timedelta
Value = TypeVar("Value")

_NOTHING = {"", "-", "--", "\u2013", "\u2014", "n/a", "na", "none", "null", "<na>"}
_SHORT = reprlib.Repr()
_SHORT.maxstring = 60


class Grid(NamedTuple):
    rows: Sequence[Sequence[Cell]]  # the first is row 1
    origin: str  # such as "sheet 'Orders'"
    decimal: str | None = "."  # the mark to assume; None where either is usual


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    position: int
    cells: Sequence[Cell]
    rows: Sequence[object]  # what each row is called
    unit_below: str | None = None  # from a row of units under the headings
    table: str | None = None  # its name, where there are several

    @property
    def unit(self) -> str | None:
        return self.unit_below or parse_heading(self.heading).unit

    @property
    def label(self) -> str:
        return shown(self.heading) if self.heading else letters(self.position)

    @cached_property
    def distinct(self) -> list[Cell]:
        return list(dict.fromkeys(self.cells))

    @cached_property
    def filled(self) -> list[Cell]:
        """The distinct cells that say something."""
        return [cell for cell in self.distinct if not is_nothing(cell)]

    def map(self, read: Callable[[Cell], Value]) -> list[Value]:
        """Read each distinct cell once. An InputError gets the place of the cell."""
        values = {}
        for cell in self.distinct:
            try:
                require_readable(cell)
                values[cell] = read(cell)
            except InputError as error:
                raise type(error)(f"{self.place(self.cells.index(cell))}: {error}") from None
        return list(map(values.__getitem__, self.cells))

    def at(self, indices: Sequence[int]) -> "Column":
        """A column of these rows, which may repeat."""
        cells, rows = map(self.cells.__getitem__, indices), map(self.rows.__getitem__, indices)
        return replace(self, cells=list(cells), rows=list(rows))

    def place(self, index: int) -> str:
        table = f"table {self.table!r}, " if self.table else ""
        return f"{table}row {self.rows[index]}, column {self.label}"

    def error(self, index: int, cause: str) -> InputError:
        return InputError(f"{self.place(index)}: {cause}")


class Table(NamedTuple):
    columns: list[Column]
    origin: str
    decimal: str | None
    notes: tuple[str, ...] = ()
    is_familiar: bool = True  # whether any heading was recognised
    title: str = ""  # a lone cell in the row above the headings
    below: tuple["Table", ...] = ()  # further tables on the same sheet, or in the same file


def is_nothing(cell: Cell) -> bool:
    """Whether a cell that should hold a number or a date is left open. Not for names."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def filled_cells(row: Sequence[Cell]) -> list[Cell]:
    stripped = (cell.strip() if isinstance(cell, str) else cell for cell in row)
    return [cell for cell in stripped if cell != ""]


def shown(cell: object) -> str:
    return _SHORT.repr(cell) if isinstance(cell, str) else str(cell)


def letters(position: int) -> str:
    """A column's letters in a spreadsheet, from position 0."""
    before, last = divmod(position, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def listed(columns: Sequence[Column]) -> str:
    return abridged([column.label for column in columns], 30)
