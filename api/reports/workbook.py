"""A plan as an Excel workbook."""

import re
from datetime import datetime
from itertools import chain, count, islice
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from shoplab.models.result import Result
from shoplab.models.support.spreadsheets import LARGEST_EXACT, text_cell, workbook_bytes
from shoplab.reports import tables
from shoplab.reports.changes import Changes, change_rows
from shoplab.reports.verdict import verdict
from shoplab.reports.work_lists import work_lists

_ROWS_MEASURED = 200
_WIDEST = 60
_LONGEST_TITLE = 31
_NOT_IN_TITLES = re.compile(
    r"[][:*?/\\'\x00-\x1f\ud800-\udfff\ufffe-\U0010ffff]|_(?=x[0-9A-Fa-f]{4}_)"
)
_FIRST_YEAR = 1900  # of the dates that a cell can hold


def plan_workbook(result: Result, changes: Changes) -> bytes:
    book, schedule = Workbook(write_only=True), result.schedule
    facts = [*verdict(result).items(), *(("note", note) for note in result.instance.notes)]
    operations = tables.operations(schedule)
    _add_sheet(book, "Operations", operations)
    _add_sheet(book, "Jobs", tables.described_jobs(schedule))
    _add_sheet(book, "Machines", tables.machines(schedule))
    _add_sheet(book, "Summary", [{"fact": name, "value": value} for name, value in facts])
    if changes:
        _add_sheet(book, "Changes", change_rows(result.instance, changes))
    taken = {"history", *(title.casefold() for title in book.sheetnames)}  # Excel keeps History
    for machine, rows in work_lists(schedule, operations):
        _add_work_list(book, _free_title(machine, taken), f"Work list for machine {machine}", rows)
    return workbook_bytes(book)


def _add_sheet(book: Any, title: str, rows: tables.Rows) -> None:
    sheet = _new_sheet(book, title, rows, heading_row=1)
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(rows[0]))}{len(rows) + 1}"
    _fill(sheet, rows)


def _add_work_list(book: Any, title: str, caption: str, rows: tables.Rows) -> None:
    sheet = _new_sheet(book, title, rows, heading_row=2)
    sheet.append([_bold(sheet, caption, size=14)])
    _fill(sheet, rows)


def _new_sheet(book: Any, title: str, rows: tables.Rows, heading_row: int) -> Any:
    """It prints one page wide, with its headings on every page."""
    sheet = book.create_sheet(title)
    sheet.freeze_panes = f"A{heading_row + 1}"
    sheet.print_title_rows = f"1:{heading_row}"
    sheet.print_options.gridLines = True
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.oddFooter.center.text = "Page &P of &N"
    for column, key in enumerate(rows[0], start=1):
        longest = max(len(str(row[key])) for row in islice(rows, _ROWS_MEASURED))
        width = min(max(longest, len(key) + 2) + 2, _WIDEST)
        sheet.column_dimensions[get_column_letter(column)].width = width
    return sheet


def _fill(sheet: Any, rows: tables.Rows) -> None:
    sheet.append([_bold(sheet, key) for key in rows[0]])
    for row in rows:
        sheet.append([_cell(sheet, key, value) for key, value in row.items()])
    sheet.close()  # or each machine's sheet would keep a file open


def _free_title(machine: object, taken: set[str]) -> str:
    """A sheet's title has at most 31 UTF-16 units, few signs, and is unique whatever its case."""
    name = f"Machine {machine}" if str(machine).isdecimal() else str(machine)
    name = _NOT_IN_TITLES.sub(" ", name)[:_LONGEST_TITLE].strip() or "Machine"
    numbered = (f"{name[: _LONGEST_TITLE - 8]} ({number})" for number in count(2))
    title = next(title for title in chain([name], numbered) if title.casefold() not in taken)
    taken.add(title.casefold())
    return title


def _bold(sheet: Any, text: str, size: int = 11) -> Any:
    cell = text_cell(sheet, text)
    cell.font = Font(name="Calibri", bold=True, size=size)
    return cell


def _cell(sheet: Any, key: str, value: Any) -> Any:
    if isinstance(value, datetime) and (value.tzinfo or value.year < _FIRST_YEAR):
        value = value.isoformat(" ")
    elif isinstance(value, int) and abs(value) >= LARGEST_EXACT:
        value = str(value)
    if isinstance(value, str):
        return text_cell(sheet, value) if value else None
    if isinstance(value, datetime):
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "yyyy-mm-dd hh:mm" + (":ss" if value.second else "")
        return cell
    if key == "load":
        cell = WriteOnlyCell(sheet, value)
        cell.number_format = "0.0%"
        return cell
    return value
