"""Several columns of one meaning, which are read together."""

import re
from string import digits

from shoplab.instances.tables.cells.columns import Column, is_nothing
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.headings.vocabulary import is_numbered_machine
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.instances.tables.reshaping.long_form import (
    MADE,
    Operation,
    column_for,
    lengthen,
    rows_are_steps,
)

_REMARK = re.compile(r"[(\[].*")


def merge_numbered_links(reading: Reading) -> None:
    """Predecessor 1, Predecessor 2 and so on become one list."""
    for role in ("after", "before"):
        columns = [c for c in reading.free if concept(c.heading.rstrip(digits)) == role]
        if len(columns) < 2 or role in reading.named:
            continue
        rows = zip(*(column.map(clean_name) for column in columns), strict=True)
        cells = ["|".join(name for name in row if not is_nothing(name)) for row in rows]
        heading = ", ".join(column.heading for column in columns)
        merged = Column(heading, MADE, cells, columns[0].rows, None, columns[0].table)
        kept = [column for column in reading.table.columns if column not in columns]
        reading.free = [column for column in reading.free if column not in columns]
        reading.table, reading.named[role] = reading.table._replace(columns=[*kept, merged]), merged


def reshape_piece_times(reading: Reading) -> bool:
    """Columns such as "Cut (min/pc)" and "Paint (min/pc)" are the steps of a route."""
    columns = [column for column in reading.free if concept(column.heading) == "piece_time"]
    names = [_REMARK.sub("", column.heading).strip() for column in columns]
    if len(columns) < 2 or len({column.unit for column in columns}) > 1 or rows_are_steps(reading):
        return False
    if column_for(reading, "machine", "machine", "work_centre", "line", "setup", "wait"):
        return False
    if not all(is_numbered_machine(name) or mentions(name) == {"processes"} for name in names):
        return False
    operations = [
        Operation(row, step, name, column.cells[row])
        for row in range(reading.size)
        for step, (name, column) in enumerate(zip(names, columns, strict=True), start=1)
        if not is_nothing(column.cells[row])
    ]
    lengthen(reading, operations, columns, columns[0].unit, "times per piece by machine")
    reading.named["time-per-piece"] = reading.named.pop("duration")
    return True
