"""`read_schedule`."""

import math
import os
import reprlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shoplab.instances.decoding import decode
from shoplab.instances.files import read_bytes
from shoplab.instances.json_text import expect, is_json, parse_json
from shoplab.instances.limits import MAX_ROWS, MAX_VALUES, require_at_most
from shoplab.instances.options import ReadOptions
from shoplab.instances.schedules.entries import read_entries
from shoplab.instances.schedules.matching import match_operations
from shoplab.instances.schedules.starts import schedule_of
from shoplab.instances.tables.cells import Cell, Column, Table
from shoplab.instances.tables.delimited import delimited_table
from shoplab.instances.tables.frames import frame_table, is_frame
from shoplab.instances.tables.header import Sought
from shoplab.instances.tables.vocabulary import PLANS
from shoplab.instances.tables.workbook import is_workbook, workbook_table
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance, require_instance
from shoplab.models.schedule import Schedule
from shoplab.models.support.formats import RESULT_FORMAT, require_format

if TYPE_CHECKING:
    import pandas as pd


def read_schedule(
    source: "str | os.PathLike[str] | pd.DataFrame",
    instance: Instance,
    *,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Schedule:
    """Read a result's JSON, or a table with a job and a start in each row, for `check` to judge.

    An operation without a row is missing from the schedule. A row that contradicts the instance
    (an unknown job, a wrong machine or end, an operation twice) raises InvalidScheduleError.
    The keywords are those of `load`.
    """
    options = ReadOptions(day_first=day_first, decimal=decimal, encoding=encoding)
    require_instance(instance)
    if not (is_frame(source) or isinstance(source, str | os.PathLike)):
        raise InputError(f"expected a path or a DataFrame, got {type(source).__name__}")
    data = None if is_frame(source) else read_bytes(Path(source))
    with blaming("the DataFrame" if data is None else source):
        table = frame_table(source) if data is None else _table(data, encoding)
        entries = read_entries(table, instance, options)
        return schedule_of(entries, match_operations(entries, instance), instance)


def _table(data: bytes, encoding: str | None) -> Table:
    if is_workbook(data):
        table = workbook_table(data, Sought(PLANS), take_best=True)
    else:
        text, _ = decode(data, encoding)
        table = (
            _json_table(parse_json(text)) if is_json(text) else delimited_table(text, Sought(PLANS))
        )
    if table is None:
        raise InputError("no row of headings was found: expected job, step, machine, start, end")
    return table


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
