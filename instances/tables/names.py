"""Names of jobs and machines, which stay text."""

import re
import unicodedata
from datetime import datetime, time
from string import digits

from shoplab.instances.tables.cells import Cell, Column
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.support.spreadsheets import FORMULA_STARTS

_PLAIN = re.compile(r"[\w-]+", re.ASCII)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\xad]")
_DRESSING = re.compile(r"\x1b\[[\d;]*m|(?<=[^\W\d]) | (?=[^\W\d])|(?<=\w)[.,;:]$")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SURELY_SEVERAL = re.compile(r"\w ?\| ?\w|\w or \w|^[\[{][\w '\"-]+,[\w '\",-]+[\]}]$")
_SEPARATOR = re.compile(r" ?[/,;] ?")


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


def refuse_near_twins(column: Column, names: list[str], kind: str) -> None:
    """Mill and mill are most likely one machine; to guess wrong would change the plan."""
    seen: dict[str, str] = {}
    for name in dict.fromkeys(names):
        bare = _DRESSING.sub("", unicodedata.normalize("NFKC", name)).casefold()
        if (other := seen.setdefault(bare, name)) != name:
            raise column.error(
                names.index(name),
                f"the {kind} {name!r} hardly differs from {other!r} in row "
                f"{column.rows[names.index(other)]}; spell them alike, or rename one",
            )


def refuse_alternatives(column: Column, machines: list[str]) -> None:
    known = dict.fromkeys(machines)
    for name in known:
        parts = _SEPARATOR.split(name)
        numbered_alike = len({part.rstrip(digits) for part in parts}) == 1 and name[0].isalpha()
        several = len(parts) > 1 and (numbered_alike or any(part in known for part in parts))
        if several or _SURELY_SEVERAL.search(name):
            raise UnsupportedError(
                f"{column.place(machines.index(name))}: {name!r} names several machines; "
                "alternative machines are not supported. Choose one, or rename it if it is one"
            )
