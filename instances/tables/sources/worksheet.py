"""The cells of one sheet, as the person who sees the sheet takes them."""

from functools import cached_property

from shoplab.instances.cautions import warning
from shoplab.instances.limits import MAX_ROWS
from shoplab.instances.tables.cells.columns import Cell, Grid, Table, letters
from shoplab.instances.tables.cells.unreadable import require_readable
from shoplab.instances.tables.sources.body import cut_columns
from shoplab.instances.tables.sources.header import ROWS_SEARCHED
from shoplab.instances.tables.sources.xlsx.book import Book, SheetEntry
from shoplab.instances.tables.sources.xlsx.package import reporting_damage
from shoplab.instances.tables.sources.xlsx.sheet_data import SheetData, fill, read_sheet_data
from shoplab.models.errors import InputError


class Sheet:
    """A sheet of a workbook, which is read when its cells are first asked for."""

    def __init__(self, book: Book, entry: SheetEntry) -> None:
        self.name, self.hidden = entry.name, entry.hidden
        self.origin = f"sheet {entry.name!r}"
        self._book, self._part = book, entry.part

    @cached_property
    def top(self) -> list[list[Cell]]:
        """Enough rows to find the headings in."""
        return self._read(2 * ROWS_SEARCHED).rows

    @property
    def grid(self) -> Grid:
        """Every row as stored: a merged area has its value in its first cell alone."""
        return Grid(self._data.rows, self.origin)

    def table(self, header_row: int) -> Table:
        """The columns under the headings in this row, counted from 0."""
        table = cut_columns(self.grid_under(header_row), header_row)
        return table._replace(notes=(*table.notes, *self.notes))

    def grid_under(self, header_row: int) -> Grid:
        """The grid, with the merged cells below the headings repeated in each of their rows."""
        rows = list(self._data.rows)
        for area in self._data.merged:
            if header_row < area.top < len(rows) and area.left < len(rows[area.top]):
                column = area._replace(right=area.left, bottom=min(area.bottom, len(rows) - 1))
                fill(rows, column, rows[area.top][area.left], self._book)
        self._require_headings(rows[header_row], header_row)
        # A sheet has no separators to go wrong, so a cell beyond the headings is just a remark.
        padding = max(map(len, rows)) + 1 - len(rows[header_row])
        rows[header_row] = rows[header_row] + [""] * padding
        return Grid(rows, self.origin)

    @cached_property
    def notes(self) -> list[str]:
        """What the user should know if the sheet is used."""
        doubts = [warning(f"In {self.origin}, {doubt}.") for doubt in self._data.doubts]
        hidden = ["Hidden and filtered rows are read too."] if self._data.has_hidden_rows else []
        return hidden + doubts

    @cached_property
    def _data(self) -> SheetData:
        return self._read(MAX_ROWS + 1)

    def _read(self, filled_rows: int) -> SheetData:
        with reporting_damage(self.origin):
            return read_sheet_data(self._book, self._part, filled_rows)

    def _require_headings(self, headings: list[Cell], row: int) -> None:
        """Without its heading, nobody can tell whether a column matters."""
        for position, heading in enumerate(headings):
            try:
                require_readable(heading)
            except InputError as error:
                place = f"{self.origin}, row {row + 1}, column {letters(position)}"
                raise InputError(f"{place}: {error}") from None
