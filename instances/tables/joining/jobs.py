"""Gathers a table's rows into jobs: their names, their dates and their weights."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from shoplab.instances.tables.cells.columns import Column, Value
from shoplab.instances.tables.cells.names import read_names, refuse_near_twins

# A job's name -> the indices of its rows.
Jobs = dict[str, list[int]]


def jobs_of_operations(column: Column, kind: str = "job") -> Jobs:
    names = read_names(_filled_down(column), kind)
    refuse_near_twins(column, names, kind)
    jobs: Jobs = {}
    for index, name in enumerate(names):
        jobs.setdefault(name, []).append(index)
    return jobs


def one_job_per_row(column: Column, kind: str = "job", *, advice: bool = True) -> Jobs:
    jobs: Jobs = {}
    for index, name in enumerate(read_names(column, kind)):
        if name in jobs:
            raise column.error(
                index,
                f"{kind} {name!r} is in row {column.rows[jobs[name][0]]} too"
                + ". If a row is an operation, name the machines' column with "
                "--column machine=HEADING" * advice,
            )
        jobs[name] = [index]
    return jobs


def one_per_job(
    jobs: Jobs, column: Column, values: Sequence[Value | None], what: str
) -> list[Value | None]:
    """Each job's value, which may stand on any of its rows, or on all."""
    found = []
    for name, rows in jobs.items():
        if len(rows) == 1:
            found.append(values[rows[0]])
            continue
        first = values[rows[0]]
        if list(map(values.__getitem__, rows)).count(first) == len(rows):
            found.append(first)
            continue
        given = sorted(row for row in rows if values[row] is not None)
        for row in given[1:]:
            if values[row] is not values[given[0]] and values[row] != values[given[0]]:
                raise column.error(
                    row,
                    f"job {name!r} has the {what} {column.cells[row]} here, but "
                    f"{column.cells[given[0]]} in row {column.rows[given[0]]}; a job has one",
                )
        found.append(values[given[0]] if given else None)
    return found


def _filled_down(column: Column) -> Column:
    """In an outline, each job is named once, on its first row. Any other gap is a slip."""
    if "" not in column.distinct:
        return column
    named = Counter(cell for cell in column.cells if cell != "")
    headed = sum(above != "" and cell == "" for above, cell in pairwise(column.cells))
    if headed < 2 or max(named.values()) > 1:
        return column
    cells = list(column.cells)
    for index in range(1, len(cells)):
        if cells[index] == "":
            cells[index] = cells[index - 1]
    return replace(column, cells=cells)
