"""Tells the shape of another program's JSON, and reads the instance in it."""

from typing import Any

from shoplab.instances.exact_data import noted
from shoplab.instances.json_text import expect
from shoplab.instances.layouts.other_json import shapes
from shoplab.instances.layouts.other_json.jobs import DATES, Job, instance_of, label
from shoplab.instances.layouts.other_json.keys import Keys
from shoplab.instances.options import ReadOptions, choose
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, Options
from shoplab.models.names import Name

_DOCUMENT = "the document"
_COMMON = ("name", "jobs", "job_count", "machine_count", "machine", "objective")


def read_other_json(document: Any, options: ReadOptions) -> Instance:
    keys = Keys(options)
    name, document = _chosen(document, options, keys)
    if isinstance(document, list):
        is_flat = keys.has(document[0], "job") and _is_one_step(document[0], keys)
        document = {"operations" if is_flat else "jobs": document}
    is_matrices = isinstance(keys.value(document, "duration"), list)
    is_list = isinstance(keys.value(document, "steps"), list)
    roles = ("duration", *DATES) if is_matrices else ("steps", "precedences") if is_list else ()
    values = keys.read(document, _DOCUMENT, *_COMMON, *roles, descriptive=("family",))
    if is_matrices:
        shape, jobs = "two matrices", _matrices(values, options)
    elif roles:
        shape, jobs = "a list of operations", _operations(values, keys)
    else:
        given = expect(values.pop("jobs", None), list | dict, "the jobs", "a list")
        shape, jobs = "a list of jobs", shapes.nested_jobs(given, keys)
    _require_count(values, jobs)
    name = values["name"] if isinstance(values.get("name"), str) else name
    objective = expect(values.get("objective"), str | None, "the objective", "text")
    instance = instance_of(
        jobs,
        _machines(values, jobs, keys),
        Options(name=name, objective=objective and objective.lower()),
    )
    return noted(instance, f"Read as JSON with {shape}.", *keys.notes())


def _is_one_step(entry: Any, keys: Keys) -> bool:
    return keys.has(entry, "machine") and not isinstance(keys.value(entry, "duration"), list)


def _is_instance(document: Any, keys: Keys) -> bool:
    lists = (keys.value(document, role) for role in ("jobs", "steps", "duration"))
    return any(isinstance(value, list | dict) for value in lists)


def _has_jobs(entries: list[Any], keys: Keys) -> bool:
    first = entries[0] if entries else None
    if isinstance(first, list):
        return any(isinstance(step, list | dict) for step in first)
    return any(keys.has(first, role) for role in ("steps", "duration", "alternatives"))


def _is_member(document: Any, keys: Keys) -> bool:
    """Of a list of instances, and not of a list of jobs, which have steps and durations too."""
    rows, steps = keys.value(document, "duration"), keys.value(document, "steps")
    return (
        isinstance(keys.value(document, "jobs"), list | dict)
        or (isinstance(rows, list) and any(isinstance(row, list) for row in rows))
        or (isinstance(steps, list) and keys.has(document, "machine"))
    )


def _chosen(document: Any, options: ReadOptions, keys: Keys) -> tuple[str | None, Any]:
    """One instance of a collection, which is an object of them by name, or a list."""
    members = {}
    if isinstance(document, dict) and not _is_instance(document, keys):
        members = document
    elif isinstance(document, list):
        members = {str(position): item for position, item in enumerate(document, start=1)}
    if members and all(_is_member(member, keys) for member in members.values()):
        name, member = choose(members, options.select, "instance", "--select")
        return (name if isinstance(document, dict) else None), member
    options.refuse_unused(("format", "columns", "ignore"), "a file with one instance")
    if _is_instance(document, keys) or (isinstance(document, list) and _has_jobs(document, keys)):
        return None, document
    raise InputError(
        "is JSON, but its layout is not recognised: expected a list of jobs or of operations, or "
        "matrices of durations and machines. Name other keys with --column ROLE=KEY, where ROLE "
        "is jobs, steps, machine or duration"
    )


def _matrices(values: dict[str, Any], options: ReadOptions) -> list[Job]:
    machines = values.get("machine")
    if isinstance(machines, list) and any(isinstance(row, list) for row in machines):
        jobs = shapes.jobs_of_matrices(values)
        del values["machine"]  # these were the routes, and no list of the machines
        return jobs
    rows = expect(values["duration"], list, "the durations", "a list")
    if not any(isinstance(row, list) for row in rows):
        only = [[shapes.ONLY_MACHINE]] * len(rows)
        return shapes.jobs_of_matrices(values | {"duration": [[x] for x in rows], "machine": only})
    if not options.permutation:
        raise InputError(
            "has durations, but no matrix of machines. If it is a flow shop with one row per job, "
            "give --permutation"
        )
    line = list(range(len(expect(rows[0], list, "a row of durations", "a list"))))
    return shapes.jobs_of_matrices(values | {"machine": [line] * len(rows)})


def _operations(values: dict[str, Any], keys: Keys) -> list[Job]:
    operations = expect(values["steps"], list, "the operations", "a list")
    if not operations:
        raise InputError("its list of operations is empty")
    if isinstance(operations[0], list) and "precedences" not in values:
        return shapes.nested_jobs(operations, keys)
    if isinstance(operations[0], dict) and "start" in operations[0]:
        raise InputError("is a schedule, not an instance")
    return shapes.jobs_of_operations(operations, values.get("precedences"), keys)


def _require_count(values: dict[str, Any], jobs: list[Job]) -> None:
    for role in ("jobs", "job_count"):
        stated = values.get(role)
        if isinstance(stated, list) and all(isinstance(name, str | int) for name in stated):
            stated = len(stated)
        if expect(stated, int | None, "the number of jobs", "a whole number") not in (
            None,
            len(jobs),
        ):
            raise InputError(f"states {stated} jobs, but has {len(jobs)} jobs")


def _machines(values: dict[str, Any], jobs: list[Job], keys: Keys) -> list[Name] | int | None:
    stated = values.get("machine", values.get("machine_count"))
    if isinstance(stated, list):
        entries = (
            keys.read(entry, "a machine", "machine", "id")
            if isinstance(entry, dict)
            else {"id": entry}
            for entry in stated
        )
        stated = [
            label(entry.get("machine", entry.get("id")), "a machine's name") for entry in entries
        ]
    expect(stated, list | int | None, "the machines", "their number or a list")
    if not any(shapes.ONLY_MACHINE in step for job in jobs for step in job.steps):
        return stated
    is_one = stated in (None, 1) or (isinstance(stated, list) and len(stated) == 1)
    if not is_one or any(list(step) != [shapes.ONLY_MACHINE] for job in jobs for step in job.steps):
        raise InputError("has several machines, but a job does not say on which it runs")
    return None
