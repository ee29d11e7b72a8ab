"""Jobs as each shape of JSON yields them, and the instance that they make."""

from dataclasses import dataclass, field
from typing import Any

from shoplab.instances.json_text import expect
from shoplab.instances.layouts.standard import machine_numbers
from shoplab.instances.limits import require_at_most
from shoplab.instances.numerals import read_float, read_numeral
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance, Options
from shoplab.models.limits import MAX_MACHINES
from shoplab.models.names import Name
from shoplab.models.support.exact_numbers import is_missing

DATES = ("due", "release", "weight")

Step = dict[Name, Any]  # the duration on each machine, as the file names it


@dataclass
class Job:
    name: Name
    steps: list[Step] = field(default_factory=list)
    dates: dict[str, Any] = field(default_factory=dict)  # by the roles in DATES
    after: list[Name] = field(default_factory=list)

    def take_dates(self, values: dict[str, Any], place: str) -> None:
        for role in DATES:
            if not is_missing(values.get(role)):
                value = number(values[role], f"{place}: the {role}")
                if self.dates.setdefault(role, value) != value:
                    raise InputError(f"{place}: job {self.name!r} has two values for its {role}")


def number(value: Any, place: str) -> Any:
    if isinstance(value, str) and (spelt := read_numeral(value)) is not None and "," not in value:
        return spelt
    expect(value, int | float, place, "a number")
    exact = read_float(value) if isinstance(value, float) else value
    return value if exact is None else exact


def label(value: Any, place: str) -> Name:
    return expect(value, str | int, place, "a name or a whole number")


def step_of(machines: Any, durations: Any, place: str) -> Step:
    """One machine; several, with one duration or one each; or an object of durations by machine."""
    if isinstance(machines, dict) and durations is None:
        machines, durations = None, machines
    if isinstance(durations, dict) and machines in (None, list(durations)):
        machines = [int(key) if key.isdecimal() and len(key) < 10 else key for key in durations]
        durations = list(durations.values())
    machines = machines if isinstance(machines, list) else [machines]
    durations = durations if isinstance(durations, list) else [durations] * len(machines)
    if len(durations) != len(machines) or not machines:
        raise InputError(f"{place} has {len(machines)} machines and {len(durations)} durations")
    step: Step = {}
    for machine, duration in zip(machines, durations, strict=True):
        add_options(
            step,
            {label(machine, f"{place}: the machine"): number(duration, f"{place}: the duration")},
            place,
        )
    return step


def add_options(step: Step, options: Step, place: str) -> None:
    for machine in step.keys() & options.keys():
        raise InputError(f"{place}: one step lists machine {machine!r} twice")
    step |= options


def instance_of(jobs: list[Job], machines: list[Name] | int | None, options: Options) -> Instance:
    """`machines` are their names or their number, if the file states either."""
    options |= Options(
        job_names=[job.name for job in jobs],
        due=[job.dates.get("due") for job in jobs],
        release=[job.dates.get("release", 0) for job in jobs],
        weights=[job.dates.get("weight", 1) for job in jobs],
        precedences=[(str(other), str(job.name)) for job in jobs for other in job.after],
    )
    used = [[machine for step in job.steps for machine in step] for job in jobs]
    names, position = _machines(used, machines, [f"job {job.name!r}" for job in jobs])
    routes = [
        [{position[on]: time for on, time in step.items()} for step in job.steps] for job in jobs
    ]
    if len(names) == 1 and all(len(route) == 1 for route in routes):
        return Instance.single_machine(
            [row[0][0] for row in routes], **options | Options(machine_names=names)
        )
    return Instance.job_shop(routes, **options | Options(machine_names=names))


def _machines(
    used: list[list[Name]], stated: list[Name] | int | None, places: list[str]
) -> tuple[list[Name], dict[Name, int]]:
    """Their names, and the position of each as the routes refer to it."""
    found = list(dict.fromkeys(machine for row in used for machine in row))
    numbers = [machine for machine in found if isinstance(machine, int)]
    if 0 < len(numbers) < len(found):
        raise InputError("machines are given both by number and by name")
    listed = stated if isinstance(stated, list) else None
    labels: list[Name] = found if listed is None else listed
    if numbers and not (listed and set(numbers) <= set(listed)):
        count = len(listed) if listed else stated or max(1, max(numbers) + (0 in numbers))
        assert isinstance(count, int)
        require_at_most(count, MAX_MACHINES, "machines")
        labels = list(machine_numbers(used, count, places, usual_first=0))
    elif listed is not None and (strangers := set(found) - set(listed)):
        raise InputError(f"machine {min(strangers)!r} is not in the list of machines")
    return listed or labels, {machine: position for position, machine in enumerate(labels)}
