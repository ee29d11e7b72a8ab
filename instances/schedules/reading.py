"""`read_schedule`."""

from shoplab.instances.options import ReadOptions
from shoplab.instances.schedules.entries import read_entries
from shoplab.instances.schedules.matching import match_operations
from shoplab.instances.schedules.sequences import Listing, schedule_of_listing
from shoplab.instances.schedules.sources import PlanSource, label_of, open_plan
from shoplab.instances.schedules.starts import schedule_of
from shoplab.models.errors import blaming
from shoplab.models.instance import Instance, require_instance
from shoplab.models.schedule import Schedule


def read_schedule(
    source: PlanSource,
    instance: Instance,
    *,
    day_first: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Schedule:
    """Read a plan for `check` to judge: a result's JSON, a table with a job and a start in each
    row, a job order, or the sequence of jobs on each machine.

    An operation that is not mentioned is missing from the schedule. What contradicts the instance
    (an unknown job, a wrong machine or end, an operation twice) raises InvalidScheduleError.
    The keywords are those of `load`.
    """
    options = ReadOptions(day_first=day_first, decimal=decimal, encoding=encoding)
    plan = open_plan(source, require_instance(instance), encoding)
    with blaming(label_of(source)):
        if isinstance(plan, Listing):
            return schedule_of_listing(plan, instance)
        entries = read_entries(plan, instance, options)
        return schedule_of(entries, match_operations(entries, instance), instance)
