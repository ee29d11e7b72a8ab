"""`keep_plan`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from typing import Any

from shoplab.instances.cautions import issue_warnings, warning
from shoplab.instances.exact_data import noted
from shoplab.instances.numerals import read_numeral
from shoplab.instances.options import ReadOptions
from shoplab.instances.replanning import freezing
from shoplab.instances.replanning.changes import Change, changes_of
from shoplab.instances.replanning.continuing import continued_plan, with_work_in_progress
from shoplab.instances.replanning.finished_work import after_finished_work
from shoplab.instances.replanning.old_plan import read_old_plan
from shoplab.instances.replanning.pairing import pair_steps
from shoplab.instances.schedules.sources import PlanSource, label_of
from shoplab.instances.tables.cells.dates import DateReader
from shoplab.instances.tables.cells.timelines import time_on
from shoplab.models.errors import InputError, UnsupportedError, blaming
from shoplab.models.instance import Instance, require_instance
from shoplab.models.rules.reading import Frozen
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Exact, to_exacts, unscaled
from shoplab.models.support.wording import counted


@dataclass(frozen=True)
class KeptPlan:
    """What `keep_plan` returns. `changes(schedule)` compares a new schedule with the old plan."""

    instance: Instance  # with the begun work frozen
    warm_start: Schedule  # the rest of the old plan, and then the new jobs
    changes: Callable[[Schedule], list[Change]] = field(repr=False)


def keep_plan(
    source: PlanSource,
    instance: Instance,
    until: float | date | str = 0,
    *,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> KeptPlan:
    """Freeze the operations that start before `until` in an old plan's file.

    Jobs and machines are matched by name, and steps by their label or else along the route. Where
    frozen work began before the instance's start, the start moves back to it. The keywords are
    those of `load`.
    """
    options = ReadOptions(day_first=day_first, decimal=decimal, encoding=encoding)
    limit = _read_until(until, require_instance(instance), day_first)
    plan = read_old_plan(source, instance, options)
    paired = pair_steps(plan, instance)
    with blaming(label_of(source)):
        begun = freezing.begun_steps(instance, paired, limit)
        kept = freezing.without_overruns(begun, instance, paired, limit)
        running = instance.frozen or Frozen(0, {})
        offset = freezing.time_needed_before_start(instance, kept) if instance.timeline else 0
        if offset:
            instance = freezing.started_earlier(instance, offset, kept)
        work = Frozen(max(limit, running.until), kept)
        instance, left_behind = after_finished_work(instance, plan, paired, work, running, offset)
        frozen = _freeze(instance, *(freezing.shifted(part, offset) for part in (work, running)))
    notes = [*plan.notes, *left_behind]
    if not plan.steps:
        notes.append(warning("None of the old plan's jobs is among today's, so nothing is kept."))
    issue_warnings(notes, label_of(source))
    frozen = noted(frozen, *notes, *_account(frozen, offset))
    changes = partial(changes_of, plan=plan, paired=paired, offset=offset)
    return KeptPlan(frozen, continued_plan(frozen, paired), changes)


def _read_until(until: Any, instance: Instance, day_first: bool | None) -> Exact:
    timeline = instance.timeline
    with blaming("--until"):
        day = DateReader([until], day_first).read(until) if isinstance(until, str | date) else None
        if day and timeline is None:
            raise InputError(f"{until} is a date, so give --start-time and --unit")
        if day and timeline:
            if (time := time_on(timeline, day, end_of_day=False)) < 0:
                raise InputError(f"{until} is before the start time, {timeline.start}")
            return time
        number = read_numeral(until.strip(), ".") if isinstance(until, str) else until
        if number is None:
            raise InputError(f"{until!r} is neither a number nor a date like 2027-03-02 10:00")
        return to_exacts([number], lambda _: "the time")[0]


def _freeze(instance: Instance, frozen: Frozen, running: Frozen) -> Instance:
    if not frozen.operations and frozen.until == running.until:
        return instance
    try:
        return with_work_in_progress(instance.freezing(frozen), running)
    except UnsupportedError:
        raise
    except InputError as error:
        raise InputError(f"{error}. Correct the old plan, or give an earlier --until") from None


def _account(instance: Instance, offset: Exact) -> list[str]:
    if instance.frozen is None:
        return []
    timeline, until = instance.timeline, unscaled(instance.frozen.until, 1)
    notes = [
        f"Frozen: {counted(len(instance.frozen.operations), 'operation')}. "
        f"All others start at {timeline.date_of(until) if timeline else until} or later."
    ]
    if offset and timeline:
        notes.append(f"Frozen work began before the start time, so that is now {timeline.start}.")
    return notes
