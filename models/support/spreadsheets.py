"""Writes cells so that a spreadsheet shows them as they are, and never as formulas."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm")  # the files of a folder that are read
LARGEST_EXACT = 10**15  # a cell keeps 15 digits

_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # in XML
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")  # _x000D_ would be read as a return


def inert(cell: object) -> object:
    """The cell, behind an apostrophe where a spreadsheet would take it for a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell


def delimited_text(rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """The content of a CSV or TSV file. Numbers must come as numbers, or they are guarded too."""
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(map(inert, row) for row in rows)
    text = buffer.getvalue()
    # Without the mark, Excel reads UTF-8 as its local code page.
    return text if text.isascii() else "\ufeff" + text


def storable(text: str) -> str:
    """The text as a workbook can hold it."""
    return _LIKE_AN_ESCAPE.sub("_x005F_", _UNSTORABLE.sub("\ufffd", text))


def text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, storable(text))
    cell.data_type = "s"  # or "=A1" would be a formula, and "#N/A" an error
    cell.number_format = "@"  # and it stays text when the cell is edited
    return cell


def workbook_bytes(book: Any) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
