"""The flags that keep the begun work of an old plan, for `solve` and `check`."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from shoplab.cli.options import option
from shoplab.cli.source import InstanceSource
from shoplab.models.errors import InputError

if TYPE_CHECKING:
    from shoplab.instances.replanning.keeping import KeptPlan
    from shoplab.models.instance import Instance

Keep = Annotated[
    Path | None, option("--keep", "FILE", "An old plan, whose work before --until stays as it is.")
]
Until = Annotated[
    str | None,
    option("--until", "DATE|TIME", "With --keep: the moment from which to plan again."),
]


def load_keeping(
    source: InstanceSource, plan: Path | None, until: str | None
) -> tuple["Instance", "KeptPlan | None"]:
    if plan is None and until is None:
        return source.load(), None
    if plan is None or until is None:
        raise InputError("--keep and --until go together: the old plan, and how far it is kept")
    from shoplab.instances import keep_plan

    today = _load_dated(source, plan)
    kept = keep_plan(plan, today, until, day_first=source.day_first, decimal=source.decimal)
    return kept.instance, kept


def _load_dated(source: InstanceSource, plan: Path) -> "Instance":
    """A file with dates that is given no start time starts with the old plan."""
    from shoplab.instances.options import ReadOptions
    from shoplab.instances.replanning.old_plan import first_date

    try:
        return source.load()
    except InputError as error:
        if source.start_time or "--start-time" not in str(error):
            raise
        if (start := first_date(plan, ReadOptions(day_first=source.day_first))) is None:
            raise
    return replace(source, start_time=str(start)).load()
