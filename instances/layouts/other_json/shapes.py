"""The three shapes: two matrices, jobs that hold their steps, and one list of operations."""

from collections import defaultdict
from typing import Any

from shoplab.instances.json_text import expect
from shoplab.instances.layouts.other_json.chains import jobs_of_chains
from shoplab.instances.layouts.other_json.jobs import (
    DATES,
    Job,
    Step,
    add_options,
    label,
    number,
    step_of,
)
from shoplab.instances.layouts.other_json.keys import Keys
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.names import Name

ONLY_MACHINE = "machine"  # for jobs that name none
_OF_A_STEP = ("step", "machine", "duration", "alternatives")


def jobs_of_matrices(values: dict[str, Any]) -> list[Job]:
    """One row of durations and one of machines per job, as job_shop_lib writes them."""
    durations = expect(values["duration"], list, "the durations", "a list with one row per job")
    for role in ("machine", *DATES):
        rows = values.get(role)
        if rows is not None and len(expect(rows, list, f"the {role}s", "a list")) != len(durations):
            raise InputError(
                f"has durations for {len(durations)} jobs, but {role}s for {len(rows)}"
            )
    jobs = [Job(index) for index in range(len(durations))]
    for index, (job, times, machines) in enumerate(
        zip(jobs, durations, values["machine"], strict=True)
    ):
        place = f"job {index}"
        sizes = [len(expect(row, list, f"a row of {place}", "a list")) for row in (times, machines)]
        if sizes[0] != sizes[1]:
            raise InputError(f"{place} has {sizes[0]} durations and {sizes[1]} machines")
        job.steps = [step_of(*pair, place) for pair in zip(machines, times, strict=True)]
        dates = {
            role: _of_job(values[role][index], role, place) for role in DATES if values.get(role)
        }
        job.take_dates(dates, place)
    return jobs


def nested_jobs(given: Any, keys: Keys) -> list[Job]:
    """A list of jobs, or an object of them by name. A job is its steps, or an object with them."""
    jobs: list[Job] = []
    pairs: list[Any] = []
    for name, entry in given.items() if isinstance(given, dict) else enumerate(given):
        place, job, steps = f"jobs[{name!r}]", Job(name), entry
        if not isinstance(entry, list):
            values = keys.read(entry, place, "job", "id", "steps", *_OF_A_STEP[1:], *DATES)
            job.name = label(values.get("job", values.get("id", name)), f"the name of {place}")
            job.take_dates(values, place)
            steps = values.get("steps")
            if own := values.keys() & _OF_A_STEP:
                if steps is not None:
                    raise InputError(f"{place} has steps, and a {min(own)} of its own too")
                job.steps = _own_steps(values, keys, place)
        if not job.steps:
            steps = expect(steps, list, f"the operations of {place}", "a list")
            job.steps = _listed_steps(steps, keys, place, pairs)
        jobs.append(job)
    _refuse_reversed(pairs)
    return jobs


def jobs_of_operations(operations: list[Any], precedences: Any, keys: Keys) -> list[Job]:
    """One entry per operation and machine. Either each names its job, or precedences link them."""
    jobs: dict[Name, Job] = {}
    steps: defaultdict[Name, dict[Name, Step]] = defaultdict(dict)
    is_linked = precedences is not None
    has_steps = is_linked or any(keys.has(entry, "step") for entry in operations)
    roles = _OF_A_STEP if is_linked else ("job", *DATES, *_OF_A_STEP)
    for index, entry in enumerate(operations):
        place = f"operations[{index}]"
        values = keys.read(entry, place, *roles)
        name = 0 if is_linked else label(values.get("job"), f"{place}: the job")
        jobs.setdefault(name, Job(name)).take_dates(values, place)
        step = label(values.get("step"), f"{place}: the step") if has_steps else index
        add_options(steps[name].setdefault(step, {}), _step(values, keys, place, []), place)
    if is_linked:
        return jobs_of_chains(steps[0], precedences, keys)
    for name, job in jobs.items():
        job.steps = _in_order(steps[name])
    return _in_order(jobs)


