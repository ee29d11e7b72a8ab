"""Reads a job order or machine sequences from plain text or JSON."""

import re
from typing import Any

from shoplab.instances.limits import MAX_NUMBERS, require_at_most
from shoplab.instances.schedules.sequences import Listing, positions
from shoplab.instances.tables.cells.steps import step_number
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.routes import Name

_ORDER_LABEL = re.compile(r"(job[ _]?)?(order|sequence)|permutation|jobs?", re.IGNORECASE)
_SEPARATOR = re.compile(r"[,;\t]")
_FORMS = "one job order (on one line, or one job per line), or one line of jobs per machine"


def text_listing(text: str, instance: Instance) -> Listing | None:
    """None if the text does not begin with a job."""
    names = set(map(str, instance.job_names))
    lines = [line.strip() for line in text.rstrip().split("\n")]
    lines = [line for line in lines if line in names or not line.startswith(("# ", "//"))]
    if lines and _ORDER_LABEL.fullmatch(lines[0]) and lines[0] not in names:
        del lines[0]  # the heading of a single column
    require_at_most(sum(map(text.count, " ,;\t\n")), MAX_NUMBERS, "jobs")
    filled = [line for line in lines if line]
    labels = None
    if filled and all(":" in line for line in filled) and not _begins_with_job(filled[0], names):
        labels = [line.partition(":")[0].strip() for line in filled]
        lines = [line.partition(":")[2] for line in filled]
    rows = [_jobs(line, names) for line in lines]
    first = next((row[0] for row in rows if row), "")
    if first not in names and step_number(first) is None:
        return None
    if labels is None:
        return _unlabelled(rows, instance)
    if len(labels) == 1 and _ORDER_LABEL.fullmatch(labels[0]):
        return Listing(rows)
    return Listing(rows, _machines(labels, instance))


def json_listing(document: Any, instance: Instance) -> Listing | None:
    """From a list of jobs, a list of such lists, or either under "order" or "sequences"."""
    if isinstance(document, dict) and "operations" not in document:
        document = document.get("order", document.get("sequences"))
        if isinstance(document, dict):
            rows = list(map(_json_jobs, document.values()))
            return Listing(rows, _machines(list(document), instance), typed=True)
    if not isinstance(document, list) or not document or isinstance(document[0], dict):
        return None
    if not isinstance(document[0], list):
        return Listing([_json_jobs(document)], typed=True)
    if len(document) != instance.n_machines:
        raise InputError(f"has {len(document)} sequences for {instance.n_machines} machines")
    return Listing(list(map(_json_jobs, document)), range(len(document)), typed=True)


def _json_jobs(row: Any) -> list[Name]:
    if not isinstance(row, list) or any(type(job) not in (str, int) for job in row):
        raise InputError("a sequence must be a list of jobs, each a name or a position")
    return row


def _jobs(line: str, names: set[str]) -> list[str]:
    """A name may hold spaces if the line has other separators, or that job alone."""
    if (line := line.strip()) in names:
        return [line]
    parts = [part.strip() for part in _SEPARATOR.split(line.strip("[]()"))]
    return [job for part in parts for job in ([part] if part in names else part.split())]


def _begins_with_job(line: str, names: set[str]) -> bool:
    return not names.isdisjoint(_jobs(line, names)[:1])


def _unlabelled(rows: list[list[str]], instance: Instance) -> Listing:
    filled = [row for row in rows if row]
    if len(filled) == 1:
        return Listing(filled)
    plant, count = instance.plant, instance.n_machines
    used = sorted(set(plant.option_machine[plant.option_duration > 0].tolist()))
    column = len(filled) == sum(map(len, filled))
    # One job on each machine looks like a column of jobs. Only with alternatives does it matter.
    chooses = len(plant.option_machine) > instance.n_operations == instance.n_jobs
    if column and len(filled) <= instance.n_jobs and not (chooses and len(rows) == count):
        return Listing([[job for (job,) in filled]])
    if len(filled) == count:
        return Listing(filled, range(count))
    if len(filled) == len(used):
        return Listing(filled, used)
    if len(rows) <= count and (
        len(filled) < len(rows) or len(plant.option_machine) > len(plant.job)
    ):
        return Listing(
            rows, range(len(rows))
        )  # an idle machine has an empty line, or none at the end
    raise InputError(f"has {len(filled)} lines of jobs for {count} machines; expected {_FORMS}")


def _machines(labels: list[str], instance: Instance) -> list[int]:
    plant = instance.plant
    only = plant.option_first[:-1][plant.option_first[1:] - plant.option_first[:-1] == 1]
    needed = set(plant.option_machine[only[plant.option_duration[only] > 0]].tolist())
    if len(set(labels)) == instance.n_machines:
        needed = set(range(instance.n_machines))
    position = positions(labels, instance.machine_names, needed, "machine")
    return [position[label] for label in labels]
