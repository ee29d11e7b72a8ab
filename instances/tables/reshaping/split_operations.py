"""Operations in two tables: each job's steps in one, and their machines or times in another."""

from dataclasses import replace
from itertools import permutations

from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells.columns import Column, listed
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.lexicon import concept, kinds_named
from shoplab.instances.tables.headings.parsing import spelling
from shoplab.instances.tables.recognition.kinds import RULE_KINDS, features
from shoplab.instances.tables.recognition.reading import STEP_DETAILS, Reading
from shoplab.models.limits import MAX_OPERATIONS

_KEYS = ("step", "task", "order", "product", "routing")


def join_split_operations(readings: list[Reading]) -> None:
    tables = {
        reading: features(reading).keys()
        for reading in readings
        if reading.kind in (None, "operations", STEP_DETAILS) and not reading.layout
        if set(kinds_named(reading.name)).isdisjoint(RULE_KINDS)
    }
    if any(has >= {"machine", "time"} and has & {"job", "product"} for has in tables.values()):
        return
    pairs = [
        (steps, details, keys)
        for (steps, has), (details, more) in permutations(tables.items(), 2)
        if has & {"job", "product"} and "step" in has and "time" not in has
        if more & {"time", "rate"} and "machine" in {*has, *more}
        if (keys := _shared_keys(steps, details))
    ]
    if len(pairs) == 1:
        _join(*pairs[0])


def _shared_keys(steps: Reading, details: Reading) -> list[tuple[Column, Column]]:
    """The columns that both have. One of them must tell the steps apart."""
    theirs = {spelling(column.heading): column for column in details.table.columns}
    keys = [
        (column, theirs[spelling(column.heading)])
        for column in steps.table.columns
        if concept(column.heading) in _KEYS and spelling(column.heading) in theirs
    ]
    return keys if any(concept(own.heading) in ("step", "task") for own, _ in keys) else []


def _join(steps: Reading, details: Reading, keys: list[tuple[Column, Column]]) -> None:
    own, theirs = (
        [*zip(*(c.map(clean_name) for c in side), strict=True)] for side in zip(*keys, strict=True)
    )
    rows_of: dict[tuple[str, ...], list[int]] = {}
    for row, key in enumerate(theirs):
        rows_of.setdefault(key, []).append(row)
    for row, key in enumerate(own):
        if key not in rows_of:
            raise keys[-1][0].error(row, f"{' '.join(key)!r} is not in table {details.name!r}")
    # A catalogue may hold more operations than this week's, but no job's step may be lost.
    used = set(own)
    if "job" in features(details) and (spare := [key for key in rows_of if key not in used]):
        cause = f"{' '.join(spare[0])!r} is not in table {steps.name!r}"
        raise keys[-1][1].error(rows_of[spare[0]][0], cause)
    require_at_most(sum(len(rows_of[key]) for key in own), MAX_OPERATIONS, "operations")
    pairs = [(row, other) for row, key in enumerate(own) for other in rows_of[key]]
    key_columns = [column for _, column in keys]
    added = [column for column in details.table.columns if column not in key_columns]
    new = {column: column.at([row for row, _ in pairs]) for column in steps.table.columns}
    offset = max(column.position for column in new) + 1
    for column in added:
        new[column] = replace(
            column.at([row for _, row in pairs]), position=offset + column.position
        )
    steps.absorb(details, new)
    steps.table = steps.table._replace(columns=list(new.values()))
    steps.kind, details.kind = "operations", STEP_DETAILS
    steps.layout = (
        f"one row per operation, joined to table {details.name!r} by {listed(key_columns)}"
    )
    details.keys = key_columns
