"""What a PyJobShop problem may hold that an `Instance` cannot."""

from collections.abc import Iterator
from dataclasses import fields

from pyjobshop import MAX_VALUE, Machine, ProblemData

from shoplab.models.errors import UnsupportedError

_CONSTRAINTS = ("end_before_start", "setup_times", "same_sequence")


def unsupported(what: str) -> UnsupportedError:
    return UnsupportedError(f"shoplab cannot express this PyJobShop problem: {what}")


def require_supported_parts(data: ProblemData) -> None:
    """Refuse the first part that has no counterpart, whatever the rest of the problem is."""
    for what in _unsupported_parts(data):
        raise unsupported(what)


def _unsupported_parts(data: ProblemData) -> Iterator[str]:
    for kind in fields(data.constraints):
        if kind.name not in _CONSTRAINTS and getattr(data.constraints, kind.name):
            yield f"it has {kind.name} constraints"
    for index, job in enumerate(data.jobs):
        if job.deadline < MAX_VALUE:
            yield f"job {index} has a deadline"
    for index, task in enumerate(data.tasks):
        if task.optional:
            yield f"task {index} is optional"
        if min(task.latest_start, task.latest_end) < MAX_VALUE:
            yield f"task {index} has a latest_start or a latest_end"
        if task.earliest_end > task.earliest_start:
            yield f"task {index} has an earliest_end"
    for mode in data.modes:
        if len(mode.resources) != 1:
            yield f"a mode of task {mode.task} needs {len(mode.resources)} resources, not one"
        if not isinstance(resource := data.resources[mode.resources[0]], Machine):
            yield f"task {mode.task} needs a {type(resource).__name__} resource"
        elif resource.no_idle:
            yield f"machine {mode.resources[0]} has no_idle"
        if not mode.duration:
            yield (
                f"a mode of task {mode.task} has duration 0, "
                "which waits for its machine there and holds no machine here"
            )
    for before, after, delay in data.constraints.end_before_start:
        if delay < 0:
            yield f"the delay from task {before} to task {after} is negative"
    for machine, _, _, duration in data.constraints.setup_times:
        if duration and data.resources[machine].breaks:
            yield (
                f"machine {machine} has both setup times and breaks; "
                "a setup may run during a break there, and may not here"
            )
