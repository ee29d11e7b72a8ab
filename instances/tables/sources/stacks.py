"""Finds where another table begins below the first, on one sheet or in one file."""

from collections.abc import Sequence
from itertools import compress, count
from operator import not_

from shoplab.instances.tables.cells.columns import Cell, filled_cells
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.headings.lexicon import concept

Rows = Sequence[Sequence[Cell]]


def next_table(rows: Rows, header_row: int) -> tuple[int, int] | None:
    """The empty row that ends this table, and the row of the next one's headings.

    A title may stand between them. Without one, the same headings again only begin a new page.
    """
    headings = filled_cells(rows[header_row])
    first = header_row + 2
    is_filled = map(any, rows[first:-2])
    for gap in compress(count(first), map(not_, is_filled)):
        if filled_cells(rows[gap]):  # zeros
            continue
        is_titled = len(filled_cells(rows[gap + 1])) == 1
        at = gap + 1 + is_titled
        cells = filled_cells(rows[at])
        if at + 1 == len(rows) or not filled_cells(rows[at + 1]):
            continue
        # A printed report repeats its title and its headings; matrices share theirs.
        if cells == headings and not (is_titled and _is_matrix(cells)):
            continue
        known = [cell for cell in cells if isinstance(cell, str) and _is_heading(cell, headings)]
        if len(known) > 1 and (cells == headings or not any(map(readings, cells))):
            return gap, at
    return None


def title_above(rows: Rows, header_row: int) -> str:
    cells = filled_cells(rows[header_row - 1]) if header_row else []
    return str(cells[0]) if len(cells) == 1 else ""


def _is_matrix(headings: list[Cell]) -> bool:
    return all(concept(str(cell)) is None for cell in headings[1:])


def _is_heading(text: str, headings: list[Cell]) -> bool:
    return text in headings or concept(text) is not None
