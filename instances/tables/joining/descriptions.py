"""The user's descriptive columns, which travel to the plan."""

from collections.abc import Mapping

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.unreadable import is_unreadable
from shoplab.instances.tables.joining import job_data
from shoplab.instances.tables.joining.open_work import OpenWork
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.descriptions import Descriptions, StepRecord

# These take part in the problem, and the shop floor wants to see them too.
_SHOWN_ROLES = ("product", "routing", "quantity", "family")


def describe(work: OpenWork, worked: Mapping[str, tuple[StepRecord, ...]] | None) -> Descriptions:
    orders, jobs = work.orders, work.jobs
    rows = [[step[0].row for step in steps] for steps in work.steps]
    of_jobs: dict[str, tuple[str, ...]] = {}
    of_operations: dict[str, tuple[str, ...]] = {}

    def heading(table: Reading, column: Column) -> str:
        text = column.heading or f"column {column.label}"
        return f"{text} ({table.name})" if text in of_jobs or text in of_operations else text

    for table, own in orders.rows.items():
        for column in _carried(table, with_roles=table.kind == "orders"):
            texts = _texts(column)
            picked = (own[job] for job in jobs)
            of_jobs[heading(table, column)] = tuple(
                "" if row is None else texts[row] for row in picked
            )
    operations = orders.operations
    flat = [row for steps in rows for row in steps]
    one_row_per_job = all(min(steps) == max(steps) for steps in rows)
    for column in _carried(operations, with_roles="job" in operations.roles):
        texts = _texts(column)
        if one_row_per_job:
            of_jobs[heading(operations, column)] = tuple(texts[steps[0]] for steps in rows)
        else:
            of_operations[heading(operations, column)] = tuple(map(texts.__getitem__, flat))
    labels = None
    if step := operations.roles.get("step"):
        labels = tuple(map(_texts(step).__getitem__, flat))
    return Descriptions(labels, of_jobs, of_operations, worked)


def record_routes(
    work: OpenWork, values: Values, *, with_families: bool
) -> dict[str, tuple[StepRecord, ...]]:
    step = work.orders.operations.roles.get("step")
    labels, lags = step and _texts(step), job_data.lags(work, values)
    families = job_data.families(work) if with_families else None
    return {
        name: tuple(
            StepRecord(
                labels[works[0].row] if labels else None,
                families[job][at] if families else None,
                lags[job][at] if lags else 0,
            )
            for at, works in enumerate(steps)
        )
        for job, (name, steps) in enumerate(zip(work.names, work.steps, strict=True))
    }


def _carried(table: Reading, *, with_roles: bool) -> list[Column]:
    shown = [table.roles[role] for role in _SHOWN_ROLES if with_roles and role in table.roles]
    columns = {*shown, *table.described} - {table.roles.get("job")}
    return sorted(columns, key=lambda column: column.position)


def _texts(column: Column) -> list[str]:
    texts = {cell: "" if is_unreadable(cell) else clean_name(cell) for cell in column.distinct}
    return list(map(texts.__getitem__, column.cells))
