"""The layouts with sequence-dependent setups: one machine (Cicirello) and flow shops (Ruiz)."""

import re

from shoplab.instances.cautions import warning
from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.layouts.due_dates import every_due_date, single_durations
from shoplab.instances.layouts.lines import (
    Line,
    have_width,
    join_lines,
    read_sizes,
    require_rows,
    sizes_and_rows,
)
from shoplab.instances.layouts.standard import read_flow_shop
from shoplab.instances.limits import MAX_NUMBERS, require_at_most
from shoplab.instances.numerals import write_numeral
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.support.exact_numbers import Exact

Matrix = list[list[Exact]]

_LISTS = ("Process Times", "Weights", "Duedates", "Setup Times")
_BEGIN, _END = "Begin Problem Specification", "End Problem Specification"
_BEFORE_THE_FIRST = -1
_MATRIX_LABEL = re.compile(r"SSD|M\d+", re.IGNORECASE)


def has_headed_lists(lines: list[Line]) -> bool:
    return any(_heading(line) == _spelt(_LISTS[0]) for line in lines)


def read_single_machine(lines: list[Line], options: ReadOptions) -> Instance:
    """Headed lists of durations, weights and due dates, then `before after time` lines."""
    *lists, triples = _headed_lists(lines)
    durations, weights, due = ([value for row in rows for value in row.values()] for rows in lists)
    for heading, values in zip(_LISTS[1:], (weights, due), strict=False):
        if len(values) != len(durations):
            raise InputError(f"has {len(durations)} durations, but {len(values)} under {heading}")
    setups = _setups_of_pairs(triples, len(durations))
    return Instance.single_machine(durations, weights=weights, due=due, setups={0: setups})


def write_single_machine(instance: Instance) -> str:
    data, jobs = exact_data(instance), range(instance.n_jobs)
    require_at_most(3 * len(jobs) ** 2, MAX_NUMBERS, "numbers")
    lists = single_durations(instance), data.weights, every_due_date(instance)
    rows: list[str | list[Exact]] = [f"Problem Size: {len(jobs)}", _BEGIN]
    for heading, values in zip(_LISTS, lists, strict=False):
        rows += [f"{heading}:", *([value] for value in values)]
    machine, family = data.routes[0][0][0], [families[0] for families in data.families]
    triples: list[list[Exact]] = [
        [before, after, data.setup(machine, family[before] if before >= 0 else None, family[after])]
        for before in (_BEFORE_THE_FIRST, *jobs)
        for after in jobs
        if before != after
    ]
    return join_lines([*rows, f"{_LISTS[-1]}:", *triples, _END])


def has_matrix_labels(lines: list[Line]) -> bool:
    return any(len(line.words) == 1 and line.words[0].upper() == "SSD" for line in lines)


def resembles_flow_shop(header: Line, rows: list[Line]) -> bool:
    jobs, machines = header.whole(0), header.whole(1)
    return (
        len(header.words) == 2
        and len(rows) > jobs * machines > 0  # all matrices but the last have begun
        and have_width(rows[:jobs], machines)
        and have_width(rows[jobs:], jobs)
        and all(not row.whole(index % jobs) for index, row in enumerate(rows[jobs:]))
    )


def read_flow_shop_setups(lines: list[Line], options: ReadOptions) -> Instance:
    """`jobs machines`, a row of durations per job, then a jobs x jobs matrix per machine.

    In Ruiz's own files the rows are (machine, duration) pairs, and the matrices have labels.
    """
    paired = has_matrix_labels(lines)
    header, rows = sizes_and_rows([line for line in lines if not _is_matrix_label(line)])
    jobs, machines = read_sizes(header, rectangular=True)
    header.exactly(2, "numbers (jobs and machines)")
    require_rows(header, rows, jobs * (1 + machines), "lists of durations and setups")
    if paired:
        shop = read_flow_shop([header, *rows[:jobs]], options)
        if list(shop.machine_names) != sorted(shop.machine_names):
            raise rows[0].error("expected the machines in the order of their numbers")
        durations = exact_data(shop).durations
    else:
        durations = [row.durations(machines) for row in rows[:jobs]]
    matrices = read_matrices(rows[jobs:], jobs)
    return noted(Instance.flow_shop(durations, setups=matrices), *diagonal_warnings(matrices))


