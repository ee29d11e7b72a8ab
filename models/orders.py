"""Reads the job orders that users give, by position or by name."""

import reprlib
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.routes import Name
from shoplab.models.support.exact_numbers import as_list, to_exact


class NameIndex:
    """Finds a job or machine: a number is its position, and text is its name."""

    def __init__(self, names: tuple[Name, ...], kind: str) -> None:
        self._positions = {str(name): position for position, name in enumerate(names)}
        self._kind = kind

    def find(self, given: Any, place: str) -> int:
        position = self._positions.get(given) if isinstance(given, str) else to_exact(given)
        if isinstance(position, int) and 0 <= position < len(self._positions):
            return position
        raise InputError(
            f"{place}: there is no {self._kind} {reprlib.repr(given)}; expected a name, or a "
            f"position from 0 to {len(self._positions) - 1}"
        )


def read_job_order(instance: Instance, order: Any) -> list[int]:
    index = NameIndex(instance.job_names, "job")
    jobs = [index.find(job, "the job order") for job in as_list(order, "the job order")]
    for job, times in Counter(jobs).most_common(1):
        if times > 1:
            raise InputError(f"the job order lists job {instance.job_names[job]!r} {times} times")
    return jobs


def read_machine_orders(instance: Instance, sequences: Any) -> tuple[tuple[int, ...], ...]:
    """The operations that hold each machine, in order. A job's n-th mention is its n-th visit."""
    ticks = instance.ticks
    duration = ticks.duration.tolist()
    visits = defaultdict(list)
    for operation, key in enumerate(zip(ticks.machine.tolist(), ticks.job.tolist(), strict=True)):
        visits[key].append(operation)

    index = NameIndex(instance.job_names, "job")
    orders = []
    for machine, sequence in enumerate(_one_a_machine(instance, sequences)):
        place = f"machine {instance.machine_names[machine]!r}"
        jobs = [index.find(job, place) for job in as_list(sequence, place)]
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


def _one_a_machine(instance: Instance, sequences: Any) -> list[Any]:
    count = instance.n_machines
    if isinstance(sequences, Mapping):
        index = NameIndex(instance.machine_names, "machine")
        given = {index.find(key, "the sequences"): jobs for key, jobs in sequences.items()}
        return [given.get(machine, []) for machine in range(count)]
    rows = as_list(sequences, "the sequences")
    if len(rows) < count or any(as_list(row, "the sequences") for row in rows[count:]):
        raise InputError(f"got {len(rows)} sequences for {count} machines; expected one a machine")
    return rows[:count]
