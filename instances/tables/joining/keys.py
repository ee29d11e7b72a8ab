"""Finds the row of one table that a cell of another refers to."""

import re
from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

from shoplab.instances.tables.cells import Cell, Column, is_nothing
from shoplab.instances.tables.names import clean_name
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged

Found = TypeVar("Found")

_LIST_SEPARATORS = (r"\s*[|;]\s*", r"\s*[|;,]\s*", r"\s*[|;,/]\s*|\s+or\s+", r"[\s|;,/+&]+")
_NAMES_SHOWN = 12


def best_index(column: Column, indexes: Iterable[Mapping[str, Found]]) -> Mapping[str, Found]:
    """Rows may go by code or by name. Of these indexes, the first that knows the most cells."""
    cells = [cell for cell in column.distinct if cell != ""]
    return max(indexes, key=lambda index: sum(_knows(index, cell) for cell in cells))


def listed_names(cell: Cell, known: Collection[str] = ()) -> list[str]:
    """The names in a cell such as "A, B" or "[A|B]". A known name is never taken apart."""
    name = clean_name(cell)
    if name in known:
        return [name]
    if is_nothing(name):
        return []
    inner = name.strip("[]{}() ")
    splits = [
        [part.strip("'\" ") for part in re.split(separator, inner) if part]
        for separator in _LIST_SEPARATORS
    ]
    whole = (parts for parts in splits if all(part in known for part in parts))
    return next(whole, splits[2])


def unknown(name: str, kind: str, place: str, known: Collection[str]) -> InputError:
    alike = [other for other in known if other.casefold() == name.casefold()]
    choices = abridged(list(map(repr, alike or known)), _NAMES_SHOWN)
    return InputError(f"{kind} {name!r} is not in {place}, which has {choices}")


def _knows(index: Mapping[str, Found], cell: Cell) -> bool:
    return clean_name(cell) in index or all(name in index for name in listed_names(cell, index))