def write_flow_shop_setups(instance: Instance) -> str:
    instance = as_flow_shop(instance)
    require_at_most(instance.n_machines * instance.n_jobs**2, MAX_NUMBERS, "numbers")
    data = exact_data(instance)
    matrices = [
        [
            0 if job == other else data.setup(machine, before[machine], after[machine])
            for other, after in enumerate(data.families)
        ]
        for machine in range(instance.n_machines)
        for job, before in enumerate(data.families)
    ]
    return join_lines([[instance.n_jobs], [instance.n_machines], *data.durations, *matrices])


def read_matrices(rows: list[Line], size: int) -> dict[int, Matrix]:
    """The square matrices of machine 0, 1 and so on. A row is the operation that comes before."""
    values = [row.durations(size, "setup") for row in rows]
    return dict(enumerate(values[start : start + size] for start in range(0, len(values), size)))


def diagonal_warnings(matrices: dict[int, Matrix]) -> list[str]:
    """No job follows itself, so some authors keep the first setups there, and others anything."""
    if any(row[job] for matrix in matrices.values() for job, row in enumerate(matrix)):
        return [warning("The setups' diagonals are left out: a first operation needs no setup.")]
    return []


def _is_matrix_label(line: Line) -> bool:
    return len(line.words) == 1 and bool(_MATRIX_LABEL.fullmatch(line.words[0]))


def _spelt(heading: str) -> str:
    return heading.lower().replace(" ", "").rstrip(":")


def _heading(line: Line) -> str | None:
    return _spelt("".join(line.words)) if line.words[0][0].isalpha() else None


def _headed_lists(lines: list[Line]) -> list[list[Line]]:
    """The rows under each of the four headings. What stands above them describes the generator."""
    lists: dict[str, list[Line]] = {}
    known, current = {_spelt(heading): heading for heading in _LISTS}, None
    for line in lines:
        heading = _heading(line)
        if heading in known:
            if known[heading] in lists:
                raise line.error(f"{known[heading]} appears twice")
            current = lists[known[heading]] = []
        elif heading is None and current is not None:
            current.append(line)
        elif heading == _spelt(_END):
            current = None
        elif heading is None or current is not None:
            raise UnsupportedError(
                f"line {line.number}: {' '.join(line.words[:6])!r} belongs to none of the lists "
                f"that are supported: {', '.join(_LISTS)}"
            )
    if missing := [heading for heading in _LISTS if not lists.get(heading)]:
        raise InputError(f"has no list under the heading {missing[0]}")
    return [lists[heading] for heading in _LISTS]


def _setups_of_pairs(rows: list[Line], jobs: int) -> dict[tuple[Exact | None, Exact], Exact]:
    setups: dict[tuple[Exact | None, Exact], Exact] = {}
    for row in rows:
        before, after, time = row.exactly(3, "numbers (the job before, the job after, the setup)")
        for job, first in ((before, _BEFORE_THE_FIRST), (after, 0)):
            if not (isinstance(job, int) and first <= job < jobs):
                raise row.error(f"there is no job {write_numeral(job)}; they are 0 to {jobs - 1}")
        row.refuse_negative([time], "setup")
        pair = (None if before == _BEFORE_THE_FIRST else before, after)
        if before != after and setups.setdefault(pair, time) != time:
            raise row.error(f"the setup from job {before} to job {after} appears twice")
    if len(setups) < jobs * jobs:
        raise rows[-1].error(
            f"the setups end after {len(setups):,} of {jobs * jobs:,} pairs; is the file cut off?"
        )
    return setups
