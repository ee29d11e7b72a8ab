"""The OR-Library's two layouts: named job shops between prose, and weighted tardiness."""

from dataclasses import replace
from itertools import pairwise, takewhile

from shoplab.instances.exact_data import exact_data
from shoplab.instances.layouts.due_dates import every_due_date, single_durations
from shoplab.instances.layouts.lines import Line, join_lines, without_prose
from shoplab.instances.layouts.standard import read_standard, write_standard
from shoplab.instances.options import ReadOptions, choose
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.support.arguments import require_whole

_INSTANCES_PER_FILE = 125
_LONGEST_SIZES = 3  # a first line with more numbers is data
_RULE = " " + "+" * 29


def is_title(line: Line) -> bool:
    return len(line.words) == 2 and line.words[0].lower() == "instance"


def read_collection(lines: list[Line], options: ReadOptions) -> Instance:
    starts = [index for index, line in enumerate(lines) if is_title(line)]
    if not starts:
        raise InputError("has no line `instance NAME`, with which a collection's members begin")
    members: dict[str, slice] = {}
    for start, end in pairwise([*starts, len(lines)]):
        name = lines[start].words[1]
        if name in members:
            raise lines[start].error(f"a second instance is named {name!r}")
        members[name] = slice(start + 1, end)
    name, part = choose(members, options.select, "instance", "--select")
    body = takewhile(lambda line: not line.words[0].startswith("++"), without_prose(lines[part]))
    return replace(read_standard(list(body), options), name=name)


def write_collection(instance: Instance) -> str:
    name = "-".join((instance.name or "").replace("#", " ").replace(";", " ").split()) or "unnamed"
    return join_lines([_RULE, f" instance {name}", _RULE]) + write_standard(instance)


def resembles_weighted_tardiness(header: Line, rows: list[Line]) -> bool:
    return len(header.words) > _LONGEST_SIZES and bool(_jobs_in_full_file([header, *rows]))


def _jobs_in_full_file(lines: list[Line]) -> int | None:
    """The files have no header, but each has 125 instances of three numbers per job."""
    jobs, rest = divmod(sum(len(line.words) for line in lines), 3 * _INSTANCES_PER_FILE)
    return None if rest else jobs


def read_weighted_tardiness(lines: list[Line], options: ReadOptions) -> Instance:
    lines = without_prose(lines)
    values = [value for line in lines for value in line.values()]
    if options.jobs is not None:
        jobs: int | None = require_whole("jobs", options.jobs, 1)
    elif len(lines) == 3 and len({len(line.words) for line in lines}) == 1:
        jobs = len(values) // 3
    else:
        jobs = _jobs_in_full_file(lines)
    if jobs is None:
        raise InputError(
            f"its {len(values)} numbers are neither three rows nor 125 instances; "
            "say with --jobs how many jobs an instance has"
        )
    if len(values) % (3 * jobs):
        raise InputError(f"its {len(values)} numbers make no whole instances of {jobs} jobs")
    starts = {str(index + 1): at for index, at in enumerate(range(0, len(values), 3 * jobs))}
    position, start = choose(starts, options.select, "instance", "--select")
    durations, weights, due = (values[start + row * jobs :][:jobs] for row in range(3))
    name = position if len(starts) > 1 else None
    return Instance.single_machine(durations, weights=weights, due=due, name=name)


def write_weighted_tardiness(instance: Instance) -> str:
    weights = exact_data(instance).weights
    return join_lines([single_durations(instance), weights, every_due_date(instance)])
