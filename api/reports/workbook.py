"""A plan as an Excel workbook."""

from datetime import datetime
from itertools import islice
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from shoplab.models.result import Result
from shoplab.models.support.spreadsheets import LARGEST_EXACT, text_cell, workbook_bytes
from shoplab.reports import tables
from shoplab.reports.verdict import verdict

_ROWS_MEASURED = 200
_WIDEST = 60
_FIRST_YEAR = 1900  # of the dates that a cell can hold


def plan_workbook(result: Result) -> bytes:
    book, schedule = Workbook(write_only=True), result.schedule
    facts = [*verdict(result).items(), *(("note", note) for note in result.instance.notes)]
    _add_sheet(book, "Operations", tables.operations(schedule))
    _add_sheet(book, "Jobs", tables.jobs(schedule))
    _add_sheet(book, "Machines", tables.machines(schedule))
    _add_sheet(book, "Summary", [{"fact": name, "value": value} for name, value in facts])
    return workbook_bytes(book)


def _add_sheet(book: Any, title: str, rows: tables.Rows) -> None:
    sheet, header = book.create_sheet(title), list(rows[0])
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
    for column, key in enumerate(header, start=1):
        longest = max(len(str(row[key])) for row in islice(rows, _ROWS_MEASURED))
        width = min(max(longest, len(key) + 2) + 2, _WIDEST)
        sheet.column_dimensions[get_column_letter(column)].width = width
    titles = [WriteOnlyCell(sheet, key) for key in header]
    for cell in titles:
        cell.font = Font(bold=True)
    sheet.append(titles)
    for row in rows:
        sheet.append([_cell(sheet, key, value) for key, value in row.items()])


def _cell(sheet: Any, key: str, value: Any) -> Any:
    if isinstance(value, datetime) and (value.tzinfo or value.year < _FIRST_YEAR):
        value = value.isoformat(" ")
    elif isinstance(value, int) and abs(value) >= LARGEST_EXACT:
        value = str(value)
    if isinstance(value, str):
        return text_cell(sheet, value)
    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "yyyy-mm-dd hh:mm" + (":ss" if value.second else "")
        return cell
    if key == "load":
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "0.0%"
        return cell
    return value
