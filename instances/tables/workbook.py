"""Tables in .xlsx workbooks."""

from itertools import islice

from shoplab.instances.options import choose
from shoplab.instances.tables.cells import Table
from shoplab.instances.tables.header import Sought, find_header
from shoplab.instances.tables.worksheet import Sheet
from shoplab.instances.tables.xlsx.book import Book
from shoplab.instances.tables.xlsx.package import reporting_damage

_MAX_SHEETS = 200


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes) -> dict[str, Sheet]:
    """Every sheet of cells by its name, in the workbook's order, the hidden ones too."""
    with reporting_damage("the file"):
        book = Book(data)
    return {entry.name: Sheet(book, entry) for entry in book.sheets}


def workbook_table(data: bytes, sought: Sought, sheet: str | int | None = None) -> Table | None:
    """The table on the chosen sheet, or else the only one on a visible sheet."""
    sheets = read_sheets(data)
    if sheet is None:
        sheets = {name: item for name, item in sheets.items() if not item.hidden}
    else:
        sheets = dict([choose(sheets, sheet, "sheet", "--sheet")])
    headers = {
        name: header
        for name, item in islice(sheets.items(), _MAX_SHEETS)
        if (header := find_header(item.top, sought))
    }
    if not headers:
        return None
    sure = {name: header for name, header in headers.items() if header.roles > 1}
    name, header = choose(sure or headers, None, "table", "--sheet")
    table = sheets[name].table(header.row)
    if others := [repr(other) for other in sheets if other != name]:
        return table._replace(notes=(*table.notes, f"Ignored sheets: {', '.join(others)}."))
    return table
