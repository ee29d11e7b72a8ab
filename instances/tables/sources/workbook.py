"""Tables in .xlsx workbooks."""

from shoplab.instances.tables.sources.worksheet import Sheet
from shoplab.instances.tables.sources.xlsx.book import Book
from shoplab.instances.tables.sources.xlsx.package import reporting_damage


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes) -> dict[str, Sheet]:
    """Every sheet of cells by its name, in the workbook's order, the hidden ones too."""
    with reporting_damage("the file"):
        book = Book(data)
    return {entry.name: Sheet(book, entry) for entry in book.sheets}
