"""What a column's cells look like: numbers, dates or text."""

import re

from shoplab.instances.tables.cells.columns import Cell, Column
from shoplab.instances.tables.cells.dates import is_date
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.cells.times import span_of, split_unit
from shoplab.instances.tables.headings.lexicon import cell_means
from shoplab.models.support.exact_numbers import Exact

_FORMULA_OR_ERROR = re.compile(r"=|#[A-Z/0]+[!?]|#N/A")
_CELLS_SAMPLED = 1000


def has_numbers(column: Column) -> bool:
    """One is enough: a slip in another cell must not turn a column into text."""
    return any(map(is_number, column.filled[:_CELLS_SAMPLED]))


def has_dates(column: Column) -> bool:
    return any(map(is_date, column.filled[:_CELLS_SAMPLED]))


def has_clock_times(column: Column) -> bool:
    return any(span_of(cell) is not None for cell in column.filled[:_CELLS_SAMPLED])


def is_number(cell: Cell) -> bool:
    """A number, a time, or a formula that stands for one."""
    meant = not isinstance(cell, str) or _FORMULA_OR_ERROR.match(cell) or span_of(cell) is not None
    return not is_date(cell) and bool(meant or rough_number(cell) is not None)


def rough_number(cell: Cell) -> Exact | None:
    """For telling columns apart, before the decimal mark is settled."""
    bare = cell.removesuffix("%") if isinstance(cell, str) else cell
    return next(iter(readings(split_unit(bare)[0]).values()), None)


def holds_only(column: Column, *numbers: int) -> bool:
    """Whether each cell is empty or one of the numbers. "No" counts as 0."""
    return all(
        (0 if cell_means(cell, "no") else rough_number(cell)) in numbers for cell in column.filled
    )


def counts_rows(column: Column) -> bool:
    """Whether the cells are running numbers."""
    first = rough_number(column.cells[0])
    return isinstance(first, int) and all(
        rough_number(cell) == first + offset for offset, cell in enumerate(column.cells)
    )


def is_distinct(column: Column) -> bool:
    return len(column.distinct) == len(column.cells)
