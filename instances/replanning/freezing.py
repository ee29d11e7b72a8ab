"""Decides which work is frozen, and moves the instance's start back to where that work began."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

from shoplab.instances.replanning.old_plan import OldStep
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.rules.calendar import Calendar
from shoplab.models.rules.reading import Frozen
from shoplab.models.support.exact_numbers import Exact, simplest
from shoplab.models.timeline import Timeline

Kept = dict[tuple[int, int], tuple[int, Exact]]  # (job, step): (machine, start)


def begun_steps(instance: Instance, paired: list[OldStep | None], until: Exact) -> Kept:
    """Those that start before `until` in the old plan."""
    plant, kept = instance.plant, {}
    first, job_of = plant.first.tolist(), plant.job.tolist()
    default = plant.option_machine[plant.default_options].tolist()
    following: Exact | None = None  # the start of the job's next step, if that is kept
    for operation in reversed(range(instance.n_operations)):
        job, old = job_of[operation], paired[operation]
        step = operation - first[job]
        following = None if operation + 1 == first[job + 1] else following
        if old and old.start < until:
            if old.machine is None and old.machine_name and instance.n_machines > 1:
                raise InputError(
                    f"the frozen work does not fit: job {instance.job_names[job]!r}, step {step} "
                    f"is on machine {old.machine_name!r}, which is gone"
                )
            following = old.start
            kept[job, step] = default[operation] if old.machine is None else old.machine, following
        elif following is not None and not old and not instance.routes[job][step][1]:
            # Plans of other tools have no rows for steps that take no time.
            following -= Fraction(plant.lag.item(operation), instance.time_scale)
            kept[job, step] = default[operation], simplest(following)
        else:
            following = None
    return kept


def without_overruns(
    kept: Kept, instance: Instance, paired: list[OldStep | None], until: Exact
) -> Kept:
    """A step that today's data call in progress, when the plan has it finished, is not on plan."""
    # The data are of the instance's start, unless that has stayed where the old plan began.
    now = 0 if any(old and old.start < 0 for old in paired) else until
    overdue: dict[int, int] = {}
    for job, step in sorted(instance.frozen.operations if instance.frozen else ()):
        old = paired[instance.plant.first[job] + step]
        if old and old.end is not None and old.end <= now and not instance.plant.until:
            overdue.setdefault(job, step)
    return {key: on for key, on in kept.items() if key[1] < overdue.get(key[0], key[1] + 1)}


def option_on(instance: Instance, job: int, step: int, machine: int) -> int | None:
    machines = [on for on, _ in instance.options[job][step]]
    first: int = instance.plant.option_first.item(instance.plant.first[job] + step)
    return first + machines.index(machine) if machine in machines else None


def time_needed_before_start(instance: Instance, kept: Kept) -> Exact:
    """How much earlier the instance must start to hold the kept work and its first setups."""
    plant, scale = instance.plant, instance.time_scale
    firsts: dict[int, tuple[Exact, int]] = {}
    for (job, step), (machine, start) in sorted(kept.items(), key=lambda item: item[1][1]):
        option = option_on(instance, job, step, machine)
        if option is not None and plant.option_duration[option]:
            firsts.setdefault(machine, (start, option))
    earliest = min([0, *(start for _, start in kept.values())])
    for machine, (start, option) in firsts.items():
        column, calendar = plant.option_column[option], instance.working_times.get(machine)
        setup = int(column and plant.setup_times[plant.first_row[machine] + column])
        if calendar is None:
            earliest = min(earliest, start - Fraction(setup, scale))
        elif setup and (start < 0 or calendar.worked(start * scale) < setup):
            stated = instance.stated_rules.calendars[machine]
            earliest = min(earliest, _open_for(stated, Fraction(setup, scale), min(start, 0)))
    return simplest(-earliest)


def _open_for(calendar: Calendar, work: Exact, before: Exact) -> Exact:
    """A moment from which the machine is open for at least this long by the time `before`."""
    span = work
    if calendar.open and calendar.every:  # whole cycles hold as much, wherever in one they begin
        span = ceil(work / sum(end - begin for begin, end in calendar.open)) * calendar.every
    for begin, end in reversed(calendar.closed_before_start):
        if end > before - span:
            before = min(before, begin)
    return before - span


def started_earlier(instance: Instance, by: Exact, kept: Kept) -> Instance:
    """The same dates, counted from an earlier start. Frozen work is left out."""
    assert instance.timeline
    jobs, keywords = instance.arguments()
    # A release before the start has been read as 0.
    release = [
        time + by + (0 if time else min(kept.get((job, 0), (0, 0))[1], 0))
        for job, time in enumerate(keywords["release"])
    ]
    keywords |= {
        "timeline": Timeline(instance.timeline.date_of(-float(by)), instance.timeline.unit),
        "release": release,
        "due": [None if due is None else due + by for due in keywords["due"]],
        "calendars": {str(name): item.delayed(by) for name, item in instance.calendars.items()},
    }
    earlier: Instance = getattr(Instance, instance.shop)(jobs, **keywords)
    return replace(earlier, notes=instance.notes, descriptions=instance.descriptions)


def shifted(frozen: Frozen, by: Exact) -> Frozen:
    operations = {key: (on, simplest(start + by)) for key, (on, start) in frozen.operations.items()}
    return Frozen(simplest(frozen.until + by), operations)
