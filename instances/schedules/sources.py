"""Opens a plan, whatever holds it, as a table of operations or as a listing of jobs."""

import math
import os
import reprlib
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from shoplab.instances.decoding import decode
from shoplab.instances.files import read_bytes
from shoplab.instances.json_text import expect, is_json, parse_json
from shoplab.instances.limits import MAX_ROWS, MAX_VALUES, require_at_most
from shoplab.instances.schedules.listings import json_listing, text_listing
from shoplab.instances.schedules.sequences import Listing
from shoplab.instances.tables.cells.columns import Cell, Column, Table
from shoplab.instances.tables.headings.vocabulary import PLANS
from shoplab.instances.tables.sources.delimited import delimited_table
from shoplab.instances.tables.sources.frames import frame_table, is_frame
from shoplab.instances.tables.sources.header import Sought, find_header
from shoplab.instances.tables.sources.workbook import is_workbook, read_sheets
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance
from shoplab.models.support.formats import RESULT_FORMAT, require_format

if TYPE_CHECKING:
    import pandas as pd

PlanSource: TypeAlias = "str | os.PathLike[str] | pd.DataFrame"

_OWN_SHEET = "Operations"
_NO_HEADINGS = "no row of headings was found: expected job, step, machine, start, end"


def label_of(source: PlanSource) -> object:
    """What messages call it."""
    return "the DataFrame" if is_frame(source) else source


def open_plan(
    source: PlanSource, instance: Instance | None, encoding: str | None
) -> Table | Listing:
    """Without an instance, whose names a listing needs, only a table is looked for."""
    if not (is_frame(source) or isinstance(source, str | os.PathLike)):
        raise InputError(f"expected a path or a DataFrame, got {type(source).__name__}")
    data = None if is_frame(source) else read_bytes(Path(source))
    with blaming(label_of(source)):
        if data is None:
            return frame_table(source)
        if is_workbook(data):
            return _workbook_table(data)
        text, notes = decode(data, encoding)
        if (document := _document(text)) is not None:
            return (instance and json_listing(document, instance)) or _json_table(document)
        if table := delimited_table(text, Sought(PLANS)):
            return table._replace(notes=tuple(notes))
        if instance is None:
            raise InputError(_NO_HEADINGS)
        if listing := text_listing(text, instance):
            return listing
        raise InputError(f"{_NO_HEADINGS}; or else a job order, or one line of jobs per machine")


def _document(text: str) -> Any:
    """None if it is no JSON. A plain listing may have brackets too, as in [2 0 1]."""
    if is_json(text):
        return parse_json(text)
    with suppress(InputError):
        return parse_json(text) if text.lstrip().startswith("[") else None
    return None


def _workbook_table(data: bytes) -> Table:
    """The first sheet with the most headings. In our own workbook, the others only repeat one."""
    sheets = [sheet for sheet in read_sheets(data).values() if not sheet.hidden]
    found = []
    for sheet in sorted(sheets, key=lambda sheet: sheet.name != _OWN_SHEET):
        if header := find_header(sheet.top, Sought(PLANS)):
            if sheet.name == _OWN_SHEET and "start" in sheet.top[header.row]:
                return sheet.table(header.row)
            found.append((sheet, header))
    if not found:
        raise InputError(_NO_HEADINGS)
    sheet, header = max(found, key=lambda item: item[1].roles)
    return sheet.table(header.row)


def _json_table(document: Any) -> Table:
    """From a result, or from a bare list of operations."""
    if isinstance(document, dict):
        require_format(document.get("format", RESULT_FORMAT), RESULT_FORMAT)
        document = document.get("operations")
    operations = expect(document, list, '"operations"', "a list")
    require_at_most(len(operations), MAX_ROWS, "rows")
    for row, operation in enumerate(operations, start=1):
        expect(operation, dict, f"row {row} of the operations", "an object")
    keys = dict.fromkeys(key for operation in operations for key in operation) or ("job", "start")
    require_at_most(len(keys) * len(operations), MAX_VALUES, "values")
    rows = range(1, len(operations) + 1)
    columns = [
        Column(key, position, [_cell(operation.get(key)) for operation in operations], rows)
        for position, key in enumerate(keys)
    ]
    return Table(columns, "JSON", ".")


def _cell(value: Any) -> Cell:
    if type(value) in (str, int):
        return value
    if isinstance(value, float):
        return "" if math.isnan(value) else value
    return "" if value is None else reprlib.repr(value)
