"""Tables in text: CSV, TSV and their kin."""

import csv
import io
import re
from contextlib import suppress
from itertools import islice
from typing import Any

from shoplab.instances.limits import MAX_ROWS, MAX_VALUES, require_at_most
from shoplab.instances.tables.cells.columns import Grid, Table
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.sources.bare_matrices import bare_matrices, begins_with_bare_matrix
from shoplab.instances.tables.sources.body import cut_columns
from shoplab.instances.tables.sources.header import Sought, find_header, first_full_row
from shoplab.models.errors import InputError

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_SPACES, _WIDE_GAP = re.compile(" +"), re.compile(" {2,}")
_SAMPLE_CHARACTERS, _SAMPLE_ROWS = 1_000_000, 1000


def delimited_table(text: str, sought: Sought) -> Table | None:
    """The table under the separator that shows the most headings; None if none shows any."""
    separators = list(_SEPARATORS)
    if declared := _DECLARATION.match(text):
        separators = [declared[1]] if declared[1] != '"' else separators
        text = text[declared.end() - 1 :]
    sample = text[:_SAMPLE_CHARACTERS]
    for separator in separators:
        if begins_with_bare_matrix(_first_rows(sample, separator, 5)) and (
            table := bare_matrices(_grid(text, separator))
        ):
            return table
    headers = [
        (header, separator)
        for separator in separators
        if separator in sample or separator == separators[0]
        if (header := find_header(_first_rows(sample, separator), sought))
    ]
    if not headers:
        return _aligned_table(text, sought)
    header, separator = max(headers, key=lambda found: found[0])
    return _cut(text, separator, header.row)


def unfamiliar_table(text: str) -> Table | None:
    """A table without any known heading, under the separator that gives it the most columns."""
    sample = text[:_SAMPLE_CHARACTERS]
    separator = max(_SEPARATORS, key=sample.partition("\n")[0].count)
    if separator not in sample and all(map(readings, sample.split()[:_SAMPLE_ROWS])):
        text, separator = _SPACES.sub("\t", text), "\t"
    row = first_full_row(_first_rows(text[:_SAMPLE_CHARACTERS], separator))
    return None if row is None else _cut(text, separator, row)._replace(is_familiar=False)


def _aligned_table(text: str, sought: Sought) -> Table | None:
    """Columns between spaces. No cell may be empty, since nothing would show which it is."""
    lines = text[:_SAMPLE_CHARACTERS].split("\n")[:_SAMPLE_ROWS]
    for gap in (_WIDE_GAP, _SPACES):
        top = [gap.split(line.strip()) for line in lines]
        header = find_header(top, sought)
        if header and header.roles > 1:
            require_at_most(text.count("\n"), MAX_ROWS, "rows")
            width = len(top[header.row])
            rows = [gap.split(line.strip()) for line in text.split("\n")]
            rows = [row if len(row) == width else " ".join(row).split() for row in rows]
            body = [row for row in rows[header.row + 1 :] if row]
            is_commented = any(row[0].startswith("#") for row in rows[header.row :] if row)
            if body and not is_commented and all(len(row) == width for row in body):
                return cut_columns(Grid(rows, "separated by spaces"), header.row)
    return None


def _cut(text: str, separator: str, header_row: int) -> Table:
    return cut_columns(_grid(text, separator), header_row)


def _grid(text: str, separator: str) -> Grid:
    require_at_most(text.count("\n"), MAX_ROWS, "rows")
    require_at_most(text.count(separator), MAX_VALUES, "cells")
    origin = f"separated by {_SEPARATORS.get(separator, repr(separator))}"
    return Grid(_all_rows(text, separator), origin, "." if separator == "," else None)


def _reader(text: str, separator: str) -> Any:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != " ")


def _first_rows(text: str, separator: str, count: int = _SAMPLE_ROWS) -> list[list[str]]:
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(_reader(text, separator), count))
    return rows


def _all_rows(text: str, separator: str) -> list[list[str]]:
    rows: list[list[str]] = []
    reader = _reader(text, separator)
    try:
        rows.extend(reader)
    except csv.Error:
        raise InputError(
            f"row {len(rows) + 1}: a cell is too long; is a closing quote missing?"
        ) from None
    if reader.line_num > len(rows):
        _refuse_swallowed_rows(rows, separator)
    return rows


def _refuse_swallowed_rows(rows: list[list[str]], separator: str) -> None:
    """A cell may run over several lines, but not over lines that are rows of the table."""
    separators = max(max(map(len, rows)) - 1, 1)
    for number, row in enumerate(rows, start=1):
        for cell in row:
            if any(line.count(separator) >= separators for line in cell.split("\n")[1:]):
                raise InputError(f"row {number}: a quote opens here and is not closed in the row")