def _in_order(items: dict[Name, Any]) -> list[Any]:
    """By their numbers; named ones as they first appear."""
    if all(isinstance(key, int) or key.isdecimal() for key in items):
        return [items[key] for key in sorted(items, key=lambda key: number(key, "a number"))]
    return list(items.values())


def _of_job(given: Any, role: str, place: str) -> Any:
    """job_shop_lib dates each operation. Only a job's first release and last due date are read."""
    if not isinstance(given, list):
        return given
    dates = [None if date is None else number(date, f"{place}: a {role}") for date in given]
    own = dates[0 if role == "release" else -1] if dates else None
    if role == "release":
        is_implied = all((date or 0) <= (own or 0) for date in dates)
    else:
        is_implied = all(date is None for date in dates[:-1])
    if not is_implied:
        raise UnsupportedError(
            f"{place}: a {role} for each operation is not supported, only one per job"
        )
    return own


def _own_steps(values: dict[str, Any], keys: Keys, place: str) -> list[Step]:
    """Two lists are a route. One duration is one step, by default on the only machine."""
    machines, durations = values.get("machine"), values.get("duration")
    if isinstance(durations, list):
        if not isinstance(machines, list) or len(machines) != len(durations):
            raise InputError(f"{place} has {len(durations)} durations; expected as many machines")
        return [step_of(*pair, place) for pair in zip(machines, durations, strict=True)]
    if values.keys().isdisjoint({"machine", "alternatives"}) and not isinstance(durations, dict):
        return [step_of(ONLY_MACHINE, durations, place)]
    return [_step(values, keys, place, [])]


def _listed_steps(entries: list[Any], keys: Keys, place: str, pairs: list[Any]) -> list[Step]:
    steps: list[Step] = []
    numbers: list[Any] = []
    for index, entry in enumerate(entries):
        where = f"{place}, step {index}"
        values = {"alternatives": entry if _is_choice(entry) else [entry]}
        if isinstance(entry, dict):
            values = keys.read(entry, where, *_OF_A_STEP)
        steps.append(_step(values, keys, where, pairs))
        numbers.append(values.get("step"))
    if all(type(step) is int for step in numbers) and numbers != sorted(set(numbers)):
        raise InputError(
            f"{place}: the steps' numbers do not rise. If the list is in the right order, leave "
            "their key out with --ignore"
        )
    return steps


def _is_choice(entry: Any) -> bool:
    return isinstance(entry, list) and bool(entry) and isinstance(entry[0], list | dict)


def _step(values: dict[str, Any], keys: Keys, place: str, pairs: list[Any]) -> Step:
    """Bare pairs are collected in `pairs`, since only all of them together show their order."""
    machines, duration = values.get("machine"), values.get("duration")
    choices = machines if _is_choice(machines) else values.get("alternatives")
    if not isinstance(choices, list):  # FJSPLib numbers each entry's "option"
        return step_of(machines, duration, place)
    step = {} if machines in (None, choices) else step_of(machines, duration, place)
    for choice in choices:
        if isinstance(choice, dict):
            option = keys.read(choice, place, "machine", "duration")
            pair = [option.get("machine"), option.get("duration", duration)]
        elif isinstance(choice, list) and len(choice) == 2:
            pairs.append(pair := choice)
        elif duration is not None:
            pair = [choice, duration]
        else:
            raise InputError(f"{place}: expected [machine, duration], or an object with both")
        add_options(step, step_of(pair[0], pair[1], place), place)
    return step


def _refuse_reversed(pairs: list[Any]) -> None:
    """Machines' numbers leave few gaps and often include 0. Durations do neither."""
    firsts, seconds = ({pair[side] for pair in pairs if type(pair[side]) is int} for side in (0, 1))
    if firsts and (max(firsts) > 2 * len(firsts) or 0 in seconds - firsts):
        raise InputError(
            "its steps are bare pairs whose first numbers do not look like machines; expected "
            '[machine, duration], or {"machine": ..., "duration": ...}'
        )
