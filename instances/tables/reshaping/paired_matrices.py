"""Two tables of one shape, with one row per job: the machine of each step, and its time."""

import re
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing
from shoplab.instances.tables.cells.contents import (
    has_numbers,
    is_distinct,
    is_number,
    rough_number,
)
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.steps import step_number
from shoplab.instances.tables.headings.lexicon import concept, kinds_named, mentions
from shoplab.instances.tables.headings.parsing import words_of
from shoplab.instances.tables.headings.vocabulary import is_numbered_machine
from shoplab.instances.tables.recognition.reading import MACHINE_MATRIX, TIME_MATRIX, Reading
from shoplab.instances.tables.reshaping.long_form import Operation, lengthen
from shoplab.models.errors import InputError

_NUMBERED = re.compile(r"\D*\d+\D*")
_ROUTE_WORDS = {"machine", "machines", "route", "routing", "step", "order"}
_TIME_WORDS = {"duration", "time"}


class _Matrix(NamedTuple):
    reading: Reading
    labels: Column | None
    columns: list[Column]


def reshape_paired_matrices(readings: list[Reading]) -> None:
    tables = [r for r in readings if r.kind in (None, MACHINE_MATRIX, TIME_MATRIX) and not r.layout]
    matrices = [matrix for reading in tables if (matrix := _matrix(reading))]
    pairs = [
        (routes, times)
        for routes, times in permutations(matrices, 2)
        if _holds_machines(routes) and _holds_times(times, routes)
    ]
    if len(pairs) == 1:
        _join(*_with_first_rows(*pairs[0]))
    elif stated := [reading for reading in tables if reading.kind]:
        raise InputError(
            f"table {stated[0].name!r} is a {stated[0].kind}, so expected one {MACHINE_MATRIX} "
            f"and one {TIME_MATRIX}, each with one row per job and one column per step"
        )


def _matrix(reading: Reading) -> _Matrix | None:
    if not reading.free or "changeovers" in kinds_named(reading.name):
        return None
    first = reading.named.get("job") or reading.free[0]
    labels = None if _NUMBERED.fullmatch(first.heading) else first
    rest = [column for column in reading.free if column is not labels]
    columns = [column for column in rest if _NUMBERED.fullmatch(column.heading)]
    if len(columns) < 2:  # headed by the machines' names
        columns = [column for column in rest if concept(column.heading) is None]
        if len(columns) < max(len(rest) - 2, 2):
            return None
    if labels and not is_distinct(labels):
        return None
    return _Matrix(reading, labels, columns)


def _said(matrix: _Matrix) -> set[str | None]:
    corner = matrix.labels.heading if matrix.labels else ""
    text = f"{matrix.reading.name} {corner if concept(corner) != 'order' else ''}"
    return {*map(concept, words_of(text)), *mentions(text) & {"duration"}}


def _holds_machines(matrix: _Matrix) -> bool:
    said = _said(matrix)
    if matrix.reading.kind or said & _TIME_WORDS:
        return matrix.reading.kind == MACHINE_MATRIX
    if not all(_NUMBERED.fullmatch(column.heading) for column in matrix.columns):
        return False
    rows = list(zip(*(column.cells for column in matrix.columns), strict=True))
    names = not any(map(has_numbers, matrix.columns))
    distinct = {cell for row in rows for cell in row}
    orders = len(distinct) == len(matrix.columns) and all(set(row) == distinct for row in rows)
    return bool(said & _ROUTE_WORDS) or names or orders


def _holds_times(matrix: _Matrix, routes: _Matrix) -> bool:
    if matrix.reading.kind:
        return matrix.reading.kind == TIME_MATRIX
    if not any(map(has_numbers, matrix.columns)) or mentions(matrix.reading.name) & {
        "travel",
        "due",
    }:
        return False
    same_shape = (len(matrix.columns), matrix.reading.size) == (
        len(routes.columns),
        routes.reading.size,
    )
    return bool(_said(matrix) & _TIME_WORDS) or (same_shape and not _holds_machines(matrix))


def _with_first_rows(routes: _Matrix, times: _Matrix) -> tuple[_Matrix, _Matrix]:
    """Where the two have different numbers for headings, those are the first job's."""
    headings = [[column.heading for column in matrix.columns] for matrix in (routes, times)]
    if headings[0] == headings[1] or not all(map(is_number, headings[1])):
        return routes, times
    return _unheaded(routes), _unheaded(times)


