"""The flexible job shop's layout (.fjs), in which each step lists the machines that can do it."""

from collections.abc import Sequence
from itertools import accumulate, chain, pairwise

from shoplab.instances.exact_data import Step, exact_data, noted
from shoplab.instances.layouts.lines import (
    Line,
    join_lines,
    most,
    read_sizes,
    require_rows,
    rewrapped,
    sizes_and_rows,
)
from shoplab.instances.layouts.setups import diagonal_warnings, read_matrices
from shoplab.instances.layouts.standard import machine_numbers
from shoplab.instances.numerals import write_numeral
from shoplab.instances.options import ReadOptions
from shoplab.models.instance import Instance, Options
from shoplab.models.support.exact_numbers import Exact

_LONGEST_COUNT = 7  # digits; a longer number counts neither steps nor machines


def resembles_flexible(header: Line, rows: list[Line]) -> bool:
    jobs = header.whole(0)
    if len(header.words) not in (2, 3) or not jobs:
        return False
    return (bool(rows) and most(rows[:jobs], _is_one_job)) or _unwrapped(rows, jobs) is not None


def read_flexible(lines: list[Line], options: ReadOptions) -> Instance:
    """`jobs machines`, then per job its number of steps, and per step its number of options and
    that many (machine, duration) pairs. One matrix of setups per machine may follow."""
    header, rows = sizes_and_rows(lines)
    jobs, machines = read_sizes(header, rectangular=False)
    if len(header.words) != 3:  # the third is the mean number of options
        header.exactly(2, "numbers (jobs and machines)")
    if len(rows) > jobs and not all(map(_is_one_job, rows[:jobs])):
        rows = _unwrapped(rows, jobs) or rows
    rows, below = rows[:jobs], rows[jobs:]
    require_rows(header, rows, jobs, "jobs")
    pairs = [_steps(row) for row in rows]
    used = [[machine for step in steps for machine, _ in step] for steps in pairs]
    names = machine_numbers(used, machines, [f"line {row.number}" for row in rows], usual_first=1)
    routes = [[_shortest(step, names[0]) for step in steps] for steps in pairs]
    setups = _setups(header, rows, below, routes, machines) if below else Options()
    instance = Instance.job_shop(routes, **setups | Options(machine_names=names))
    if below:
        instance = noted(instance, *diagonal_warnings(setups["setups"]))
    if sum(map(len, chain.from_iterable(routes))) < sum(map(len, used)):
        return noted(instance, "Where a step lists a machine twice, the shorter duration counts.")
    return instance


def write_flexible(instance: Instance) -> str:
    routes = exact_data(instance).options
    rows: list[list[Exact]] = [[len(route)] for route in routes]
    for row, route in zip(rows, routes, strict=True):
        for step in route:
            row.append(len(step))
            row.extend(chain.from_iterable((machine + 1, time) for machine, time in step.items()))
    flexibility = sum(map(len, chain.from_iterable(routes))) / instance.n_operations
    return join_lines([f"{instance.n_jobs} {instance.n_machines} {flexibility:.3g}", *rows])


def _end_of_job(words: Sequence[str], start: int) -> int | None:
    """Where the job that begins at `start` ends, by its own counts; None if it does not."""

    def count(position: int) -> int:
        word = words[position] if position < len(words) else ""
        return int(word) if word.isdecimal() and len(word) <= _LONGEST_COUNT else 0

    position = start + 1
    for _ in range(count(start)):
        if not count(position):
            return None
        position += 1 + 2 * count(position)
    return position if start + 1 < position <= len(words) else None


def _is_one_job(row: Line) -> bool:
    return _end_of_job(row.words, 0) == len(row.words)


def _unwrapped(rows: list[Line], jobs: int) -> list[Line] | None:
    """One row per job, from jobs that each run over several lines."""
    words = [word for row in rows for word in row.words]
    line_ends = set(accumulate(len(row.words) for row in rows))
    ends = [0]
    while len(ends) <= jobs and (end := _end_of_job(words, ends[-1])) and end in line_ends:
        ends.append(end)
    return rewrapped(rows, ends) if len(ends) > jobs and ends[-1] == len(words) else None


def _steps(row: Line) -> list[list[tuple[Exact, Exact]]]:
    values, position, steps = row.values(), 1, []
    count = _count(row, values[0], "the number of steps")
    for step in range(1, count + 1):
        if position == len(values):
            raise row.error(f"expected {count} steps, found {step - 1}")
        machines = _count(row, values[position], f"the number of machines of step {step}")
        numbers = values[position + 1 : (position := position + 1 + 2 * machines)]
        if position > len(values):
            raise row.error(f"the row ends within the {machines} machines of step {step}")
        row.refuse_negative(numbers[1::2])
        steps.append(list(zip(numbers[0::2], numbers[1::2], strict=True)))
    if position < len(values):
        raise row.error(f"more numbers follow the job's {count} steps")
    return steps


def _count(row: Line, value: Exact, what: str) -> int:
    if not isinstance(value, int) or value < 1:
        raise row.error(f"{what} is {write_numeral(value)}; expected a whole number, 1 or more")
    return value


def _shortest(pairs: list[tuple[Exact, Exact]], first_machine: int) -> Step:
    step: Step = {}
    for number, duration in pairs:
        machine = int(number) - first_machine
        step[machine] = min(duration, step.get(machine, duration))
    return step


def _setups(
    header: Line, rows: list[Line], below: list[Line], routes: list[list[Step]], machines: int
) -> Options:
    """Each operation is its own family, with a row and a column in every machine's matrix."""
    first = list(accumulate(map(len, routes), initial=0))
    if len(below) != machines * first[-1] or len(below[0].words) != first[-1]:
        require_rows(header, rows + below, len(rows), "jobs")
    families = [list(range(*span)) for span in pairwise(first)]
    return Options(families=families, setups=read_matrices(below, first[-1]))
