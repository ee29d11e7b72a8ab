"""Finds the row of one table that a cell of another refers to."""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

from shoplab.instances.tables.cells.columns import Cell, Column
from shoplab.instances.tables.cells.names import clean_name, listed_names
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged

Found = TypeVar("Found")

_NAMES_SHOWN = 12


def best_index(column: Column, indexes: Iterable[Mapping[str, Found]]) -> Mapping[str, Found]:
    """Rows may go by code or by name. Of these indexes, the first that knows the most cells."""
    cells = [cell for cell in column.distinct if cell != ""]
    return max(indexes, key=lambda index: sum(_knows(index, cell) for cell in cells))


def unknown(name: str, kind: str, place: str, known: Collection[str]) -> InputError:
    alike = [other for other in known if other.casefold() == name.casefold()]
    choices = abridged(list(map(repr, alike or known)), _NAMES_SHOWN)
    return InputError(f"{kind} {name!r} is not in {place}, which has {choices}")


def _knows(index: Mapping[str, Found], cell: Cell) -> bool:
    return clean_name(cell) in index or all(name in index for name in listed_names(cell, index))