def _unheaded(matrix: _Matrix) -> _Matrix:
    reading = matrix.reading
    rows = [1, *matrix.columns[0].rows]
    new = {
        column: replace(column, heading="", cells=[column.heading, *column.cells], rows=rows)
        for column in reading.table.columns
    }
    reading.table = reading.table._replace(columns=list(new.values()))
    reading.free = [new[column] for column in reading.free]
    labels, columns = matrix.labels and new[matrix.labels], [new[c] for c in matrix.columns]
    if not all(map(is_number, columns[0].cells)) and all(map(has_numbers, columns[1:])):
        labels, *columns = columns
    return _Matrix(reading, labels, columns)


def _join(routes: _Matrix, times: _Matrix) -> None:
    both = f"tables {routes.reading.name!r} and {times.reading.name!r}"
    by_machine = _columns_by_machine(routes, times, both)
    if by_machine is None and len(routes.columns) != len(times.columns):
        raise InputError(f"{both} have {len(routes.columns)} and {len(times.columns)} steps")
    operations = []
    for row, route in enumerate(_matching_rows(routes, times, both)):
        for step, column in enumerate(routes.columns):
            machine, time = column.cells[route], times.columns[min(step, len(times.columns) - 1)]
            if by_machine is not None:
                if is_nothing(machine):
                    continue
                time = by_machine[machine]
                machine = time.heading
            if not (
                is_nothing(machine)
                and (is_nothing(time.cells[row]) or not rough_number(time.cells[row]))
            ):
                operations.append(Operation(row, step + 1, machine, time.cells[row]))
    reading = times.reading
    if times.labels in reading.free:
        reading.named["job"] = times.labels
        reading.free.remove(times.labels)
    elif times.labels is None:
        first = times.columns[0]
        reading.named["job"] = replace(first, heading="job", cells=range(1, reading.size + 1))
        reading.table.columns.append(reading.named["job"])
    layout = f"the times of the steps whose machines are in table {routes.reading.name!r}"
    lengthen(reading, operations, times.columns, times.columns[0].unit or _unit_of(times), layout)
    other = routes.reading
    other.free = [column for column in other.free if column not in (routes.labels, *routes.columns)]
    other.kind, other.is_matrix, reading.is_matrix = MACHINE_MATRIX, True, True
    other.across = routes.columns
    if routes.labels:
        other.roles["job"] = routes.labels
    if other.free and routes.labels:  # due dates and the like
        other.kind, other.named["job"] = "orders", routes.labels


def _unit_of(times: _Matrix) -> str | None:
    return times.labels.unit if times.labels else None


def _matching_rows(routes: _Matrix, times: _Matrix, both: str) -> list[int]:
    """For each row of times, its row of machines."""
    if routes.labels is None or times.labels is None:
        if routes.reading.size != times.reading.size:
            raise InputError(f"{both} have {routes.reading.size} and {times.reading.size} jobs")
        return list(range(times.reading.size))
    names = [list(map(clean_name, labels.cells)) for labels in (routes.labels, times.labels)]
    for labels, own, other in zip((routes.labels, times.labels), names, names[::-1], strict=True):
        known = set(other)
        if (
            row := next((at for at, name in enumerate(own) if name not in known), None)
        ) is not None:
            raise labels.error(row, f"job {own[row]!r} is in only one of the {both}")
    rows = {name: row for row, name in enumerate(names[0])}
    return [rows[name] for name in names[1]]


def _columns_by_machine(routes: _Matrix, times: _Matrix, both: str) -> dict[Cell, Column] | None:
    """Where the times are headed by machine rather than by step, each machine's column."""
    cells = list(dict.fromkeys(cell for column in routes.columns for cell in column.filled))
    headings = {clean_name(column.heading): column for column in times.columns}
    numbered = all(map(is_numbered_machine, headings))
    if not numbered and all(_NUMBERED.fullmatch(text) or not text for text in headings):
        return None
    if all(is_numbered_machine(column.heading) for column in routes.columns):
        raise InputError(
            f"{both} are both headed by machines, so a column of times may be a step or a machine. "
            "Head the columns that are steps O1, O2 and so on"
        )
    if numbered and all(map(is_number, cells)):
        shift = min(step_number(text) or 0 for text in headings) - min(
            rough_number(c) or 0 for c in cells
        )
        shift = shift if len(set(map(clean_name, cells))) == len(headings) else 0
        headings = {str((step_number(text) or 0) - shift): c for text, c in headings.items()}
    for column in routes.columns:
        for row, cell in enumerate(column.cells):
            if not is_nothing(cell) and clean_name(cell) not in headings:
                raise column.error(
                    row, f"no column of table {times.reading.name!r} is machine {cell}"
                )
    return {cell: headings[clean_name(cell)] for cell in cells}
