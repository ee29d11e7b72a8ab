"""The routes of the three shops, read from the user's lists into one flat form."""

import reprlib
from bisect import bisect_right
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_MACHINES, MAX_OPERATIONS, MAX_OPTIONS
from shoplab.models.names import Name as Name
from shoplab.models.names import as_name
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import as_list, to_exact

_PAIRS = (tuple, list, np.ndarray)


@dataclass(frozen=True)
class Routes:
    """Operations job by job, with their durations still as the user gave them.

    With alternatives, `machines` and `durations` have an entry per option, and operation i owns
    those from `option_first[i]` on.
    """

    first: list[int]
    machines: list[int]
    durations: list[Any]
    job_names: tuple[Name, ...]
    machine_names: tuple[Name, ...]
    option_first: list[int] | None = None

    def place(self, operation: int) -> str:
        job = bisect_right(self.first, operation) - 1
        return f"job {self.job_names[job]!r}, step {operation - self.first[job]}"

    def duration_place(self, option: int) -> str:
        operation = bisect_right(self.option_first, option) - 1 if self.option_first else option
        return f"{self.place(operation)}: the duration"

    def per_step(self, given: Any, what: str, *, one_for_all: bool = False) -> list[Any]:
        """One value per operation, from a list per job. A job of one step needs no list."""
        rows, flat = as_list(given, f"the {what}"), []
        if len(rows) != len(self.job_names):
            raise InputError(f"got {what} for {len(rows)} jobs; there are {len(self.job_names)}")
        for name, row, (begin, end) in zip(self.job_names, rows, pairwise(self.first), strict=True):
            if (row is None or np.isscalar(row)) and (one_for_all or end - begin == 1):
                row = [row] * (end - begin)
            values = row if type(row) is list else as_list(row, f"job {name!r}: the {what}")
            if len(values) != end - begin:
                raise InputError(f"job {name!r}: got {len(values)} {what} for {end - begin} steps")
            flat += values
        return flat


def routes_of(shop: Shop, jobs: Any, job_names: Any, machine_names: Any) -> Routes:
    if shop is Shop.JOB_SHOP:
        return _job_shop_routes(jobs, job_names, machine_names)
    if shop is Shop.SINGLE_MACHINE:
        jobs = [[duration] for duration in as_list(jobs, "durations")]
    return _flow_shop_routes(jobs, job_names, machine_names)


def _job_shop_routes(routes: Any, job_names: Any, machine_names: Any) -> Routes:
    rows, first, jobs = _rows(routes, "routes", job_names)
    machines: list[Name] = []
    durations: list[Any] = []
    option_first = [0]
    for job, row in zip(jobs, rows, strict=True):
        for step, given in enumerate(row):
            if isinstance(given, _PAIRS) and len(given) == 2:
                named = type(given[0]) is str
                machines.append(given[0] if named else _machine(given[0], job, step))
                durations.append(given[1])
            elif isinstance(given, Mapping) and given:
                machines += [_machine(machine, job, step) for machine in given]
                durations += given.values()
            else:
                raise InputError(
                    f"job {job!r}, step {step}: expected (machine, duration) or "
                    f"{{machine: duration}}, got {reprlib.repr(given)}"
                )
            option_first.append(len(machines))
        if len(machines) > MAX_OPTIONS:
            raise InputError(f"more than {MAX_OPTIONS:,} alternatives in all are not supported")
    positions, names = _number_machines(machines, machine_names)
    is_flexible = len(machines) > first[-1]
    return Routes(first, positions, durations, jobs, names, option_first if is_flexible else None)


def _flow_shop_routes(durations: Any, job_names: Any, machine_names: Any) -> Routes:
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
    if type(machine) is int and 0 <= machine < MAX_MACHINES:
        return machine
    if isinstance(machine, str):
        return str(machine)
    number = to_exact(machine)
    if isinstance(number, int) and 0 <= number < MAX_MACHINES:
        return number
    several = isinstance(machine, tuple | list | set | dict | np.ndarray)
    raise InputError(
        f"job {job!r}, step {step}: the machine is {reprlib.repr(machine)}; expected a name or a "
        f"whole number from 0 to {MAX_MACHINES - 1:,}"
        + (" (give alternative machines as {machine: duration})" if several else "")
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
    names = list(map(as_name, as_list(given, f"{kind} names")))
    if len(names) != count:
        raise InputError(f"got {len(names)} {kind} names for {count} {kind}s")
    # Files hold names as text, where 7 and "7" are the same.
    name, times = Counter(map(str, names)).most_common(1)[0] if names else ("", 0)
    if times > 1:
        raise InputError(f"{times} {kind}s are named {name!r}; names must differ")
    return tuple(names)
