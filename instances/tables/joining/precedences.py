"""Jobs that wait for other jobs."""

from collections.abc import Iterator, Mapping
from itertools import pairwise

from shoplab.instances.tables.cells.columns import Cell, Column
from shoplab.instances.tables.cells.names import clean_name, listed_names
from shoplab.instances.tables.joining.keys import best_index, unknown
from shoplab.instances.tables.joining.orders import Orders
from shoplab.instances.tables.joining.routes import Step
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError, UnsupportedError

Pair = tuple[int, int]

_NONE = ("0", "-1")  # where no job has that name


def read_precedences(
    orders: Orders, routes: Mapping[str, list[Step]], tables: list[Reading], findings: Findings
) -> set[Pair]:
    pairs: set[Pair] = set()
    for role in ("after", "before"):
        links = [*_of_orders(orders, role), *_of_operations(orders, routes, role, findings)]
        pairs.update((other, job) if role == "after" else (job, other) for job, other in links)
    for table in tables:
        sides = (_jobs_in(table.roles[role], orders) for role in ("from", "to"))
        for first, second in zip(*sides, strict=True):
            pairs.update((a, b) for a in first for b in second)
    return pairs


def _of_orders(orders: Orders, role: str) -> Iterator[Pair]:
    for table, rows in orders.rows.items():
        if column := table.roles.get(role):
            linked = _jobs_in(column, orders)
            for job, row in enumerate(rows):
                yield from ((job, other) for other in (() if row is None else linked[row]))


def _of_operations(
    orders: Orders, routes: Mapping[str, list[Step]], role: str, findings: Findings
) -> Iterator[Pair]:
    reading = orders.operations
    if (column := reading.roles.get(role)) is None:
        return
    steps = [[step[0].row for step in route] for route in routes.values()]
    chains = [list(dict.fromkeys(rows if role == "after" else rows[::-1])) for rows in steps]
    if any(
        _restates_routes(column, label, chains)
        for label in reading.table.columns
        if label is not column
    ):
        findings.note(f"{column.label} only repeats the order of the steps.")
        return
    try:
        linked = _jobs_in(column, orders)
        for rows in chains:
            for row in rows[1:]:
                if not set(linked[row]) <= set(linked[rows[0]]):
                    raise column.error(row, "this links a step in the middle of a job")
    except InputError as error:
        if all(len(rows) == 1 for rows in chains):
            raise
        raise UnsupportedError(
            f"{error}. Only whole jobs can wait for each other; links between single steps can be "
            f"added to a CpSatModel. To plan without them, give {flags(reading.ignoring(column))}"
        ) from None
    ends = {name: rows[0] for name, rows in zip(routes, chains, strict=True)}
    for job, name in enumerate(orders.route_names):
        yield from ((job, other) for other in linked[ends[name]])


def _restates_routes(column: Column, labels: Column, chains: list[list[int]]) -> bool:
    """Whether each step names the one next to it in its own job, and nothing else."""

    def names(row: int) -> list[str]:
        cell = column.cells[row]
        return listed_names(cell, [clean_name(labels.cells[row])]) if cell != "" else []

    return any(len(rows) > 1 for rows in chains) and all(
        set(names(rows[0])) <= set(_NONE)
        and all(names(row) == [clean_name(labels.cells[other])] for other, row in pairwise(rows))
        for rows in chains
    )


def _jobs_in(column: Column, orders: Orders) -> list[list[int]]:
    index = best_index(column, orders.keys)

    def read(cell: Cell) -> list[int]:
        names = [name for name in listed_names(cell, index) if name in index or name not in _NONE]
        if missing := [name for name in names if name not in index]:
            raise unknown(missing[0], "job", "the list of jobs", index)
        return [job for name in names for job in index[name]]

    return column.map(read)
