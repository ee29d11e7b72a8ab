"""Finds the tables in a workbook, a folder or a dict of DataFrames."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from shoplab.instances.decoding import decode
from shoplab.instances.files import is_file, read_bytes
from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells.columns import Table
from shoplab.instances.tables.sources.bare_matrices import bare_matrices, begins_with_bare_matrix
from shoplab.instances.tables.sources.body import NoRowsError
from shoplab.instances.tables.sources.delimited import delimited_table, unfamiliar_table
from shoplab.instances.tables.sources.frames import frame_table, is_frame
from shoplab.instances.tables.sources.header import Sought, find_header, first_full_row
from shoplab.instances.tables.sources.workbook import is_workbook, read_sheets
from shoplab.instances.tables.sources.worksheet import Sheet
from shoplab.models.errors import InputError, UnsupportedError, blaming
from shoplab.models.support.spreadsheets import TABLE_SUFFIXES

_MAX_TABLES = 200
_OTHER_SPREADSHEETS = (".xls", ".xlsb", ".ods", ".numbers")


class Source(NamedTuple):
    """A sheet, a file or a DataFrame. One that the user leaves out is never opened."""

    name: str
    read: Callable[[Sought], Table | None]  # None if it holds no table
    is_hidden: bool = False


def workbook_sources(data: bytes) -> list[Source]:
    sheets = read_sheets(data)
    require_at_most(len(sheets), _MAX_TABLES, "sheets")
    return [Source(name, partial(_of_sheet, sheet), sheet.hidden) for name, sheet in sheets.items()]


def folder_sources(folder: Path, encoding: str | None) -> list[Source]:
    """Each table goes by its file's name without the extension, or else by its sheet's."""
    try:
        # Spreadsheet programs keep lock files beside the open ones.
        files = sorted(file for file in folder.iterdir() if not file.name.startswith((".", "~")))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from None
    require_at_most(len(files), _MAX_TABLES, "files")
    sources: dict[str, Source] = {}
    for file in filter(is_file, files):
        for source in _of_file(file, encoding):
            name = f"{file.name} {source.name}" if source.name in sources else source.name
            sources[name] = source._replace(name=name)
    return list(sources.values())


def frame_sources(frames: Mapping[Any, Any]) -> list[Source]:
    for name, frame in frames.items():
        if not is_frame(frame):
            raise InputError(f"{name!r} is a {type(frame).__name__}; expected a DataFrame")
    return [Source(str(name), partial(_of_frame, frame)) for name, frame in frames.items()]


def _of_file(file: Path, encoding: str | None) -> list[Source]:
    if file.suffix.lower() in _OTHER_SPREADSHEETS:
        return [Source(file.stem, partial(_refuse, file))]
    if file.suffix.lower() not in TABLE_SUFFIXES:
        return [Source(file.name, lambda _: None)]
    data = read_bytes(file)
    if not is_workbook(data):
        return [Source(file.stem, partial(_of_text, file.name, data, encoding))]
    with blaming(file.name):
        sheets = workbook_sources(data)
    return [sheets[0]._replace(name=file.stem)] if len(sheets) == 1 else sheets


def _refuse(file: Path, sought: Sought) -> None:
    raise UnsupportedError(f'save {file.name} as .xlsx or CSV, or give --ignore "{file.stem}"')


def _of_text(name: str, data: bytes, encoding: str | None, sought: Sought) -> Table | None:
    if not data.strip():  # as a failed export leaves it
        raise InputError(f'{name} is empty. Give it its headings, or --ignore "{Path(name).stem}"')
    with blaming(name):
        text, notes = decode(data, encoding)
        try:
            table = delimited_table(text, sought) or unfamiliar_table(text)
        except NoRowsError:
            return None
    return table and table._replace(origin=f"{name}, {table.origin}", notes=(*table.notes, *notes))


def _of_sheet(sheet: Sheet, sought: Sought) -> Table | None:
    if begins_with_bare_matrix(sheet.top) and (table := bare_matrices(sheet.grid)):
        return table
    header = find_header(sheet.top, sought)
    row = header.row if header else first_full_row(sheet.top)
    try:
        return None if row is None else sheet.table(row)._replace(is_familiar=bool(header))
    except NoRowsError:
        return None


def _of_frame(frame: Any, sought: Sought) -> Table | None:
    try:
        return frame_table(frame)
    except NoRowsError:
        return None
