"""Applies what the user said, in flags or in a mapping, to the tables."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.columns import Column, listed
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.parsing import same_heading, spelling
from shoplab.instances.tables.headings.vocabulary import OPERATIONS, VOCABULARIES, meaning, roles_of
from shoplab.instances.tables.recognition.mapping import TableMapping
from shoplab.instances.tables.recognition.reading import (
    ACROSS,
    DESCRIBE,
    IGNORE,
    IGNORED,
    KEY,
    MACHINE_MATRIX,
    STEP_DETAILS,
    TIME_MATRIX,
    Reading,
)
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged, did_you_mean

KINDS = (*VOCABULARIES, MACHINE_MATRIX, TIME_MATRIX, STEP_DETAILS, IGNORED)
_ROLES = (
    *dict.fromkeys(role for kind in VOCABULARIES.values() for role in roles_of(kind)),
    *(ACROSS, KEY, DESCRIBE, IGNORE),
)


def named_headings(options: ReadOptions) -> list[str]:
    """The headings that the user gave a role, which help to find the row of headings."""
    given = [str(heading) for heading in options.columns.values()]
    mapped = [heading for table in options.tables.values() for heading in table.columns]
    return [*given, *(part.strip() for heading in given for part in heading.split(",")), *mapped]


def mapping_of(name: str, options: ReadOptions, *, is_alone: bool) -> TableMapping | None:
    """A lone table may have another name each week."""
    read = [table for table in options.tables.values() if table.kind != IGNORED]
    if is_alone and len(read) == 1:
        return read[0]
    return next((table for key, table in options.tables.items() if same_heading(key, name)), None)


def apply_directions(
    readings: list[Reading], options: ReadOptions, names: list[str], skipped: list[str]
) -> None:
    """`names` are those of all tables, and `skipped` those that were left out unopened."""
    if len(readings) > 1 or sum(table.kind != IGNORED for table in options.tables.values()) > 1:
        for name, table in options.tables.items():
            if table.kind != IGNORED and not any(same_heading(name, other) for other in names):
                known = abridged(list(map(repr, names)), 30)
                raise InputError(f"the mapping has a table {name!r}, but the tables are {known}")
    mapped = {r: m for r in readings if (m := mapping_of(r.name, options, is_alone=r.is_alone))}
    for reading, mapping in mapped.items():
        _replace_values(reading, mapping)
    _apply_flags(readings, options, skipped)
    for reading, mapping in mapped.items():
        _apply_mapping(reading, mapping)


def _apply_flags(readings: list[Reading], options: ReadOptions, skipped: list[str]) -> None:
    for name in map(str, options.ignore):
        if not any(same_heading(name, table) for table in skipped):
            for reading, column in _find(readings, *_split(name, readings), f"--ignore {name}"):
                _give(reading, IGNORE, column)
    for given, heading in options.columns.items():
        flag = f"--column {given}={heading}"
        table, role = _split(str(given), readings)
        role = _role(role, f"{flag}: expected ROLE=HEADING, with")
        parts = str(heading).split(",") if role == ACROSS else [str(heading)]
        for part in dict.fromkeys(filter(None, map(str.strip, parts))):
            for reading, column in _find(readings, table, part, flag):
                if role in reading.named or column not in reading.free:
                    raise InputError(f"{flag}: this role or column is named twice")
                _give(reading, role, column)


def require_flags_used(readings: list[Reading], options: ReadOptions) -> None:
    """A flag serves each table that has the column and the role. It must serve one."""
    for given, heading in options.columns.items():
        role = _role(_split(str(given), readings)[1], "")
        having = [reading for reading in readings if role in reading.named]
        if having and not any(role in roles_of(VOCABULARIES.get(r.kind or "", {})) for r in having):
            kind = f"holds {having[0].kind}" if having[0].kind else "is not recognised"
            raise InputError(
                f"--column {given}={heading}: table {having[0].name!r} {kind}, so it has no "
                "such role. A mapping can give a table's kind: see shoplab inspect"
            )


def _replace_values(reading: Reading, mapping: TableMapping) -> None:
    for heading, values in mapping.values.items():
        old = _mapped_column(reading, heading)
        new = replace(old, cells=_replaced(old, values))
        for columns in (reading.table.columns, reading.free):
            columns[columns.index(old)] = new


def _apply_mapping(reading: Reading, mapping: TableMapping) -> None:
    """Flags come first. A column that the mapping leaves out is recognised as usual."""
    place = f"the mapping of table {reading.name!r}"
    if mapping.kind not in (None, *KINDS):
        near = did_you_mean(str(mapping.kind), KINDS)
        raise InputError(
            f"{place}: the kind is {mapping.kind!r}; expected {', '.join(KINDS)}.{near}"
        )
    reading.kind = mapping.kind
    flagged = set(reading.named)
    for heading, given in mapping.columns.items():
        role = _role(given, f"{place}: {heading!r} is given as {given!r}; expected")
        if role in (DESCRIBE, IGNORE) and not _matching(reading.table.columns, heading):
            continue
        known = [*roles_of(VOCABULARIES.get(mapping.kind or "", {})), ACROSS, KEY, DESCRIBE, IGNORE]
        if mapping.kind in VOCABULARIES and role not in known:
            raise InputError(f"{place}: {mapping.kind} have no {role}; expected {', '.join(known)}")
        column = _mapped_column(reading, heading)
        if column in reading.free and role not in flagged:
            if role in reading.named:
                raise InputError(f"{place}: {reading.named[role].label} is the {role} already")
            _give(reading, role, column)


def _give(reading: Reading, role: str, column: Column) -> None:
    lists = {ACROSS: reading.across, KEY: reading.keys, DESCRIBE: reading.described}
    if column in reading.free:
        reading.free.remove(column)
        reading.ignored_by_user += [column] * (role == IGNORE)
        if role == IGNORE or role in lists:
            lists.get(role, reading.ignored).append(column)
        else:
            reading.named[role] = column


def _role(given: str, complaint: str) -> str:
    exact = {spelling(role): role for role in _ROLES}
    if role := exact.get(spelling(given)) or (meaning(given, OPERATIONS) or [None])[0]:
        return role
    near = did_you_mean(given, _ROLES)
    raise InputError(f"{complaint} a role among {', '.join(_ROLES)}.{near}")


def _split(text: str, readings: list[Reading]) -> tuple[Reading | None, str]:
    """Orders.Priority is the column Priority of the table Orders."""
    for reading in sorted(readings, key=lambda reading: -len(reading.name)):
        if text.lower().startswith(f"{reading.name.lower()}.") and not _matching(
            reading.free, text
        ):
            return reading, text[len(reading.name) + 1 :]
    return None, text


def _find(
    readings: list[Reading], table: Reading | None, heading: str, flag: str
) -> list[tuple[Reading, Column]]:
    searched = [table] if table else readings
    found = [(reading, _matching(reading.table.columns, heading)) for reading in searched]
    if not any(columns for _, columns in found):
        known = listed([column for reading in searched for column in reading.table.columns])
        raise InputError(f"{flag}: no column is headed so; the columns are {known}")
    for _, columns in found:
        if len(columns) > 1:
            raise InputError(f"{flag}: {len(columns)} columns are headed so; rename one")
    return [(reading, columns[0]) for reading, columns in found if columns]


def _mapped_column(reading: Reading, heading: str) -> Column:
    return _find([reading], None, heading, f"the mapping of table {reading.name!r}, {heading!r}")[
        0
    ][1]


def _matching(columns: list[Column], heading: str) -> list[Column]:
    """A column without a heading goes by its letter."""
    exact = [column for column in columns if (column.heading or column.label) == heading]
    return exact or [column for column in columns if same_heading(column.heading, heading)]


def _replaced(column: Column, values: Mapping[str, Any]) -> list[Any]:
    folded = {clean_name(cell).casefold(): value for cell, value in values.items()}
    new = {cell: folded.get(clean_name(cell).casefold(), cell) for cell in column.distinct}
    return [new[cell] for cell in column.cells]
