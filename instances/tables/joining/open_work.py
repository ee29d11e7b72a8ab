"""The work that is still to do, as the statuses of orders and steps say."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells.columns import Cell, Column, shown
from shoplab.instances.tables.headings.lexicon import cell_means, concept
from shoplab.instances.tables.joining.orders import Orders
from shoplab.instances.tables.joining.routes import Step
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.support.wording import abridged, counted

_STATUSES = _COMPLETED, _RUNNING, _OPEN = "completed", "running", "open"  # keys of [cells]


@dataclass
class OpenWork:
    """Lists have one entry per job of the instance."""

    orders: Orders
    jobs: list[int] = field(default_factory=list)  # positions in `orders`
    steps: list[list[Step]] = field(default_factory=list)
    running: list[int] = field(default_factory=list)  # those whose first step is in progress
    worked: "OpenWork | None" = None  # the whole routes of the jobs with completed steps

    @property
    def names(self) -> list[str]:
        return [self.orders.names[job] for job in self.jobs]


def find_open_work(
    orders: Orders, routes: Mapping[str, list[Step]], findings: Findings
) -> OpenWork:
    column = orders.operations.roles.get("status")
    of_steps = _statuses(column, findings) if column else []
    of_orders = orders.own_values("status", "status", lambda _, own: _statuses(own, findings))
    whole = [routes[name] for name in orders.route_names]
    require_at_most(sum(map(len, whole)), MAX_OPERATIONS, "operations")
    work, steps_done, unclear = OpenWork(orders), 0, []
    for job, (name, route, status) in enumerate(zip(orders.names, whole, of_orders, strict=True)):
        steps, begun = (
            _steps_left(route, of_steps) if column else (route, [status == _RUNNING] * len(route))
        )
        if len(steps) < len(route) or status == _COMPLETED:
            work.worked = work.worked or OpenWork(orders)
            work.worked.jobs.append(job)
            work.worked.steps.append(route)
        if not steps or status == _COMPLETED:
            continue
        if len(steps) == len(route) > 1 and all(begun):  # the status is the order's
            unclear.append(repr(name))
            steps = route
        elif column and any(begun[1:]):
            raise column.error(
                steps[begun.index(True, 1)][0].row,
                f"this step of job {name!r} is in progress, but an earlier one is not completed",
            )
        elif begun[0]:
            work.running.append(len(work.jobs))
        work.jobs.append(job)
        work.steps.append(steps)
        steps_done += len(route) - len(steps)
    if not work.jobs:
        raise InputError("every job is completed, so there is nothing to plan")
    if jobs_done := len(whole) - len(work.jobs):
        findings.note(f"Left out as completed or cancelled: {counted(jobs_done, 'job')}.")
    if steps_done:
        findings.note(f"Left out as completed: {counted(steps_done, 'step')} of jobs that go on.")
    if unclear:
        findings.warn(
            "Nothing says how far these orders in progress have come, so all their steps are "
            f"planned: {abridged(unclear, 5)}."
        )
    return work


def _statuses(column: Column, findings: Findings) -> list[str | None]:
    if (
        all(cell_means(cell, "yes", "no") for cell in column.filled)
        and concept(column.heading) == "done"
    ):
        return column.map(lambda cell: _COMPLETED if cell_means(cell, "yes") else _OPEN)
    meanings = {cell: _status(cell) for cell in column.distinct}
    if strange := [shown(cell) for cell in column.filled if meanings[cell] is None]:
        findings.warn(
            f"In column {column.label}, {abridged(strange, 8)} is taken as work still to do. A "
            'mapping can turn such values into "completed", "in progress" or "open".'
        )
    return column.map(meanings.get)


def _status(cell: Cell) -> str | None:
    """SAP lists several codes in a cell, as in "CNF PRT REL". The most advanced one counts."""
    codes = str(cell).split()
    are_codes = all(code.isupper() and 2 < len(code) < 5 for code in codes) and "NOT" not in codes
    found = [cell_means(text, *_STATUSES) for text in (cell, *(codes if are_codes else ()))]
    return found[0] or next((status for status in _STATUSES if status in found), None)


def _steps_left(route: list[Step], statuses: Sequence[str | None]) -> tuple[list[Step], list[bool]]:
    """The steps that are not completed, and whether each is in progress."""
    steps, begun = [], []
    for step in route:
        if all(statuses[work.row] != _COMPLETED for work in step):
            running = [work for work in step if statuses[work.row] == _RUNNING]
            steps.append(running or step)
            begun.append(bool(running))
    return steps, begun
