"""The tables that hold an instance's machines, calendars, setups, precedences and frozen work."""

from collections.abc import Iterator, Sequence
from datetime import datetime, time, timedelta
from fractions import Fraction

from shoplab.instances.tables.cells.weekdays import WEEKDAYS
from shoplab.instances.tables.writing.files import Rows, Value
from shoplab.models.instance import Instance
from shoplab.models.rules.calendar import Calendar
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.timeline import Timeline, in_unit

_DAY, _SECOND = timedelta(days=1), timedelta(seconds=1)
_FARTHEST = timedelta(days=10 * 365)  # the reader takes a far date for a slip


def rule_tables(instance: Instance) -> dict[str, Rows]:
    jobs, machines = (
        list(map(str, names)) for names in (instance.job_names, instance.machine_names)
    )
    calendars, timeline = instance.stated_rules.calendars, instance.timeline
    cycles = dict.fromkeys(
        Calendar(item.open, item.every) for item in calendars.values() if item.open
    )
    names = {cycle: f"Calendar {number}" for number, cycle in enumerate(cycles, start=1)}
    weekly = {name: rows for cycle, name in names.items() if (rows := _weekly(cycle, timeline))}
    frozen = instance.frozen.operations if instance.frozen else {}
    own = {machines[machine]: calendar for machine, calendar in calendars.items()}
    tables: dict[str, Sequence[Sequence[Value]]] = {
        "Machines": _machines(machines, own, names),
        "Shifts": [
            ["calendar", "days", "from", "to"],
            *([name, *row] for name, rows in weekly.items() for row in rows),
        ],
        "Shift cycles": [
            ["calendar", "from", "to", "every"],
            *(
                (name, *period, cycle.every)
                for cycle, name in names.items()
                if name not in weekly
                for period in cycle.open or ()
            ),
        ],
        "Downtime": [
            ["machine", "from", "to"],
            *(
                (name, moment(timeline, begin), moment(timeline, end))
                for name, calendar in own.items()
                for begin, end in calendar.closed
            ),
        ],
        "Changeovers": [["machine", "from", "to", "time"], *_changeovers(instance, machines)],
        "Precedences": [
            ["predecessor", "successor"],
            *((jobs[first], jobs[second]) for first, second in instance.precedences),
        ],
        "Frozen": [
            ["job", "step", "machine", "start"],
            *((jobs[job], step + 1, machines[on], at) for (job, step), (on, at) in frozen.items()),
        ],
    }
    return {name: rows for name, rows in tables.items() if len(rows) > 1}


def moment(timeline: Timeline | None, at: Exact | None) -> Value:
    """A date where that is exact, and otherwise the number."""
    if at is None or timeline is None or timeline.start.tzinfo or timeline.start.microsecond:
        return at
    seconds = Fraction(at) / in_unit(_SECOND, timeline.unit)
    if seconds != int(seconds) or abs(seconds) > _FARTHEST / _SECOND:
        return at
    return timeline.start + int(seconds) * _SECOND


def _machines(
    machines: list[str], calendars: dict[str, Calendar], names: dict[Calendar, str]
) -> list[list[Value]]:
    own = [calendars.get(name, Calendar()) for name in machines]
    columns: dict[str, list[Value]] = {"machine": [*machines]}
    if names:
        columns["calendar"] = [names.get(Calendar(item.open, item.every)) for item in own]
    if not all(item.resumable for item in own):
        columns["resumable"] = ["yes" if item.resumable else "no" for item in own]
    return [[*columns], *map(list, zip(*columns.values(), strict=True))]


def _weekly(calendar: Calendar, timeline: Timeline | None) -> list[list[Value]] | None:
    """Rows of days, from and to, if the calendar repeats weekly at whole seconds."""
    if timeline is None or calendar.every != in_unit(7 * _DAY, timeline.unit):
        return None
    days: dict[tuple[str, str], list[int]] = {}
    for period in calendar.open or ():
        begin, end = (moment(timeline, bound) for bound in period)
        if not (isinstance(begin, datetime) and isinstance(end, datetime)):
            return None
        while begin < end:
            midnight = datetime.combine(begin.date() + _DAY, time())
            stop = end if end - begin < _DAY else midnight
            days.setdefault((_clock(begin), _clock(stop, ends=True)), []).append(begin.weekday())
            begin = stop
    return [
        [", ".join(WEEKDAYS[day][:3].title() for day in sorted(on)), *span]
        for span, on in days.items()
    ]


def _clock(at: datetime, *, ends: bool = False) -> str:
    text = at.time().isoformat().removesuffix(":00")
    return "24:00" if ends and text == "00:00" else text


def _changeovers(instance: Instance, machines: list[str]) -> Iterator[list[Value]]:
    setups = instance.stated_rules.setups
    shared = len(setups) == len(machines) and len(set(setups.values())) == 1
    mentioned = set()
    for machine, table in list(setups.items())[: 1 if shared else None]:
        for (before, after), length in table.pairs().items():
            mentioned |= {str(before), str(after)}
            yield [
                None if shared else machines[machine],
                None if before is None else str(before),
                str(after),
                length,
            ]
    stated = instance.stated_rules.families
    # A row of 0 tells the reader that the family is not misspelt.
    for family in map(str, stated.names if stated and setups else ()):
        if family not in mentioned:
            yield [None, family, family, 0]
