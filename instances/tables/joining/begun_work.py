"""Steps in progress, and the frozen work that `convert` writes."""

from fractions import Fraction

from shoplab.instances.tables.cells.names import read_names
from shoplab.instances.tables.joining.durations import Options
from shoplab.instances.tables.joining.machines import Machines
from shoplab.instances.tables.joining.open_work import OpenWork
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.names import NameIndex
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.reading import Frozen
from shoplab.models.support.exact_numbers import Exact, simplest


def place_running_steps(
    work: OpenWork, jobs: list[list[Options]], machines: Machines, findings: Findings
) -> list[str]:
    """Leave each step in progress only the machine that it is on, and return those machines."""
    table, names, busy = work.orders.operations, work.names, dict[str, str]()
    for job in sorted(work.running, key=lambda job: len(jobs[job][0])):
        step = jobs[job][0]
        subject = f"{table.place(work.steps[job][0][0].row)}: job {names[job]!r} is in progress"
        free = [machine for machine in step if machine not in busy]
        if not free:
            machine = next(iter(step))
            raise InputError(f"{subject} on {machine!r}, and so is job {busy[machine]!r}")
        if not machines.are_identical(free):
            raise InputError(f"{subject}, so name the one machine that it is on")
        busy[free[0]], jobs[job][0] = names[job], {free[0]: step[free[0]]}
    if busy:
        length = "remaining time" if table.has("remaining") else "whole duration"
        findings.note(f"A step in progress goes first on its machine, for its {length}.")
    return list(busy)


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
    instance: Instance, tables: list[Reading], until: Exact, values: Values
) -> Instance:
    operations = {}
    for table in tables:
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
