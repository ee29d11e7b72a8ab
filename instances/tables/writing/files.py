"""Rows as the content of a CSV file or of a workbook."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from fractions import Fraction
from typing import Any

from shoplab.instances.numerals import write_numeral
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.spreadsheets import (
    LARGEST_EXACT,
    delimited_text,
    text_cell,
    workbook_bytes,
)

Value = str | Exact | date | None
Rows = Iterable[Sequence[Value]]  # the first has the headings

_NARROWEST, _WIDEST = 10, 100  # columns, in characters
_ROWS_MEASURED = 50


class _Numeral:
    """A number that is written exactly, and that is not guarded as text with a minus would be."""

    def __init__(self, number: Exact) -> None:
        self._number = number

    def __str__(self) -> str:
        return write_numeral(self._number)


def text_of(rows: Rows, separator: str = ",") -> str:
    # An isinstance test against Fraction goes through its abstract base class, and is slow.
    cells = ([_Numeral(cell) if type(cell) is Fraction else cell for cell in row] for row in rows)
    return delimited_text(cells, separator)


def workbook_of(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for name, given in sheets.items():
        sheet, (headings, *rows) = book.create_sheet(name), given
        for position, cells in enumerate(zip(headings, *rows[:_ROWS_MEASURED], strict=True), 1):
            width = min(max(_NARROWEST, *(len(str(cell)) + 2 for cell in cells)), _WIDEST)
            sheet.column_dimensions[get_column_letter(position)].width = width
        sheet.freeze_panes = "A2"
        top = [text_cell(sheet, str(heading)) for heading in headings]
        for cell in top:
            cell.font = Font(bold=True)
        sheet.append(top)
        for row in rows:
            sheet.append([_stored(sheet, value) for value in row])
    return workbook_bytes(book)


def _stored(sheet: Any, value: Value) -> Any:
    if isinstance(value, str):
        return text_cell(sheet, value) if value else None
    if isinstance(value, Exact) and abs(float(value)) >= LARGEST_EXACT:
        return text_cell(sheet, write_numeral(value))
    return float(value) if isinstance(value, Fraction) else value
