"""The two layouts in which Vallada, Ruiz and Minella's flow shops with due dates circulate."""

from shoplab.instances.cautions import warning
from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.layouts.lines import (
    Line,
    have_width,
    join_lines,
    read_sizes,
    require_rows,
    sizes_and_rows,
    without_prose,
)
from shoplab.instances.layouts.standard import read_flow_shop, write_standard
from shoplab.instances.numerals import write_numeral
from shoplab.instances.options import ReadOptions
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.support.exact_numbers import Exact

_UNUSED = -1


def resembles_due_dates_first(header: Line, rows: list[Line]) -> bool:
    jobs, machines = header.whole(0), header.whole(1)
    return (
        len(header.words) == 2
        and 1 < len(rows) <= jobs + 1
        and len(rows[0].words) == jobs
        and (jobs != machines or len(rows) > jobs)  # or it is a square matrix
        and have_width(rows[1:], machines)
    )


def read_due_dates_first(lines: list[Line], options: ReadOptions) -> Instance:
    """`jobs`, `machines`, a row of due dates, then a row of durations per job."""
    header, rows = sizes_and_rows(lines)
    jobs, machines = read_sizes(header, rectangular=True)
    header.exactly(2, "numbers (jobs and machines)")
    require_rows(header, rows[1:], jobs, "jobs")
    due = rows[0].exactly(jobs, "due dates")
    return Instance.flow_shop([row.durations(machines) for row in rows[1:]], due=due)


def write_due_dates_first(instance: Instance) -> str:
    instance = as_flow_shop(instance)
    sizes = [instance.n_jobs], [instance.n_machines]
    return join_lines([*sizes, every_due_date(instance), *exact_data(instance).durations])


def resembles_vallada(header: Line, rows: list[Line]) -> bool:
    """Another word, such as Setups, may head other numbers: it counts only above unused fields."""
    label = _label(rows)
    if len(header.words) != 2 or label is None:
        return False
    return "due" in rows[label].words[0].lower() or rows[label + 1].words[0] == str(_UNUSED)


def read_vallada(lines: list[Line], options: ReadOptions) -> Instance:
    """The standard layout, one word, then four fields per job: the second is its due date, and
    the fourth its weight. -1 means none."""
    lines = without_prose(lines)
    label = _label(lines)
    if label is None:
        raise InputError("has no word, such as Reldue, between the routes and the due dates")
    shop = read_flow_shop(lines[:label], options)
    fields = [(line, value) for line in lines[label + 1 :] for value in line.values()]
    if len(fields) != 4 * shop.n_jobs:
        raise lines[label].error(
            f"expected four numbers for each of {shop.n_jobs} jobs below, found {len(fields)}"
        )
    _refuse_other_fields(fields)
    dates, weights = ([value for _, value in fields[start::4]] for start in (1, 3))
    # Tight instances have negative due dates, and -1 may be one of those.
    none = _UNUSED if min(dates) == _UNUSED else None
    due = [None if date == none else date for date in dates]
    no_weight = _UNUSED if any(weights) else 0
    weights = [1 if weight == no_weight else weight for weight in weights]
    instance = shop.with_due_dates(due, weights)
    if set(due) == {None}:
        return instance.with_objective(Objective.MAKESPAN)
    return noted(instance, *[warning("A due date of -1 is read as none.")] * (None in due))


def write_vallada(instance: Instance) -> str:
    weights = exact_data(instance).weights
    weighted = set(weights) != {1}
    fields = [
        (_UNUSED, due, _UNUSED, weight if weighted else _UNUSED)
        for due, weight in zip(every_due_date(instance), weights, strict=True)
    ]
    return write_standard(as_flow_shop(instance)) + join_lines(["Reldue", *fields])


def single_durations(instance: Instance) -> list[Exact]:
    if instance.n_machines > 1 or instance.n_operations > instance.n_jobs:
        raise UnsupportedError("it is for one machine and one operation per job")
    return [row[0] for row in exact_data(instance).durations]


def every_due_date(instance: Instance) -> list[Exact]:
    dates = [date for date in exact_data(instance).due if date is not None]
    if len(dates) < instance.n_jobs:
        job = instance.job_names[instance.due.index(None)]
        raise UnsupportedError(f"it needs a due date for every job, and job {job!r} has none")
    return dates


def _label(lines: list[Line]) -> int | None:
    labels = (index for index, line in enumerate(lines) if len(line.words) == 1 and line.is_prose)
    return next(labels, None)


def _refuse_other_fields(fields: list[tuple[Line, Exact]]) -> None:
    for position, (line, value) in enumerate(fields):
        if position % 2 == 0 and value not in (_UNUSED, 0):
            raise UnsupportedError(
                f"line {line.number}: the {'third' if position % 4 else 'first'} of a job's four "
                f"fields is {write_numeral(value)}. Only the second (the due date) and the fourth "
                "(the weight) have a known meaning; write -1 in the others to leave them out"
            )
