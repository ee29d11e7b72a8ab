"""Tables in pandas DataFrames."""

from datetime import date, datetime, time, timedelta
from typing import Any

import numpy as np

from shoplab.instances.limits import MAX_COLUMNS, MAX_ROWS, MAX_VALUES, require_at_most
from shoplab.instances.tables.cells.columns import Cell, Column, Table
from shoplab.instances.tables.cells.timelines import plain_datetime
from shoplab.instances.tables.sources.body import NoRowsError


def is_frame(source: object) -> bool:
    return any(kind.__name__ == "DataFrame" for kind in type(source).__mro__) and hasattr(
        source, "iloc"
    )


def frame_table(frame: Any) -> Table:
    """Rows go by their index labels. An index with a name or with text counts as a column."""
    require_at_most(len(frame), MAX_ROWS, "rows")
    require_at_most(frame.shape[1], MAX_COLUMNS, "columns")
    require_at_most(frame.size, MAX_VALUES, "cells")
    frame = frame.dropna(how="all")
    if frame.empty:
        raise NoRowsError("has no rows")
    index = frame.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    series = [
        ("" if level.name is None else level.name, level.to_series())
        for level in levels
        if level.name not in frame.columns
        if level.name is not None or level.inferred_type == "string"
    ]
    rows = index.tolist()
    columns = [
        Column(str(heading).strip(), position, _cells(values), rows)
        for position, (heading, values) in enumerate([*series, *frame.items()])
    ]
    return Table(columns, "a DataFrame", ".")


def _cells(series: Any) -> list[Cell]:
    # Widening a float32 would turn its 0.1 into 0.10000000149.
    narrow = str(series.dtype).lower() in ("float16", "float32")
    values = map(str, series.array) if narrow else series.tolist()
    gaps = series.isna().tolist()
    cells = ["" if gap else _cell(value) for value, gap in zip(values, gaps, strict=True)]
    # pandas has no type for a date alone: it shows a column of midnights as dates.
    moments = [cell for cell in cells if isinstance(cell, datetime)]
    if moments and all(moment.timetz() == time() for moment in moments):
        return [cell.date() if isinstance(cell, datetime) else cell for cell in cells]
    return cells


def _cell(value: Any) -> Cell:
    if isinstance(value, np.integer | np.float64):
        value = value.item()
    if isinstance(value, datetime):
        return plain_datetime(value)
    if type(value) in (int, float) or isinstance(value, date | timedelta):
        return value
    return str(value).strip()
