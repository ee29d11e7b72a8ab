"""Gathers the rows of the operations into steps, each with its machines and its times."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Column, is_nothing
from shoplab.instances.tables.cells.steps import step_ranks
from shoplab.instances.tables.headings.lexicon import cell_means
from shoplab.instances.tables.joining.jobs import Jobs
from shoplab.instances.tables.joining.machines import Group, Machines
from shoplab.instances.tables.joining.step_machines import machines_of_heading, machines_of_rows
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading, is_completed
from shoplab.models.support.exact_numbers import Exact


class Work(NamedTuple):
    """A way to do a step. It has a time for the whole, or per piece, or goes by machines' rates."""

    row: int
    machines: Group
    whole: Exact | None
    per_piece: Exact | None


Step = Sequence[Work]


def read_routes(
    reading: Reading,
    routes: Jobs,
    machines: Machines,
    values: Values,
    per_piece: bool,
    findings: Findings,
) -> dict[str, list[Step]]:
    by_row: Sequence[Step]
    if reading.across:
        by_row = _across(reading, machines, values, per_piece)
        if not reading.rows_are_steps:
            return {name: [(work,) for work in by_row[rows[0]]] for name, rows in routes.items()}
    else:
        by_row = list(zip(_of_rows(reading, machines, values, per_piece, findings), strict=True))
    if reading.rows_are_options:
        return {
            name: [_merged(reading, name, rows, by_row, findings)] for name, rows in routes.items()
        }
    if "step" not in reading.roles:
        return {name: [by_row[row] for row in rows] for name, rows in routes.items()}
    ranks, steps = step_ranks(routes.values(), reading.roles["step"]), dict[str, list[Step]]()
    for name, rows in routes.items():
        rows.sort(key=ranks.__getitem__)
        if len(rows) == 1 or len(set(map(ranks.__getitem__, rows))) == len(rows):
            steps[name] = [by_row[row] for row in rows]
        else:
            repeated = (list(same) for _, same in groupby(rows, ranks.__getitem__))
            steps[name] = [_merged(reading, name, same, by_row, findings) for same in repeated]
    return steps


def _of_rows(
    reading: Reading, machines: Machines, values: Values, per_piece: bool, findings: Findings
) -> list[Work]:
    roles = reading.roles
    groups = machines_of_rows(reading, machines, values, findings)
    whole, each = (values.durations(reading, role) for role in ("duration", "time-per-piece"))
    if per_piece:
        each = [b if b or a is None else a for a, b in zip(whole, each, strict=True)]
        whole = [None] * reading.size
    if "rate" in roles:
        rates = values.rates(reading)
        each = [
            1 / Fraction(rate) if rate else time for rate, time in zip(rates, each, strict=True)
        ]
    timed = [roles[role] for role in ("duration", "time-per-piece", "rate") if role in roles]
    works = list(map(Work._make, zip(range(reading.size), groups, whole, each, strict=True)))
    for work in works if timed and None in whole else ():
        if work.whole is None and work.per_piece is None and not is_completed(reading, work.row):
            raise timed[0].error(work.row, "the duration is missing")
    return works


def _across(
    reading: Reading, machines: Machines, values: Values, per_piece: bool
) -> list[list[Work]]:
    """One column per machine: a flow shop's steps, or else a step's alternatives."""
    groups = [machines_of_heading(column, machines) for column in reading.across]
    across = map(_without_marks, reading.across) if reading.rows_are_steps else reading.across
    columns = map(values.times(reading).durations, across)
    by_row = []
    for row, times in enumerate(zip(*columns, strict=True)):
        if all(time is None for time in times):
            subject = "step" if reading.rows_are_steps else "job"
            raise reading.across[0].error(row, f"the {subject} has no duration on any machine")
        works = [
            Work(row, group, None, time)
            if per_piece and time
            else Work(row, group, time or 0, None)
            for group, time in zip(groups, times, strict=True)
        ]
        if reading.rows_are_steps:  # an empty cell or 0 rules the machine out
            works = [work for work in works if work.whole or work.per_piece] or works[:1]
        by_row.append(works)
    return by_row


def _without_marks(column: Column) -> Column:
    """Among times, X or inf rules the machine out."""
    marks = {cell for cell in column.filled if cell == "\u221e" or cell_means(cell, "impossible")}
    return replace(column, cells=["" if cell in marks else cell for cell in column.cells])


def _merged(
    reading: Reading, job: str, rows: list[int], by_row: Sequence[Step], findings: Findings
) -> Step:
    """Rows under one step are alternatives. Those that repeat a machine and its time are one."""
    step = reading.roles.get("step") or reading.roles["alternatives"]
    seen, works = dict[str, Work](), []
    alike = [
        reading.roles[role] for role in ("setup", "teardown", "quantity") if role in reading.roles
    ]
    for work in (work for row in rows for work in by_row[row]):
        for machine in work.machines:
            other = seen.setdefault(machine, work)
            differ = any(
                c.cells[other.row] != c.cells[work.row] and not is_nothing(c.cells[work.row])
                for c in alike
            )
            if other[2:] != work[2:] or differ:
                raise step.error(
                    work.row,
                    f"job {job!r} has step {step.cells[work.row]} twice on {machine!r}, with "
                    f"different times; see row {step.rows[other.row]}",
                )
        if any(seen[machine] is work for machine in work.machines):
            works.append(work)
        else:
            findings.note("Rows that repeat a step, its machine and its time are read as one.")
    if len({work.row for work in works}) > 1:
        findings.note("Rows with the same step and different machines are alternatives.")
    return works
