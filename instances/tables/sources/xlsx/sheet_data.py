"""Reads the XML of one sheet into rows of cells."""

from dataclasses import dataclass, field
from string import digits
from xml.etree.ElementTree import Element

from shoplab.instances.limits import MAX_ROWS, require_at_most
from shoplab.instances.tables.cells.columns import Cell
from shoplab.instances.tables.cells.unreadable import NO_SUCH_DATE, UNCALCULATED, error_cell
from shoplab.instances.tables.sources.xlsx.book import Book
from shoplab.instances.tables.sources.xlsx.formulas import Formulas
from shoplab.instances.tables.sources.xlsx.number_formats import iso_moment
from shoplab.instances.tables.sources.xlsx.package import is_set, local_name
from shoplab.instances.tables.sources.xlsx.references import Area, area_of, column_of
from shoplab.instances.tables.sources.xlsx.strings import rich_text, unescaped


@dataclass
class SheetData:
    rows: list[list[Cell]] = field(default_factory=list)  # each up to its last filled cell
    merged: list[Area] = field(default_factory=list)
    has_hidden_rows: bool = False
    doubts: list[str] = field(default_factory=list)


def read_sheet_data(book: Book, part: str, filled_rows: int = MAX_ROWS) -> SheetData:
    """The sheet, or its top down to so many rows that hold something."""
    data, formulas = SheetData(), Formulas(book.calculation)
    index = -1
    for element in book.package.elements(part, within="sheetData"):
        name = local_name(element)
        if name == "row":
            index = int(element.get("r", index + 2)) - 1
            if row := _row(element, index, book, formulas):
                _store(data.rows, index, row, book)
                data.has_hidden_rows |= is_set(element, "hidden")
                if not (filled_rows := filled_rows - 1):
                    break
        elif name == "mergeCells":
            data.merged = [area_of(item.attrib["ref"]) for item in element]
        elif name == "sheetCalcPr" and is_set(element, "fullCalcOnLoad"):
            formulas.calculation = formulas.calculation._replace(pending=True)
    for area in formulas.uncalculated():
        fill(data.rows, area, UNCALCULATED, book)
    data.doubts = list(formulas.doubts())
    return data


def fill(rows: list[list[Cell]], area: Area, cell: Cell, book: Book) -> None:
    """Put the cell all over the area. Rows are replaced rather than changed."""
    _reach(rows, area.bottom, book)
    for index in range(area.top, area.bottom + 1):
        row = rows[index] + [""] * (area.left - len(rows[index]))
        row[area.left : area.right + 1] = [cell] * (area.right + 1 - area.left)
        book.count_cells(max(len(row) - len(rows[index]), area.right + 1 - area.left))
        rows[index] = row


def _store(rows: list[list[Cell]], index: int, row: list[Cell], book: Book) -> None:
    book.count_cells(len(row))
    _reach(rows, index, book)
    if index < 0 or rows[index]:
        raise ValueError(f"row {index + 1} is out of place")
    rows[index] = row


def _reach(rows: list[list[Cell]], index: int, book: Book) -> None:
    if (missing := index + 1 - len(rows)) > 0:
        require_at_most(index + 1, MAX_ROWS, "rows")
        book.count_cells(missing - 1)
        rows += [[]] * missing


def _row(element: Element, index: int, book: Book, formulas: Formulas) -> list[Cell]:
    row: list[Cell] = []
    column = -1
    for cell in element:
        reference = cell.get("r")
        column = column_of(reference.rstrip(digits)) if reference else column + 1
        kind = cell.get("t", "n")
        saved = formula = None
        for child in cell:
            tag = child.tag[-2:]
            if tag == "}v":
                saved = child.text or ""
            elif tag == "is":
                saved = rich_text(child)
            elif tag == "}f":
                formula = child
        if formula is not None:
            formulas.add(formula, index, column, kind, saved)
        if not saved:
            continue
        value = _value(saved, kind, cell.get("s", "0"), book)
        if column == len(row):
            row.append(value)
        else:
            row += [""] * (column + 1 - len(row))
            row[column] = value
    return row


def _value(saved: str, kind: str, style: str, book: Book) -> Cell:
    if kind == "s":
        return book.strings[_index(saved)]
    if kind == "inlineStr":
        return saved
    if kind == "str":
        return unescaped(saved)
    if kind == "b":
        return "TRUE" if saved.strip() in ("1", "true") else "FALSE"
    if kind == "e":
        return error_cell(saved)
    meaning = book.meanings.get(style)
    try:
        if kind == "d":
            return iso_moment(saved, meaning)
        number = int(saved) if saved.lstrip("-").isdecimal() else float(saved)
        return meaning(number) if meaning else number
    except OverflowError:
        return NO_SUCH_DATE
    except ValueError:  # some programs write text without its type
        return saved


def _index(text: str) -> int:
    if (index := int(text)) < 0:
        raise IndexError(index)
    return index
