"""Reads the job orders and the choices of machines that users give, by position or by name."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.names import NameIndex
from shoplab.models.routes import Routes
from shoplab.models.support.exact_numbers import as_list, is_missing
from shoplab.models.ticks import Ints


def read_job_order(instance: Instance, order: Any) -> list[int]:
    index = NameIndex(instance.job_names, "job")
    jobs = [index.find(job, "the job order") for job in as_list(order, "the job order")]
    for job, times in Counter(jobs).most_common(1):
        if times > 1:
            raise InputError(f"the job order lists job {instance.job_names[job]!r} {times} times")
    return jobs


def read_machines(instance: Instance, machines: Any) -> tuple[int, ...] | None:
    """The machine of each operation, from `machines[job][step]`. None or NaN takes the default."""
    if machines is None:
        return None
    plant, index = instance.plant, NameIndex(instance.machine_names, "machine")
    routes = Routes(plant.first.tolist(), [], [], instance.job_names, instance.machine_names)
    chosen = plant.option_machine[plant.default_options]
    for operation, given in enumerate(routes.per_step(machines, "machines")):
        if not is_missing(given):
            position = index.get(given, "the machines")
            chosen[operation] = (
                index.find(given, routes.place(operation)) if position is None else position
            )
    return unless_default(instance, chosen)


def unless_default(instance: Instance, machines: Ints) -> tuple[int, ...] | None:
    """One form for each choice of machines, so that equal schedules compare equal."""
    default = instance.plant.option_machine[instance.plant.default_options]
    return None if np.array_equal(machines, default) else tuple(machines.tolist())


def read_sequences(instance: Instance, sequences: Any) -> list[list[int]]:
    """The positions of the jobs on each machine."""
    index, rows = NameIndex(instance.job_names, "job"), _one_per_machine(instance, sequences)
    places = (f"machine {name!r}" for name in instance.machine_names)
    return [
        [index.find(job, place) for job in as_list(row, place)]
        for row, place in zip(rows, places, strict=True)
    ]


def read_machine_orders(
    instance: Instance, sequences: list[list[int]], machine_of: Ints, durations: Ints
) -> tuple[tuple[int, ...], ...]:
    """The operations that hold each machine, in order. A job's n-th mention is its n-th visit."""
    duration = durations.tolist()
    visits = defaultdict(list)
    for operation, key in enumerate(
        zip(machine_of.tolist(), instance.plant.job.tolist(), strict=True)
    ):
        visits[key].append(operation)

    orders = []
    for machine, jobs in enumerate(sequences):
        place = f"machine {instance.machine_names[machine]!r}"
        pending = {}
        for job, times in Counter(jobs).items():
            operations = visits[machine, job]
            if times > len(operations):
                raise InputError(
                    f"{place} lists job {instance.job_names[job]!r} {times} time(s), "
                    f"but its route goes there {len(operations)} time(s)"
                )
            if times < len(operations):  # visits of duration 0 need no mention
                operations = sorted(sorted(operations, key=lambda item: not duration[item])[:times])
            pending[job] = iter(operations)
        mentioned = (next(pending[job]) for job in jobs)
        orders.append(tuple(operation for operation in mentioned if duration[operation]))
    return tuple(orders)


def _one_per_machine(instance: Instance, sequences: Any) -> list[Any]:
    count = instance.n_machines
    if isinstance(sequences, Mapping):
        index = NameIndex(instance.machine_names, "machine")
        given = {index.find(key, "the sequences"): jobs for key, jobs in sequences.items()}
        return [given.get(machine, []) for machine in range(count)]
    rows = as_list(sequences, "the sequences")
    if len(rows) < count or any(as_list(row, "the sequences") for row in rows[count:]):
        raise InputError(
            f"got {len(rows)} sequences for {count} machines; expected one per machine"
        )
    return rows[:count]
