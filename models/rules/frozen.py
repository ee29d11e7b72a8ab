"""Carries begun work from an old schedule to a new instance, and refuses what no longer fits."""

from datetime import datetime
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from shoplab.models.errors import InputError
from shoplab.models.plant import FREE
from shoplab.models.rules.partial_schedule import PartialSchedule
from shoplab.models.rules.reading import Frozen
from shoplab.models.support.exact_numbers import Exact, simplest, to_exacts, unscaled
from shoplab.models.timeline import UNITS, in_unit

if TYPE_CHECKING:
    from shoplab.models.instance import Instance
    from shoplab.models.schedule import Schedule


def begun_work(instance: "Instance", schedule: "Schedule", until: Any) -> Frozen:
    """The operations that start before `until`, in the new instance's positions and times."""
    old, limit = schedule.instance, _until(instance, until)
    jobs = {str(name): job for job, name in enumerate(instance.job_names)}
    machines = {str(name): machine for machine, name in enumerate(instance.machine_names)}
    offset: Exact = 0
    tick = Fraction(1, old.time_scale)
    if old.timeline and instance.timeline:
        offset = instance.timeline.time_of(old.timeline.start)
        tick *= in_unit(UNITS[old.timeline.unit], instance.timeline.unit)
    first, kept = old.plant.first.tolist(), {}
    rows = zip(
        old.plant.job.tolist(), schedule.machine_of.tolist(), schedule.start_ticks, strict=True
    )
    for operation, (old_job, old_machine, ticks) in enumerate(rows):
        job, step = jobs.get(str(old.job_names[old_job])), operation - first[old_job]
        if job is not None and ticks is not None and (start := offset + ticks * tick) < limit:
            name = old.machine_names[old_machine]
            if str(name) not in machines:
                raise _misfit(instance, job, step, f"is on machine {name!r}, which is gone")
            kept[job, step] = machines[str(name)], simplest(start)
    return Frozen(limit, kept)


def require_known_work(instance: "Instance", frozen: Frozen) -> None:
    """The checks that need no timing, so they can run before the instance is built."""
    for (job, step), (machine, start) in frozen.operations.items():
        steps = instance.options[job]
        if step >= len(steps):
            raise _misfit(instance, job, step, "is no longer in the job's route")
        if all(machine != option for option, _ in steps[step]):
            cause = f"is on machine {instance.machine_names[machine]!r}, where it cannot run"
            raise _misfit(instance, job, step, cause)
        if step and (job, step - 1) not in frozen.operations:
            raise _misfit(instance, job, step, f"has begun, but step {step - 1} has not")
        if start < 0:
            cause = f"starts at {_shown(instance, start)}, before the start of the new instance"
            raise _misfit(instance, job, step, cause)


def require_fit(instance: "Instance") -> None:
    plant = instance.plant
    partial = PartialSchedule(plant, instance.working_times)
    for operation in plant.order_by_start(plant.frozen_start).tolist():
        if plant.frozen_start[operation] == FREE:
            break
        if cause := _obstacle(instance, partial, operation):
            job, start = int(plant.job[operation]), plant.frozen_start[operation]
            begins = f"starts at {_shown(instance, Fraction(int(start), instance.time_scale))}"
            raise _misfit(instance, job, operation - plant.first[job], f"{begins}, {cause}")
        partial.append(operation, plant.frozen_option[operation])


def _obstacle(instance: "Instance", partial: PartialSchedule, operation: int) -> str | None:
    plant = instance.plant
    job, option = plant.job[operation], plant.frozen_option[operation]
    start, machine = plant.frozen_start[operation], plant.option_machine[option]
    if start < plant.release[job]:
        return "before the job's release"
    if operation == plant.first[job]:
        for other in plant.predecessors[
            plant.predecessor_first[job] : plant.predecessor_first[job + 1]
        ]:
            if (
                partial.starts[plant.first[other + 1] - 1] is None
                or start < partial.job_ready[other]
            ):
                return f"before its predecessor {instance.job_names[other]!r} is complete"
    elif partial.starts[operation - 1] is None or start < partial.job_ready[job]:
        return "before the previous step" + (
            " and its lag end" if plant.lag[operation - 1] else " ends"
        )
    if not plant.option_duration[option]:
        return None
    name = f"machine {instance.machine_names[machine]!r}"
    if start < partial.machine_free[machine]:
        return f"while {name} is busy with other frozen work"
    if start < partial.set_up_at(option):
        return f"before the setup of {name} can be done"
    if partial.earliest(operation, option)[0] != start:
        return f"but the calendar of {name} is closed then, or closes before it ends"
    return None


def _until(instance: "Instance", until: Any) -> Exact:
    if isinstance(until, datetime):
        if instance.timeline is None:
            raise InputError(f"until is the date {until}, but the instance has no timeline")
        if (until := instance.timeline.time_of(until)) < 0:
            raise InputError(f"until is before the instance's start, {instance.timeline.start}")
    return to_exacts([until], lambda _: "until")[0]


def _shown(instance: "Instance", time: Exact) -> object:
    number = unscaled(time, 1)
    return instance.timeline.date_of(number) if instance.timeline else number


def _misfit(instance: "Instance", job: int, step: int, cause: str) -> InputError:
    name = instance.job_names[job]
    return InputError(f"the frozen work does not fit: job {name!r}, step {step} {cause}")
