"""Plans without times: one order of the jobs, or the sequence of jobs on each machine."""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from shoplab.instances.tables.cells.columns import shown
from shoplab.instances.tables.cells.steps import step_number
from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.instance import Instance
from shoplab.models.routes import Name
from shoplab.models.schedule import Schedule


class Listing(NamedTuple):
    """Jobs as a file lists them. Without `machines` there is one row, the job order."""

    rows: Sequence[Sequence[Name]]
    machines: Sequence[int] | None = None
    typed: bool = False  # as in JSON, where text is a name and a number is a position


def schedule_of_listing(listing: Listing, instance: Instance) -> Schedule:
    """The earliest schedule that follows the listing."""
    plant = instance.plant
    working = set(plant.job[plant.least_duration > 0].tolist())
    mentions = dict.fromkeys(job for row in listing.rows for job in row)
    position = positions(mentions, instance.job_names, working, "job", typed=listing.typed)
    rows = [[position[job] for job in row] for row in listing.rows]
    try:
        if listing.machines is None:
            return _of_order(rows[0], instance)
        sequences: list[list[int]] = [[] for _ in instance.machine_names]
        for machine, row in zip(listing.machines, rows, strict=True):
            sequences[machine] += row
        return Schedule.from_sequences(instance, sequences)
    except InputError as error:
        raise InvalidScheduleError(str(error)) from None


def positions(
    mentions: Collection[Name],
    names: Sequence[Name],
    needed: set[int],
    kind: str,
    *,
    typed: bool = False,
) -> dict[Name, int]:
    """Mentions are all names, or all count from 0, or all from 1: whichever covers the `needed`."""
    by_name = {str(name): position for position, name in enumerate(names)}
    named = {item: by_name.get(str(item), -1) for item in mentions}
    numbers = {item: step_number(str(item)) for item in mentions}
    # J1 and M1 are numbers only where there are no names that they could be slips for.
    counts = all(str(item).isdecimal() for item in mentions) or all(type(n) is int for n in names)
    counted = [
        {item: n - base if isinstance(n, int) else -1 for item, n in numbers.items()}
        for base in (0, 1)
        if counts
    ]
    readings = [named, *counted]
    if typed:
        readings = counted if all(type(item) is int for item in mentions) else [named]
    readings = readings or [named]

    def unknown(reading: dict[Name, int]) -> list[Name]:
        return [item for item, position in reading.items() if not 0 <= position < len(names)]

    best = min(readings, key=lambda reading: len(unknown(reading)))
    if strangers := unknown(best):
        raise InvalidScheduleError(f"the instance has no {kind} {shown(strangers[0])}")
    complete = [item for item in readings if not unknown(item) and needed <= set(item.values())]
    if any(reading != complete[0] for reading in complete):
        raise InputError(
            f"the numbers could be the {kind}s' names or their positions, which differ here. "
            'In JSON, a name is written as text ("3") and a position as a number (3)'
        )
    return complete[0] if complete else best


def _of_order(order: list[int], instance: Instance) -> Schedule:
    """A job that is listed once for each of its steps gives an order of the operations."""
    plant, counts = instance.plant, Counter(order)
    steps = dict(enumerate(np.diff(plant.first).tolist()))
    if len(order) == len(counts) or counts != steps:
        return Schedule.from_order(instance, order)
    machine_of = plant.option_machine[plant.default_options].tolist()
    upcoming = plant.first.tolist()
    sequences: list[list[int]] = [[] for _ in instance.machine_names]
    for job in order:
        sequences[machine_of[upcoming[job]]].append(job)
        upcoming[job] += 1
    return Schedule.from_sequences(instance, sequences)
