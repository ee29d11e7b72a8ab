"""Work that is over or has begun: statuses, and the frozen work that `convert` writes."""

from collections.abc import Sequence
from fractions import Fraction

from shoplab.instances.tables.cells import Column, shown
from shoplab.instances.tables.joining.routes import Step
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.lexicon import cell_means
from shoplab.instances.tables.names import read_names
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.instance import Instance
from shoplab.models.names import NameIndex
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.reading import Frozen
from shoplab.models.support.exact_numbers import Exact, simplest
from shoplab.models.support.wording import abridged

COMPLETED, RUNNING = "completed", "running"


def read_statuses(column: Column, findings: Findings) -> list[str | None]:
    """COMPLETED, RUNNING, or None for work that is still to do."""
    meanings = {cell: cell_means(cell, COMPLETED, RUNNING, "open") for cell in column.distinct}
    if strange := [shown(cell) for cell in column.filled if meanings[cell] is None]:
        findings.warn(
            f"In column {column.label}, {abridged(strange, 8)} is taken as work still to do. A "
            'mapping can turn such values into "completed", "in progress" or "open".'
        )
    return column.map(lambda cell: None if meanings[cell] == "open" else meanings[cell])


def steps_to_do(
    name: str,
    route: list[Step],
    statuses: Sequence[str | None],
    column: Column,
    findings: Findings,
) -> tuple[list[Step], bool]:
    """The steps that are not completed, and whether the first of them is in progress."""
    steps, running = [], []
    for step in route:
        if all(statuses[work.row] != COMPLETED for work in step):
            begun = [work for work in step if statuses[work.row] == RUNNING]
            steps.append(begun or step)
            running.append(bool(begun))
    if len(route) > 1 and len(steps) == len(route) and all(running):
        warn_of_unknown_progress(name, findings)
        return route, False
    if any(running[1:]):
        raise column.error(
            steps[running.index(True, 1)][0].row,
            f"this step of job {name!r} is in progress, but an earlier one is not completed",
        )
    return steps, bool(running and running[0])


def warn_of_unknown_progress(name: str, findings: Findings) -> None:
    lead = "Nothing says how far the orders in progress have come"
    if not any(lead in note for note in findings.notes):
        findings.warn(f"{lead}, such as {name!r}, so all their steps are planned.")


def with_running_first(instance: Instance, jobs: list[int]) -> Instance:
    """The first step of each of these jobs starts as soon as it can, before all others there."""
    plant, operations = instance.plant, {}
    partial = PartialSchedule(plant, instance.working_times)
    for job in jobs:
        operation = int(plant.first[job])
        option = int(plant.option_first[operation])
        start = partial.earliest(operation, option)[0]
        exact = Fraction(start, instance.time_scale)
        operations[job, 0] = int(plant.option_machine[option]), simplest(exact)
    return instance.freezing(Frozen(0, operations))


def with_frozen_work(
    instance: Instance, table: Reading | None, until: Exact, values: Values
) -> Instance:
    operations = {}
    if table is not None:
        jobs = NameIndex(tuple(map(str, instance.job_names)), "job")
        machines = NameIndex(tuple(map(str, instance.machine_names)), "machine")
        job_column, machine_column = table.roles["job"], table.roles["machine"]
        starts = values.times(table).moments(table.roles["start"], "start")
        names = zip(
            read_names(job_column, "job"), read_names(machine_column, "machine"), strict=True
        )
        for row, (step, (job, machine)) in enumerate(
            zip(values.numbers(table, "step"), names, strict=True)
        ):
            if not isinstance(step, int) or step < 1 or (start := starts[row]) is None:
                raise job_column.error(row, "expected a step, counted from 1, and its start")
            key = jobs.find(job, job_column.place(row)), step - 1
            operations[key] = machines.find(machine, machine_column.place(row)), start
    return instance.freezing(Frozen(until, operations))
