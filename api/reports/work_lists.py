"""For each machine, its work in the order in which it is to be done."""

from collections.abc import Iterator

from shoplab.models.machine_time import setups_of
from shoplab.models.names import Name
from shoplab.models.schedule import Schedule
from shoplab.reports.tables import Rows, moment

_LEFT_OUT = ("machine", "step_label")


def work_lists(schedule: Schedule, operations: Rows) -> Iterator[tuple[Name, Rows]]:
    """From the rows of all operations. Steps go by the user's labels. Idle machines get none."""
    instance, setups = schedule.instance, setups_of(schedule)
    due = [moment(instance, date) for date in instance.due]
    dated, job = any(date is not None for date in due), instance.plant.job.tolist()
    for name, order in zip(instance.machine_names, schedule.machine_orders, strict=True):
        has_setups, rows = not setups.keys().isdisjoint(order), []
        for operation in order:
            given, setup = operations[operation], setups.get(operation)
            row = {"job": given["job"], "step": given.get("step_label", given["step"])}
            if has_setups:
                row["set up from"] = setup and moment(instance, instance.to_time(setup.start))
                row["setup"] = setup and given["setup"]
            row |= {"start": given["start"], "end": given["end"]}
            if dated:
                row["due"] = due[job[operation]]
            others = (key for key in given if key not in (*row, *_LEFT_OUT, "setup"))
            rows.append(row | {key: given[key] for key in others})
        if rows:
            yield name, rows
