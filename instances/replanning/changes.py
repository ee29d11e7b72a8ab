"""What became of each job of the old plan."""

from fractions import Fraction
from typing import Literal, NamedTuple

from shoplab.instances.replanning.old_plan import OldPlan, OldStep
from shoplab.models.names import Name
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Exact, Number, unscaled


class Change(NamedTuple):
    """Times are in the unit of the new instance, from its start.

    A job has moved if any of its steps has another start, end or machine, or is new.
    """

    job: Name
    change: Literal["moved", "unchanged", "new", "gone"]
    old_completion: Number | None = None
    completion: Number | None = None
    shift: Number | None = None  # of the completion; later is positive
    was_late: bool = False
    is_late: bool = False

    @property
    def became_late(self) -> bool:
        return self.is_late and not self.was_late and self.change != "new"


def changes_of(
    schedule: Schedule, plan: OldPlan, paired: list[OldStep | None], offset: Exact
) -> list[Change]:
    """The old plan's times count from `offset` after the start of the schedule's instance."""
    instance, plant = schedule.instance, schedule.instance.plant
    first, machines = plant.first.tolist(), schedule.machine_of.tolist()
    due_dates = instance.arguments()[1]["due"]

    def time(ticks: Exact | None) -> Exact:
        return Fraction(ticks or 0) / instance.time_scale

    def is_same(operation: int) -> bool:
        start, end = schedule.start_ticks[operation], schedule.end_ticks[operation]
        if (old := paired[operation]) is None:
            return start == end
        times = (time(start) - offset, None if old.end is None else time(end) - offset)
        return times == (old.start, old.end) and old.machine in (None, machines[operation])

    changes = []
    for job, (name, due) in enumerate(zip(instance.job_names, due_dates, strict=True)):
        last = first[job + 1] - 1
        lag = time(plant.lag.item(last))
        end = time(schedule.end_ticks[last]) + lag
        change = Change(name, "new", completion=unscaled(end, 1), is_late=_is_late(end, due))
        if steps := plan.steps.get(job):
            # A plan without ends is taken to have had today's length for the last step.
            length = end - lag - time(schedule.start_ticks[last])
            final = steps[-1]
            old_end = (final.start + length if final.end is None else final.end) + lag
            old_due = plan.due.get(job, None if due is None else due - offset)
            change = change._replace(
                change="unchanged" if all(map(is_same, range(first[job], last + 1))) else "moved",
                old_completion=unscaled(old_end + offset, 1),
                shift=unscaled(end - old_end - offset, 1),
                was_late=_is_late(old_end, old_due),
            )
        changes.append(change)
    return changes + [Change(name, "gone") for name in plan.gone]


def _is_late(completion: Exact, due: Exact | None) -> bool:
    return due is not None and completion > due
