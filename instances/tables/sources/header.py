"""Finds the row of headings among titles and data."""

from collections.abc import Collection, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Cell, filled_cells
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.headings.lexicon import mentions
from shoplab.instances.tables.headings.parsing import same_heading
from shoplab.instances.tables.headings.vocabulary import (
    Vocabulary,
    is_numbered_machine,
    meaning,
    number_jobs,
    symbols,
)
from shoplab.instances.tables.sources.stacks import next_table

ROWS_SEARCHED = 100
_CELLS_SEARCHED = 200
# These words are names too, or too common.
_NEVER_ALONE = {"machine", "work-centre", "step", "from", "to", "days", "calendar", "setup"}


class Sought(NamedTuple):
    """What marks a row of headings: the usual ones, and those that the user named."""

    vocabulary: Vocabulary
    named: Collection[str] = ()


class Header(NamedTuple):
    """The better of two compares greater."""

    roles: int
    words: int
    earliness: int

    @property
    def row(self) -> int:
        return -self.earliness


def find_header(rows: Sequence[Sequence[Cell]], sought: Sought) -> Header | None:
    top = _top(rows)
    found = []
    for (index, cells), (_, below) in zip(top, [*top[1:], (0, [])], strict=False):
        texts = _texts(cells)
        roles = roles_among(texts, sought)
        if rows[index][0] == "" and len(below) == len(cells) + 1 == len(texts) + 1 > 2:
            roles.add("job")  # the corner above the names is often left blank
        if "machines" in roles and "job" not in roles and _lists_machines(top, index):
            continue
        if _heads_times_of_processes(cells, below):
            roles.add("machines")
        if str(cells[0]).startswith("# ") and (len(roles) < 2 or len(below) < len(cells)):
            continue  # a benchmark file's comment
        # One familiar word also stands in titles.
        lone = roles in ({"duration"}, {"start"}) and len(cells) == len(below) == 1
        lone = lone and (str(below[0])[0].isdigit() or " " not in str(below[0]))
        # A benchmark file has its sizes above such a word.
        lone = lone and not any(str(row[0])[0].isdigit() for at, row in top if at < index)
        wide = min(len(cells), len(below)) > 1
        if len(roles) > 1 or (roles - _NEVER_ALONE and (lone or wide)):
            found.append(Header(len(roles), len(texts), -index))
    best = max(found, default=None)
    if best is None or best.roles < 2:
        return _above_labelled_rows(top, sought) or best
    return next((header for header in found if _is_stacked_on(header, best, rows)), best)


def _is_stacked_on(header: Header, best: Header, rows: Sequence[Sequence[Cell]]) -> bool:
    """Whether this heads a table of its own, which would otherwise be taken for a title."""
    if header.roles < 2 or header.row >= best.row:
        return False
    first = filled_cells(rows[header.row + 1])
    below = next_table(rows[: best.row + 2], header.row)
    return below is not None and any(map(readings, first))


def first_full_row(rows: Sequence[Sequence[Cell]]) -> int | None:
    """Where a table without familiar headings begins. Its corner may be blank."""
    top = _top(rows)
    width = max((len(cells) for _, cells in top), default=0)
    return next(
        (index for index, cells in top if len(cells) >= max(width - 1, min(width, 2))), None
    )


def roles_among(texts: Iterable[str], sought: Sought) -> set[str]:
    texts = list(texts)
    lettered = symbols(texts)
    roles = {role for text in texts if (role := lettered.get(text) or _role(text, sought))}
    if sum(map(is_numbered_machine, texts)) > 1:
        roles.add("machines")
    return roles


def _lists_machines(top: list[tuple[int, list[Cell]]], index: int) -> bool:
    """Whether "A, M1, M2" is a job's route: the rows next to it name machines too."""
    at = [row for row, _ in top].index(index)
    near = [cells for row, cells in top[max(at - 1, 0) : at + 2] if row != index]
    return any(sum(map(is_numbered_machine, _texts(cells))) > 1 for cells in near) and not any(
        all(map(readings, cells[1:])) for cells in near
    )


def _heads_times_of_processes(cells: list[Cell], below: list[Cell]) -> bool:
    """Whether the row is like "Anything, Cut, Weld", above numbers."""
    return (
        len(cells) == len(below) > 2
        and all(map(readings, below[1:]))
        and all("processes" in mentions(str(cell)) for cell in cells[1:])
    )


def _above_labelled_rows(top: list[tuple[int, list[Cell]]], sought: Sought) -> Header | None:
    """The first row of a table that has its headings down the side, and a column per job."""
    width = max((len(cells) for _, cells in top), default=0)
    rows = [(index, cells) for index, cells in top if len(cells) >= max(width - 1, 2)]
    roles = roles_among(_texts([cells[0] for _, cells in rows]), sought)
    corner = meaning(str(rows[0][1][0]), sought.vocabulary) if rows else None
    if corner and corner[0] == "machine" and number_jobs(list(map(str, rows[0][1][1:]))):
        roles.add("machines")
    if width > 2 and ("machines" in roles or ("duration" in roles and len(roles) > 1)):
        return Header(len(roles), 0, -rows[0][0])
    return None


def _top(rows: Sequence[Sequence[Cell]]) -> list[tuple[int, list[Cell]]]:
    filled = ((index, filled_cells(row[:_CELLS_SEARCHED])) for index, row in enumerate(rows))
    return list(islice(((index, cells) for index, cells in filled if cells), ROWS_SEARCHED))


def _texts(cells: list[Cell]) -> list[str]:
    return [cell for cell in cells if isinstance(cell, str) and not cell[0].isdigit()]


def _role(text: str, sought: Sought) -> str | None:
    if any(same_heading(text, name) for name in sought.named):
        return text
    known = meaning(text, sought.vocabulary)
    return known[0] if known else None
