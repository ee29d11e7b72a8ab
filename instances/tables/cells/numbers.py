"""Reads the numbers of one table, whose cells between them settle the decimal mark."""

from collections.abc import Iterable

from shoplab.instances.numerals import read_float, read_numeral, write_numeral
from shoplab.instances.tables.cells.columns import Cell, shown
from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_TICKS
from shoplab.models.support.exact_numbers import Exact

_DIGITS_ALIKE = str.maketrans("23456789", "1" * 8)  # many numerals, few forms
_SAFE_DIGITS = len(str(MAX_TICKS))


def readings(cell: Cell) -> dict[str, Exact]:
    """The cell's number under each decimal mark that makes one of it."""
    if isinstance(cell, str):
        found = {mark: read_numeral(cell.strip(), mark) for mark in ".,"}
    else:
        number = read_float(float(cell)) if isinstance(cell, float) else cell
        found = dict.fromkeys(".,", number if isinstance(number, Exact) else None)
    return {mark: number for mark, number in found.items() if number is not None}


class NumberReader:
    def __init__(self, cells: Iterable[Cell], chosen: str | None, assumed: str | None) -> None:
        texts = (cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell))
        forms = {text.translate(_DIGITS_ALIKE) for text in texts}
        marks = {next(iter(found)) for found in map(readings, forms) if len(found) == 1}
        self._chosen = chosen
        self._assumed = None if marks else assumed
        self.mark = chosen or (marks.pop() if len(marks) == 1 else None)

    def read(self, cell: Cell) -> Exact:
        if isinstance(cell, str) and cell.isdecimal() and len(cell) < _SAFE_DIGITS:
            return int(cell)
        number = self._spelled(cell)
        if abs(number.numerator) > MAX_TICKS * number.denominator:
            raise InputError(f"{shown(cell)} is too large (the limit is 2^53)")
        return number

    def _spelled(self, cell: Cell) -> Exact:
        if self.mark and isinstance(cell, str) and (number := read_numeral(cell, self.mark)):
            return number
        found = readings(cell)
        if not found:
            raise InputError(f"{shown(cell)} is not a number")
        if self.mark in found:
            return found[self.mark]
        if self._chosen:
            raise InputError(f"{shown(cell)} is not a number with the decimal mark {self.mark!r}")
        if len(set(found.values())) == 1:
            return found.popitem()[1]
        if self._assumed and self._assumed in str(cell):
            return found[self._assumed]
        either = " or ".join(map(write_numeral, found.values()))
        raise InputError(f"{shown(cell)} may be {either}; give --decimal . or --decimal ,")
