"""Gives each machine its calendar, from the tables of machines, shifts and downtime."""

from collections import defaultdict
from datetime import timedelta

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing, shown
from shoplab.instances.tables.cells.names import clean_name, listed_names, refuse_near_twins
from shoplab.instances.tables.headings.lexicon import cell_means, concept
from shoplab.instances.tables.joining.keys import unknown
from shoplab.instances.tables.joining.machines import Group, Machines
from shoplab.instances.tables.joining.periods import read_periods
from shoplab.instances.tables.joining.shifts import Shift, read_shifts
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading, of_kind
from shoplab.models.errors import InputError
from shoplab.models.rules.calendar import Calendar, Period
from shoplab.models.support.wording import abridged
from shoplab.models.timeline import in_unit


def read_calendars(
    readings: list[Reading], machines: Machines, values: Values, findings: Findings
) -> dict[str, Calendar]:
    users = _users_of_calendars(of_kind(readings, "shifts"), machines)
    shifts: defaultdict[str, list[Shift]] = defaultdict(list)
    closed: defaultdict[str, list[Period]] = defaultdict(list)
    unbroken: set[str] = set()
    for table in of_kind(readings, "shifts"):
        rows = zip(
            _scopes(table, machines, users), read_shifts(table, values, findings), strict=True
        )
        for group, shift in rows:
            for machine in group:
                shifts[machine].append(shift or Shift([], 0))
    for table in of_kind(readings, "downtime"):
        for group, period in zip(
            _scopes(table, machines, users), read_periods(table, values, "downtime"), strict=True
        ):
            for machine in group:
                closed[machine].append(period)
    for table, groups in machines.rows.items():
        own = read_shifts(table, values, findings) if "from" in table.roles else [None] * table.size
        ready = (
            values.times(table).moments(c, "release") if (c := table.roles.get("release")) else None
        )
        pauses = c.map(_yes_or_no) if (c := table.roles.get("resumable")) else None
        for row, group in enumerate(groups):
            for machine in group:
                if shift := own[row]:
                    shifts[machine].append(shift)
                if ready and (begin := ready[row]):
                    closed[machine].append((0, begin))
                if pauses and not pauses[row]:
                    unbroken.add(machine)
    if shifts and (always := [repr(name) for name in machines.names if name not in shifts]):
        sentence = f"Without shifts, and so open round the clock: {abridged(always, 8)}."
        findings.note(sentence) if users else findings.warn(sentence)
    for name, own_shifts in shifts.items():
        if any(shift.every is None for shift in own_shifts):
            shifts[name], before = _repeated(name, own_shifts, values, findings)
            closed[name].append(before)
    return {
        name: _calendar(name, shifts[name], closed[name], name not in unbroken)
        for name in machines.names
        if name in shifts or name in closed
    }


def _repeated(
    machine: str, shifts: list[Shift], values: Values, findings: Findings
) -> tuple[list[Shift], Period]:
    """Dated shifts as a cycle of whole weeks, since a machine must not close for ever.

    Also the time before the first of them.
    """
    if any(shift.every for shift in shifts):
        raise InputError(
            f"machine {machine!r} has both weekly and dated shifts. Give all its shifts dates; or "
            "list all that it may work as weekly, and those that it does not work as downtime"
        )
    assert values.timeline
    periods = [(begin, end) for shift in shifts for begin, end in shift.periods if begin < end]
    if not periods:
        raise InputError(f"the shifts of machine {machine!r} have no times")
    first, last = min(periods)[0], max(end for _, end in periods)
    week = in_unit(timedelta(weeks=1), values.timeline.unit)
    findings.warn(
        "After a machine's last dated shift, the weeks that are listed for it repeat. List shifts "
        "up to the end of the plan."
    )
    return [Shift(periods, -((first - last) // week) * week)], (min(first, 0), first)


def _calendar(machine: str, shifts: list[Shift], closed: list[Period], resumable: bool) -> Calendar:
    cycles = {shift.every for shift in shifts if shift.periods}
    if shifts and len(cycles) != 1:
        cause = "repeat in cycles of different lengths" if cycles else "have no times"
        raise InputError(f"the shifts of machine {machine!r} {cause}")
    periods = [period for shift in shifts for period in shift.periods]
    return Calendar(periods or None, cycles.pop() if cycles else None, closed, resumable)


def _users_of_calendars(tables: list[Reading], machines: Machines) -> dict[str, Group]:
    """The machines that name each calendar."""
    known: dict[str, None] = {}
    for column in filter(None, (table.roles.get("calendar") for table in tables)):
        names = column.map(clean_name)
        refuse_near_twins(column, names, "calendar")
        known |= dict.fromkeys(names)

    def read(cell: Cell) -> list[str]:
        names = [] if cell == "24/7" and cell not in known else listed_names(cell, known)
        if missing := [name for name in names if name not in known]:
            raise unknown(missing[0], "calendar", "the table of shifts", known)
        return names

    users: dict[str, Group] = {}
    for table, groups in machines.rows.items():
        if own := table.roles.get("calendar"):
            for names, group in zip(own.map(read), groups, strict=True):
                for name in names:
                    users[name] = (*users.get(name, ()), *group)
    return users


def _scopes(table: Reading, machines: Machines, users: dict[str, Group]) -> list[Group]:
    """The machines of each row: those that it names, those on its calendar, or all."""
    everyone, named = tuple(machines.names), machines.of_rules(table)
    column = table.roles.get("calendar")
    if column is None:
        return [everyone if group is None else group for group in named]
    if not users and None in named:
        return _without_users(table, column, named, machines)

    def on_calendar(cell: Cell) -> Group:
        name = clean_name(cell)
        if table.kind == "downtime" and name and name not in users and users:
            raise unknown(name, "calendar", "the table of machines", users)
        return users.get(name, ()) if name else everyone

    pairs = zip(named, column.map(on_calendar), strict=True)
    return [calendar if group is None else group for group, calendar in pairs]


def _without_users(
    table: Reading, column: Column, named: list[Group | None], machines: Machines
) -> list[Group]:
    """No machine names a calendar, so the column has to name machines, shifts or one calendar."""
    own = [machines.group(name) for name in column.map(clean_name)]
    is_general = concept(column.heading) != "calendar" or len(column.filled) == 1
    if None in own and not is_general:
        raise column.error(
            own.index(None),
            f"no machine has the calendar {shown(column.cells[own.index(None)])}; give the table "
            "of machines a column 'calendar'",
        )
    general = own if None not in own else [None] * table.size
    return [a or b or tuple(machines.names) for a, b in zip(named, general, strict=True)]


def _yes_or_no(cell: Cell) -> bool:
    answer = {"1": "yes", "0": "no"}.get(clean_name(cell)) or cell_means(cell, "yes", "no")
    if answer is None and not is_nothing(cell):
        raise InputError(f"{shown(cell)} is neither yes nor no")
    return answer != "no"
