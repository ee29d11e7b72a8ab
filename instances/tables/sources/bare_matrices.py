"""A matrix of times and one of machines, each under a title and without headings."""

from collections.abc import Sequence
from itertools import groupby

from shoplab.instances.tables.cells.columns import Cell, Column, Grid, Table, filled_cells
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.headings.parsing import words_of

_Block = list[tuple[int, list[Cell]]]  # rows, each with its number


def begins_with_bare_matrix(rows: Sequence[Sequence[Cell]]) -> bool:
    top = [cells for row in rows[:5] if (cells := filled_cells(row))]
    return len(top) > 2 and len(top[0]) == 1 < len(top[1]) and all(map(readings, top[1]))


def bare_matrices(grid: Grid) -> Table | None:
    """The first, with the second `below` it. None unless the grid holds just these two."""
    rows = [(at, cells) for at, row in enumerate(grid.rows, 1) if (cells := filled_cells(row))]
    blocks = [list(block) for _, block in groupby(rows, lambda row: len(row[1]) == 1)]
    if [len(block) for block in blocks[::2]] != [1, 1] or len(blocks) != 4:
        return None
    titles = [str(block[0][1][0]) for block in blocks[::2]]
    shapes = [[len(cells) for _, cells in block] for block in blocks[1::2]]
    if {*map(_holds, titles)} != {"times", "machines"} or shapes[0] != shapes[1]:
        return None
    if len(set(shapes[0])) > 1 or not all(readings(c) for _, row in blocks[1] for c in row):
        return None
    first, second = (_table(*pair, grid) for pair in zip(titles, blocks[1::2], strict=True))
    return first._replace(below=(second,))


def _holds(title: str) -> str | None:
    said = set(map(concept, words_of(title)))
    if "duration" in mentions(title) or said & {"time", "duration"}:
        return "times"
    return "machines" if said & {"machine", "machines", "route", "routing"} else None


def _table(title: str, block: _Block, grid: Grid) -> Table:
    numbers, rows = zip(*block, strict=True)
    columns = [
        Column(f"O{position + 1}", position, cells, numbers)
        for position, cells in enumerate(zip(*rows, strict=True))
    ]
    notes = ("A matrix without headings is read as one row per job and one column per step.",)
    return Table(columns, grid.origin, grid.decimal, notes, title=title)
