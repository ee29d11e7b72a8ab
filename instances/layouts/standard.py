"""The standard layout: `jobs machines`, then a row of (machine, duration) pairs a job."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.layouts.lines import (
    Line,
    join_lines,
    read_sizes,
    require_rows,
    without_prose,
)
from shoplab.instances.limits import require_at_most
from shoplab.instances.numerals import write_numeral
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.support.exact_numbers import Exact

Route = list[tuple[Any, Exact]]

_END_OF_ROUTE = ["-1", "-1"]


def read_standard(lines: list[Line], options: ReadOptions) -> Instance:
    instance = read_pairs(lines)
    ticks = instance.ticks
    routes = ticks.machine.tolist()
    one_route = routes == routes[: ticks.first[1]] * instance.n_jobs
    if one_route and min(instance.n_jobs, instance.n_machines) > 1 and not options.permutation:
        return noted(
            instance,
            "All jobs have one route, but each machine may order them its own way. "
            "For one job order (a flow shop), give --permutation.",
        )
    return instance


def read_flow_shop(lines: list[Line], options: ReadOptions) -> Instance:
    return as_flow_shop(read_pairs(lines))


def read_pairs(lines: list[Line]) -> Instance:
    header, *rows = without_prose(lines)
    jobs, machines = read_sizes(header, rectangular=False)
    if _is_flexible(header, rows):
        raise UnsupportedError("is a flexible job shop; alternative machines are not supported")
    header.exactly(2, "numbers (jobs and machines)")
    words = sum(len(row.words) - 2 * (row.words[-2:] == _END_OF_ROUTE) for row in rows)
    require_at_most(words // 2, MAX_OPERATIONS, "operations")
    if len(rows) != jobs and words == 2 * jobs * machines:
        rows = _unwrapped(rows, 2 * machines)
    require_rows(header, rows, jobs, "jobs")
    routes = [_route(row) for row in rows]
    _refuse_cut_row(rows, routes, machines)
    return numbered_job_shop(routes, machines, [f"line {row.number}" for row in rows])


def numbered_job_shop(routes: list[Route], machines: int, places: Sequence[str]) -> Instance:
    """Machines count from 0, or from 1 where the numbers say so. They keep their numbers."""
    used = {machine for route in routes for machine, _ in route}
    first = int(0 not in used and machines in used)
    names = range(first, first + machines)
    if strangers := {number for number in used if type(number) is not int or number not in names}:
        for place, route in zip(places, routes, strict=True):
            for machine in strangers.intersection(machine for machine, _ in route):
                raise InputError(
                    f"{place}: there is no machine {write_numeral(machine)}; "
                    f"the {machines} machines are numbered {names[0]} to {names[-1]}"
                )
    if first:
        routes = [[(machine - 1, duration) for machine, duration in route] for route in routes]
    return Instance.job_shop(routes, machine_names=names)


def write_standard(instance: Instance) -> str:
    rows = [list(chain.from_iterable(route)) for route in exact_data(instance).routes]
    if len(rows[-1]) < min(map(len, rows[:-1]), default=0):
        rows[-1] += [-1, -1]  # or the file would look cut off
    return join_lines([(instance.n_jobs, instance.n_machines), *rows])


def _route(row: Line) -> Route:
    if row.words[-2:] == _END_OF_ROUTE:
        row = Line(row.number, row.words[:-2])
    values = row.values()
    if not values or len(values) % 2:
        raise row.error(f"expected pairs of machine and duration, found {len(values)} numbers")
    row.refuse_negative(values[1::2])
    return list(zip(values[0::2], values[1::2], strict=True))


def _unwrapped(rows: list[Line], width: int) -> list[Line]:
    """Full routes whose line breaks fall anywhere."""
    words = [(row.number, word) for row in rows for word in row.words]
    return [
        Line(words[start][0], [word for _, word in words[start : start + width]])
        for start in range(0, len(words), width)
    ]


def _refuse_cut_row(rows: list[Line], routes: list[Route], machines: int) -> None:
    """Routes may differ in length, but one short row below many full ones is a broken copy."""
    *full, last = map(len, routes)
    ended = rows[-1].words[-2:] == _END_OF_ROUTE
    if len(full) >= 5 and set(full) == {machines} and last < machines and not ended:
        raise rows[-1].error(
            f"the file seems cut off: this job has {last} steps and all others {machines}. "
            "If that is meant, end the row with -1 -1"
        )


def _is_flexible(header: Line, rows: list[Line]) -> bool:
    """There, a row counts its operations, and each operation its (machine, duration) pairs."""

    def fits(words: list[str]) -> bool:
        position, operations = 1, 0
        while position < len(words) and words[position].isdecimal() and len(words[position]) < 9:
            position, operations = position + 1 + 2 * int(words[position]), operations + 1
        return position == len(words) and words[0] == str(operations)

    standard = len(header.words) == 2 and all(len(row.words) % 2 == 0 for row in rows)
    return bool(rows) and not standard and all(fits(row.words) for row in rows)
