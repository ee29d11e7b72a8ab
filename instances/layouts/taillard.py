"""Taillard's files: several instances, each under a line of sizes, seeds and bounds."""

from dataclasses import replace
from itertools import pairwise

from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.layouts.lines import (
    Line,
    have_width,
    join_lines,
    read_sizes,
    require_rows,
    sizes_and_rows,
)
from shoplab.instances.layouts.standard import numbered_job_shop
from shoplab.instances.options import ReadOptions, choose
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import UnsupportedError
from shoplab.models.instance import Instance

_JOB_SHOP_TITLE = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound"
_FLOW_SHOP_TITLE = "number of jobs, number of machines, initial seed, upper bound and lower bound :"


def has_label(lines: list[Line], *words: str) -> bool:
    return any(_label(line) == list(words) for line in lines if len(line.words) <= len(words) + 1)


def has_title(lines: list[Line]) -> bool:
    return any(map(_is_title, lines))


def resembles_job_shop(header: Line, rows: list[Line]) -> bool:
    """Without labels, one of the two matrices must list every machine once in each row."""
    jobs, machines = header.whole(0), header.whole(1)
    return (
        len(header.words) in (2, 6)
        and len(rows) == 2 * jobs
        and _are_orders(rows[:jobs], machines) != _are_orders(rows[jobs:], machines)
    )


def read_job_shop(lines: list[Line], options: ReadOptions) -> Instance:
    """A row of durations per job, then a row of machines per job; or the machines first."""
    name, header, rows = _chosen(lines, options)
    jobs, machines = read_sizes(header, rectangular=True)
    require_rows(header, rows, 2 * jobs, "lists of times and machines")
    times, orders = rows[:jobs], rows[jobs:]
    if _machines_come_first(lines, times, orders):
        times, orders = orders, times
    routes = [
        list(zip(order.exactly(machines, "machines"), row.durations(machines), strict=True))
        for row, order in zip(times, orders, strict=True)
    ]
    places = [f"line {row.number}" for row in orders]
    instance = replace(numbered_job_shop(routes, machines, places), name=name)
    if has_label(lines, "times"):
        return instance
    return noted(instance, "Each job's durations are taken to be in the order of its steps.")


def write_job_shop(instance: Instance) -> str:
    data = exact_data(instance)
    if any(len(route) != instance.n_machines for route in data.routes):
        raise UnsupportedError("it needs as many steps in every job as there are machines")
    orders = [[machine + 1 for machine, _ in route] for route in data.routes]
    sizes = (instance.n_jobs, instance.n_machines, 0, 0, 0, 0)
    return join_lines([_JOB_SHOP_TITLE, sizes, "Times", *data.durations, "Machines", *orders])


def resembles_flow_shop(header: Line, rows: list[Line]) -> bool:
    """With a seed and two bounds after the sizes, or under its label and not square."""
    jobs, machines = header.whole(0), header.whole(1)
    if has_label(rows[:1], "processing", "times"):
        return (len(header.words) == 5 or jobs != machines) and _is_matrix(rows[1:], machines, jobs)
    return len(header.words) == 5 and _is_matrix(rows, machines, jobs)


def resembles_rows_of_machines(header: Line, rows: list[Line]) -> bool:
    return len(header.words) == 2 and _is_bare_matrix(rows, header.whole(1), header.whole(0))


def resembles_rows_of_jobs(header: Line, rows: list[Line]) -> bool:
    return len(header.words) == 2 and _is_bare_matrix(rows, header.whole(0), header.whole(1))


def read_flow_shop(lines: list[Line], options: ReadOptions) -> Instance:
    """A row of durations per machine."""
    name, header, rows = _chosen(lines, options)
    jobs, machines = read_sizes(header, rectangular=True)
    require_rows(header, rows, machines, "machines")
    return Instance.flow_shop(zip(*(row.durations(jobs) for row in rows), strict=True), name=name)


def write_flow_shop(instance: Instance) -> str:
    instance = as_flow_shop(instance)
    rows = zip(*exact_data(instance).durations, strict=True)
    sizes = (instance.n_jobs, instance.n_machines, 0, 0, 0)
    return join_lines([_FLOW_SHOP_TITLE, sizes, "processing times :", *rows])


def read_rows_of_jobs(lines: list[Line], options: ReadOptions) -> Instance:
    """The flow shop's matrix transposed, as it also circulates."""
    header, rows = sizes_and_rows(lines)
    jobs, machines = read_sizes(header, rectangular=True)
    header.exactly(2, "numbers (jobs and machines)")
    require_rows(header, rows, jobs, "jobs")
    return Instance.flow_shop([row.durations(machines) for row in rows])


def write_rows_of_jobs(instance: Instance) -> str:
    instance = as_flow_shop(instance)
    return join_lines([(instance.n_jobs, instance.n_machines), *exact_data(instance).durations])


def _is_matrix(rows: list[Line], height: int, width: int) -> bool:
    return len(rows) == height > 0 and have_width(rows, width)


def _is_bare_matrix(rows: list[Line], height: int, width: int) -> bool:
    """Where machine 0 stands in its place, the rows are more likely (machine, duration) pairs."""
    return _is_matrix(rows, height, width) and all("0" not in row.words[::2] for row in rows)


def _are_orders(rows: list[Line], machines: int) -> bool:
    if any(len(row.words) != machines for row in rows):
        return False
    orders = {tuple(sorted(map(row.whole, range(machines)))) for row in rows}
    return any(orders == {tuple(range(first, first + machines))} for first in (0, 1))


def _machines_come_first(lines: list[Line], upper: list[Line], lower: list[Line]) -> bool:
    labels = [label for line in lines if (label := _label(line)) in (["times"], ["machines"])]
    if labels[:2] in ([["times"], ["machines"]], [["machines"], ["times"]]):
        return labels[0] == ["machines"]
    machines = len(upper[0].words)
    return _are_orders(upper, machines) and not _are_orders(lower, machines)


def _chosen(lines: list[Line], options: ReadOptions) -> tuple[str | None, Line, list[Line]]:
    """The position of the selected instance among several, its sizes and its rows of numbers."""
    starts = [index for index, line in enumerate(lines) if _is_title(line)]
    parts = pairwise([*(starts or [0]), len(lines)])
    members = {str(position): slice(*part) for position, part in enumerate(parts, start=1)}
    position, part = choose(members, options.select, "instance", "--select")
    header, rows = sizes_and_rows([line for line in lines[part] if not line.is_prose])
    return position if len(members) > 1 else None, header, rows


def _is_title(line: Line) -> bool:
    return _label(line)[1:3] == ["of", "jobs"]


def _label(line: Line) -> list[str]:
    return list(filter(None, (word.lower().strip(":,") for word in line.words[:3])))
