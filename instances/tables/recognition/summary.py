"""Says how a table was read: in sentences, column by column, and as a mapping to edit."""

from shoplab.instances.tables.cells.columns import Column, listed
from shoplab.instances.tables.recognition.reading import (
    ACROSS,
    DESCRIBE,
    IGNORE,
    IGNORED,
    KEY,
    MACHINE_MATRIX,
    PLACE_ROLES,
    STEP_DETAILS,
    Reading,
)

UNUSED, OPEN = "not used", "open"


def describe_reading(reading: Reading) -> list[str]:
    roles = reading.roles
    found = [
        f"{role} = {c.label}"
        for role, c in sorted(roles.items(), key=lambda item: item[1].position)
    ]
    if reading.across:
        found.append(
            f"{'to' if reading.kind == 'changeovers' else ACROSS} = {listed(reading.across)}"
        )
    found += [f"{KEY} = {column.label}" for column in reading.keys]
    kind = kind_in_words(reading)
    if reading.is_alone:
        notes, where = (
            [f"Read as {kind} ({reading.table.origin}).", f"Columns: {', '.join(found)}."],
            "",
        )
    else:
        columns = f": {', '.join(found)}" if found else ""
        notes, where = (
            [f"Table {reading.name!r} is read as {kind}{columns}."],
            f" of {reading.name!r}",
        )
    for columns_of_kind, word in ((reading.described, "Descriptive"), (reading.ignored, "Ignored")):
        if columns_of_kind:
            ordered = sorted(columns_of_kind, key=lambda column: column.position)
            notes.append(f"{word} columns{where}: {listed(ordered)}.")
    if reading.kind == "operations" and reading.has(*PLACE_ROLES):
        if "step" not in roles and not reading.rows_are_options:
            notes.append("A job's steps follow the order of its rows.")
        if "job" in roles and "" in roles["job"].distinct:
            notes.append("A row without a job belongs to the job above it.")
    return notes


def part_of(reading: Reading, column: Column) -> str:
    """The column's role, or UNUSED or OPEN."""
    if reading.kind == STEP_DETAILS and column not in reading.keys:
        return "joined"
    if role := next((role for role, other in reading.roles.items() if other is column), None):
        return role
    lists = {
        ACROSS: reading.across,
        KEY: reading.keys,
        DESCRIBE: reading.described,
        IGNORE: reading.ignored,
        OPEN: reading.doubted,
    }
    return next((part for part, columns in lists.items() if column in columns), UNUSED)


def kind_in_words(reading: Reading) -> str:
    if reading.kind != "operations":
        others = {
            None: "not recognised",
            IGNORED: "left out",
            MACHINE_MATRIX: "the steps' machines",
            STEP_DETAILS: "details of the steps",
        }
        return others.get(reading.kind) or str(reading.kind)
    if reading.layout:
        return reading.layout
    if reading.across:
        row = "operation" if reading.rows_are_steps else "job"
        return f"one row per {row} and one column per machine"
    return f"one row per {'operation' if reading.has_steps else 'job'}"
