"""Shifts with one column per weekday, which holds that day's hours or a mark."""

import re
from typing import Any

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing
from shoplab.instances.tables.cells.weekdays import WEEKDAYS
from shoplab.instances.tables.headings.lexicon import cell_means, concept, kinds_named
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.instances.tables.reshaping.long_form import MADE

_LEAST_DAYS = 5
_HOURS = re.compile(r"(\d\d?)(:\d\d)? ?[-\u2013] ?(\d\d?)(:\d\d)?")


def reshape_weekday_columns(reading: Reading) -> None:
    """Rewrite the table with one row per day that is worked."""
    days = [column for column in reading.free if cell_means(column.heading, *WEEKDAYS)]
    said = kinds_named(reading.name)
    if len(days) < _LEAST_DAYS or reading.kind not in (None, "shifts") or "downtime" in said:
        return
    if "shifts" not in said and reading.kind is None:
        return
    worked = [
        (row, column.heading, column.cells[row])
        for row in range(reading.size)
        for column in days
        if not _is_off(column.cells[row])
    ]
    if len({row for row, _, _ in worked}) < reading.size:
        return  # its machine would be taken as always open
    has_times = reading.named.keys() & {"from", "to"} or any(
        concept(column.heading) in ("from", "start", "start_date") for column in reading.free
    )
    if has_times and all(cell in (1, "1") or cell_means(cell, "yes") for *_, cell in worked):
        _lengthen(reading, days, ("days",), [(row, day) for row, day, _ in worked])
    elif not has_times and all(_spans(cell) for *_, cell in worked):
        rows = [(row, day, *span) for row, day, cell in worked for span in _spans(cell)]
        _lengthen(reading, days, ("days", "from", "to"), rows)


def _is_off(cell: Cell) -> bool:
    return is_nothing(cell) or cell in (0, "0") or cell_means(cell, "no", "off") is not None


def _spans(cell: Cell) -> list[tuple[str, str]]:
    """From "6-14" or "06:00-12:00, 12:30-16:00"; none from anything else."""
    parts = [_HOURS.fullmatch(part.strip()) for part in re.split("[,;]", str(cell))]
    groups = [found.groups(":00") for found in parts if found]
    return [(a + b, c + d) for a, b, c, d in groups] if all(parts) else []


def _lengthen(
    reading: Reading, days: list[Column], roles: tuple[str, ...], rows: list[Any]
) -> None:
    """Each of `rows` has the index of the row that it comes from, and one cell per role."""
    indices, *made = zip(*rows, strict=True)
    places = days[0].at(indices).rows
    repeated = {c: c.at(indices) for c in reading.table.columns if c not in days}
    reading.replace_columns(repeated)
    new = [
        Column(role, MADE, cells, places, None, days[0].table)
        for role, cells in zip(roles, made, strict=True)
    ]
    reading.named |= dict(zip(roles, new, strict=True))
    reading.table = reading.table._replace(columns=[*repeated.values(), *new])
    reading.kind = "shifts"
