"""The routes of the three shops, read from the user's lists into one flat form."""

import reprlib
from bisect import bisect_right
from collections import Counter
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_MACHINES, MAX_OPERATIONS
from shoplab.models.support.exact_numbers import as_list, to_exact

Name = str | int


@dataclass(frozen=True)
class Routes:
    """Operations job by job, with their durations still as the user gave them."""

    first: list[int]
    machines: list[int]
    durations: list[Any]
    job_names: tuple[Name, ...]
    machine_names: tuple[Name, ...]

    def place(self, operation: int) -> str:
        job = bisect_right(self.first, operation) - 1
        return f"job {self.job_names[job]!r}, step {operation - self.first[job]}"


def job_shop_routes(routes: Any, job_names: Any, machine_names: Any) -> Routes:
    rows, first, jobs = _rows(routes, "routes", job_names)
    machines, durations = [], []
    for job, row in zip(jobs, rows, strict=True):
        for step, pair in enumerate(row):
            if not isinstance(pair, tuple | list | np.ndarray) or len(pair) != 2:
                raise InputError(
                    f"job {job!r}, step {step}: expected (machine, duration), "
                    f"got {reprlib.repr(pair)}"
                )
            machines.append(_machine(pair[0], job, step))
            durations.append(pair[1])
    positions, names = _number_machines(machines, machine_names)
    return Routes(first, positions, durations, jobs, names)


def flow_shop_routes(durations: Any, job_names: Any, machine_names: Any) -> Routes:
    rows, first, jobs = _rows(durations, "durations", job_names)
    width = len(rows[0])
    for job, row in zip(jobs, rows, strict=True):
        if len(row) != width:
            raise InputError(
                f"job {job!r} has {len(row)} durations, but job {jobs[0]!r} has {width}; "
                "give 0 where a job skips a machine"
            )
    flat = [duration for row in rows for duration in row]
    machines = _names(machine_names, width, "machine")
    return Routes(first, list(range(width)) * len(rows), flat, jobs, machines)


def _rows(
    table: Any, what: str, job_names: Any
) -> tuple[list[list[Any]], list[int], tuple[Name, ...]]:
    given = as_list(table, what)
    if not given:
        raise InputError("an instance needs at least one job; got none")
    _limit_operations(len(given))
    jobs = _names(job_names, len(given), "job")
    rows, operations = [], 0
    for job, row in zip(jobs, given, strict=True):
        rows.append(row if type(row) is list else as_list(row, f"job {job!r}"))
        if not rows[-1]:
            raise InputError(f"job {job!r} has no operations")
        operations += len(rows[-1])
        _limit_operations(operations)
    return rows, list(accumulate(map(len, rows), initial=0)), jobs


def _limit_operations(count: int) -> None:
    if count > MAX_OPERATIONS:
        raise InputError(f"more than {MAX_OPERATIONS:,} operations are not supported")


def _machine(machine: Any, job: Name, step: int) -> Name:
    if isinstance(machine, str):
        return str(machine)
    number = machine if type(machine) is int else to_exact(machine)
    if isinstance(number, int) and 0 <= number < MAX_MACHINES:
        return number
    several = isinstance(machine, tuple | list | set | dict | np.ndarray)
    raise InputError(
        f"job {job!r}, step {step}: the machine is {reprlib.repr(machine)}; expected a name or a "
        f"whole number from 0 to {MAX_MACHINES - 1:,}"
        + (" (alternative machines are not supported)" if several else "")
    )


def _number_machines(machines: list[Name], given: Any) -> tuple[list[int], tuple[Name, ...]]:
    """Numbers are positions; names are numbered as they first appear, unless they are listed."""
    used = dict.fromkeys(machines)
    numbers = [machine for machine in used if isinstance(machine, int)]
    if numbers and len(numbers) < len(used):
        word = next(machine for machine in used if isinstance(machine, str))
        raise InputError(f"machines are given both by number ({numbers[0]}) and name ({word!r})")
    if given is None:
        names = tuple(range(max(numbers) + 1) if numbers else used)
    else:
        listed = as_list(given, "machine names")
        names = _names(listed, len(listed), "machine")
    position: dict[Name, int] = {
        index if numbers else name: index for index, name in enumerate(names)
    }
    for machine in used:
        if machine not in position:
            raise InputError(f"machine {machine!r} is not among the {len(names)} machine names")
    return [position[machine] for machine in machines], names


def _names(given: Any, count: int, kind: str) -> tuple[Name, ...]:
    if given is None:
        return tuple(range(count))
    names = [
        int(name) if isinstance(name, int | np.integer) else str(name)
        for name in as_list(given, f"{kind} names")
    ]
    if len(names) != count:
        raise InputError(f"got {len(names)} {kind} names for {count} {kind}s")
    # Files hold names as text, where 7 and "7" are the same.
    name, times = Counter(map(str, names)).most_common(1)[0] if names else ("", 0)
    if times > 1:
        raise InputError(f"{times} {kind}s are named {name!r}; names must differ")
    return tuple(names)
