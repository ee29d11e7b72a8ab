"""The standard layout: `jobs machines`, then a row of (machine, duration) pairs per job."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.layouts.lines import (
    Line,
    have_width,
    join_lines,
    most,
    read_sizes,
    require_rows,
    rewrapped,
    sizes_and_rows,
)
from shoplab.instances.limits import require_at_most
from shoplab.instances.numerals import read_numeral, write_numeral
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.support.exact_numbers import Exact

Route = list[tuple[Any, Exact]]

_END_OF_ROUTE = ["-1", "-1"]
_STEPS_SAMPLED = 50


def resembles_standard(header: Line, rows: list[Line]) -> bool:
    jobs, machines = header.whole(0), header.whole(1)

    def is_pairs(row: Line) -> bool:
        numbers = map(read_numeral, row.words[: 2 * _STEPS_SAMPLED : 2])
        in_range = all(number is not None and number <= machines for number in numbers)
        return in_range and len(row.words) % 2 == 0

    if len(header.words) != 2:
        return False
    if _is_wrapped(rows, jobs, machines):
        return all(map(is_pairs, _unwrapped(rows, machines)))
    few_rows_follow = len(rows) <= jobs + max(1, jobs // 4)
    return most(rows[:jobs], is_pairs) and (
        few_rows_follow or have_width(rows[:jobs], 2 * machines)
    )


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
    header, rows = sizes_and_rows(lines)
    jobs, machines = read_sizes(header, rectangular=False)
    header.exactly(2, "numbers (jobs and machines)")
    words = sum(len(row.words) - 2 * (row.words[-2:] == _END_OF_ROUTE) for row in rows)
    require_at_most(words // 2, MAX_OPERATIONS, "operations")
    if _is_wrapped(rows, jobs, machines):
        rows = _unwrapped(rows, machines)
    require_rows(header, rows, jobs, "jobs")
    routes = [_route(row) for row in rows]
    _refuse_cut_row(rows, routes, machines)
    return numbered_job_shop(routes, machines, [f"line {row.number}" for row in rows])


def numbered_job_shop(routes: list[Route], machines: int, places: Sequence[str]) -> Instance:
    used = [[machine for machine, _ in route] for route in routes]
    names = machine_numbers(used, machines, places, usual_first=0)
    if names[0]:
        routes = [[(machine - 1, duration) for machine, duration in route] for route in routes]
    return Instance.job_shop(routes, machine_names=names)


def machine_numbers(
    rows: Sequence[Sequence[Any]], machines: int, places: Sequence[str], *, usual_first: int
) -> range:
    """Machines count from 0 or from 1, as the numbers in these rows show."""
    used = set(chain.from_iterable(rows))
    first = 0 if 0 in used else 1 if machines in used else usual_first
    names = range(first, first + machines)
    if strangers := {number for number in used if type(number) is not int or number not in names}:
        for place, row in zip(places, rows, strict=True):
            for machine in strangers.intersection(row):
                raise InputError(
                    f"{place}: there is no machine {write_numeral(machine)}; "
                    f"the {machines} machines are numbered {names[0]} to {names[-1]}"
                )
    return names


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


def _is_wrapped(rows: list[Line], jobs: int, machines: int) -> bool:
    """Whether these are full routes whose line breaks fall anywhere."""
    return len(rows) != jobs and sum(len(row.words) for row in rows) == 2 * jobs * machines > 0


def _unwrapped(rows: list[Line], machines: int) -> list[Line]:
    return rewrapped(rows, range(0, sum(len(row.words) for row in rows) + 1, 2 * machines))


def _refuse_cut_row(rows: list[Line], routes: list[Route], machines: int) -> None:
    """Routes may differ in length, but one short row below many full ones is a broken copy."""
    *full, last = map(len, routes)
    ended = rows[-1].words[-2:] == _END_OF_ROUTE
    if len(full) >= 5 and set(full) == {machines} and last < machines and not ended:
        raise rows[-1].error(
            f"the file seems cut off: this job has {last} steps and all others {machines}. "
            "If that is meant, end the row with -1 -1"
        )
