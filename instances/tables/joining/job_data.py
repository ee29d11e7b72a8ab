"""The values of jobs and of their steps: dates, weights, quantities, families and lags."""

from collections.abc import Sequence
from typing import Any

from shoplab.instances.tables.cells.columns import Column, is_nothing
from shoplab.instances.tables.cells.names import clean_name, refuse_near_twins
from shoplab.instances.tables.cells.timelines import refuse_numbered_dates
from shoplab.instances.tables.joining.open_work import OpenWork
from shoplab.instances.tables.joining.routes import Step
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.support.exact_numbers import Exact


def dates_and_weights(work: OpenWork, values: Values) -> dict[str, Any]:
    """As keywords of the constructors."""

    def of_jobs(role: str, what: str, default: int | None) -> list[Exact | None] | None:
        def read(table: Reading, column: Column) -> Sequence[Exact | None]:
            if role == "weight":
                return values.numbers(table, role)
            refuse_numbered_dates(column, values.timeline)
            return values.times(table).moments(column, role)

        found = work.orders.values(role, what, read)
        return found and [default if found[job] is None else found[job] for job in work.jobs]

    return {
        "due": of_jobs("due", "due date", None),
        "release": of_jobs("release", "release date", 0),
        "weights": of_jobs("weight", "weight", 1),
    }


def quantities(work: OpenWork, values: Values) -> list[Exact | None]:
    """For the steps that have none of their own."""
    orders = work.orders
    found = orders.own_values(
        "quantity", "quantity", lambda table, _: values.numbers(table, "quantity")
    )
    if "quantity" in orders.operations.roles:
        found = orders.filled_from_steps(found, values.numbers(orders.operations, "quantity"))
    return [found[job] for job in work.jobs]


def families(work: OpenWork) -> list[list[str]]:
    """One per step: its own, or else its job's. Without any, each job is its own family."""

    def read(_: Reading, column: Column) -> list[str | None]:
        names = column.map(lambda cell: "" if is_nothing(cell) else clean_name(cell))
        refuse_near_twins(column, names, "family")
        return [name or None for name in names]

    orders, table = work.orders, work.orders.operations
    if not any("family" in reading.roles for reading in (table, *orders.rows)):
        return [[name] * len(steps) for name, steps in zip(work.names, work.steps, strict=True)]
    own = read(table, table.roles["family"]) if "family" in table.roles else [None] * table.size
    of_jobs = orders.filled_from_steps(orders.own_values("family", "family", read), own)
    return [
        [own[step[0].row] or of_jobs[job] or "" for step in steps]
        for job, steps in zip(work.jobs, work.steps, strict=True)
    ]


def lags(work: OpenWork, values: Values) -> list[list[Exact]] | None:
    table = work.orders.operations
    column = table.roles.get("wait") or table.roles.get("transport")
    if column is None:
        return None
    parts = zip(values.durations(table, "wait"), values.durations(table, "transport"), strict=True)
    of_rows = [(wait or 0) + (transport or 0) for wait, transport in parts]

    def after(step: Step) -> Exact:
        first = step[0]
        for other in step[1:]:
            if of_rows[other.row] != of_rows[first.row]:
                raise column.error(other.row, "the wait after a step cannot depend on its machine")
        is_skipped = table.across and first.whole == 0
        return 0 if is_skipped else of_rows[first.row]

    return [list(map(after, steps)) for steps in work.steps]
