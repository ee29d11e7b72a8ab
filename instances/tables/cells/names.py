"""Names of jobs and machines, which stay text."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from datetime import datetime, time

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing
from shoplab.models.errors import InputError
from shoplab.models.support.spreadsheets import FORMULA_STARTS

_PLAIN = re.compile(r"[\w-]+", re.ASCII)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")
_DRESSING = re.compile(r"\x1b\[[\d;]*m|(?<=[^\W\d]) | (?=[^\W\d])|(?<=\w)[.,;:]$")
_LIST_SEPARATORS = (
    r"\s*[|;]\s*",
    r"\s*[|;,]\s*",
    r"\s*[|;,/\u3001\uff0c\uff1b]\s*|\s+(?:or|oder|ou|lub|или|veya)\s+",
    r"[\s|;,/+&]+",
)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')


def clean_name(cell: Cell) -> str:
    """The name without what an eye cannot see, and without a spreadsheet's guards for text."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
        return cell
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    if isinstance(cell, datetime) and cell.time() == time():
        return str(cell.date())
    name = " ".join(unicodedata.normalize("NFC", _INVISIBLE.sub("", str(cell))).split())
    if str(cell).startswith("'") and str(cell)[1:].startswith((*FORMULA_STARTS, "\n")):
        return name[1:].strip()
    return guarded[1] if (guarded := _TEXT_FORMULA.fullmatch(name)) else name


def read_names(column: Column, kind: str) -> list[str]:
    def read(cell: Cell) -> str:
        if name := clean_name(cell):
            return name
        raise InputError(f"the {kind} is missing")

    return column.map(read)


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


def refuse_near_twins(
    column: Column, names: list[str], kind: str, listed: Iterable[str] = ()
) -> None:
    """Mill and mill are most likely one machine; to guess wrong would change the plan.

    The `listed` names stand inside cells that hold several.
    """

    def row(name: str) -> int:
        return names.index(name) if name in names else [name in cell for cell in names].index(True)

    seen: dict[str, str] = {}
    for name in dict.fromkeys([*names, *listed]):
        if (other := seen.setdefault(bare_name(name), name)) != name:
            raise column.error(
                row(name),
                f"the {kind} {name!r} hardly differs from {other!r} in row "
                f"{column.rows[row(other)]}; spell them alike, or rename one",
            )


def bare_name(name: str) -> str:
    """Without case, spacing and closing punctuation."""
    return _DRESSING.sub("", unicodedata.normalize("NFKC", name)).casefold()
