"""Rewrites a reading with one row per operation."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells.columns import Cell, Column
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_OPERATIONS

MADE = 10**6  # the position of a column that the file does not have


class Operation(NamedTuple):
    row: int  # the index of the row that it comes from
    step: int | None  # None where the row is a step already
    machine: Cell
    duration: Cell
    setup: Cell = ""


def rows_are_steps(reading: Reading) -> bool:
    """Whether a row is one step of a job. Otherwise it is the whole job."""
    job = column_for(reading, "job", "order", "batch", "product")
    repeats = job is not None and len(job.distinct) < len(job.cells)
    step = column_for(reading, "step", "step")
    return repeats or (step is not None and job is not None)


def column_for(reading: Reading, role: str, *concepts: str) -> Column | None:
    """The column that the user named, or else the first with one of the concepts."""
    found = (c for name in concepts for c in reading.free if concept(c.heading) == name)
    return reading.named.get(role) or next(found, None)


def lengthen(
    reading: Reading,
    operations: Sequence[Operation],
    used: Iterable[Column],
    unit: str | None,
    layout: str,
) -> None:
    """The `used` columns give way to the operations, and the others are repeated."""
    require_at_most(len(operations), MAX_OPERATIONS, "operations")
    if not operations:
        raise InputError(f"{reading.prefix}no row holds an operation")
    used, old = set(used), reading.table.columns[0].rows
    rows, steps, machines, durations, setups = map(list, zip(*operations, strict=True))
    if skipped := set(range(reading.size)) - set(rows):
        raise InputError(f"{reading.prefix}row {old[min(skipped)]}: the job has no operations")
    places = [old[row] for row in rows]
    repeated = {column: column.at(rows) for column in reading.table.columns if column not in used}
    reading.replace_columns(repeated)
    made = {"machine": machines, "duration": durations}
    made |= {"step": steps} if steps[0] is not None else {}
    made |= {"setup": setups} if any(setup != "" for setup in setups) else {}
    columns = list(repeated.values())
    for role, cells in made.items():
        timed = unit if role in ("duration", "setup") else None
        columns.append(Column(role, MADE, cells, places, timed, reading.table.columns[0].table))
        reading.named[role] = columns[-1]
    reading.table, reading.layout = reading.table._replace(columns=columns), layout
    reading.kind = "operations"
