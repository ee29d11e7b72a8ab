"""Settles the unit of time, and asks for what the dates need."""

from contextlib import suppress
from dataclasses import replace
from itertools import chain

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.columns import Column, listed, shown
from shoplab.instances.tables.cells.contents import has_dates, has_numbers, holds_only, is_number
from shoplab.instances.tables.cells.dates import DateReader, is_date
from shoplab.instances.tables.cells.times import unit_of_table
from shoplab.instances.tables.cells.units import UNIT_OF_WORD, read_unit
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading, of_kind
from shoplab.models.errors import InputError

# The first that has a unit gives it to the instance: a plan in seconds per piece is hard to read.
_LENGTHS = (
    "duration",
    "setup",
    "time-per-piece",
    "rate",
    "time",
    "teardown",
    "wait",
    "transport",
    "remaining",
)
_NUMBERS = ("weight", "quantity", "count", "speed", "efficiency", "every", "start")


def moment_columns(reading: Reading) -> list[Column]:
    begins = reading.roles.get("from") if reading.kind == "shifts" else None
    happens_once = (
        reading.kind == "downtime" or reading.has("date") or (begins and has_dates(begins))
    )
    roles = ("from", "to", "date") if happens_once else ("due", "release")
    return [reading.roles[role] for role in roles if role in reading.roles]


def numeric_columns(reading: Reading) -> list[Column]:
    roles = (*_LENGTHS, *_NUMBERS, *(("from", "to") if "every" in reading.roles else ()))
    own = [reading.roles[role] for role in roles if role in reading.roles]
    return [*([] if reading.is_matrix else reading.across), *own, *moment_columns(reading)]


def settle_clock(readings: list[Reading], options: ReadOptions, findings: Findings) -> str | None:
    """The instance's unit, if anything names one."""
    unit = _unit(readings, options, findings)
    dated = [c for reading in readings for c in moment_columns(reading) if has_dates(c)]
    weekly = [
        r
        for r in of_kind(readings, "shifts", "machines")
        if "from" in r.roles and "every" not in r.roles
    ]
    if (dated or weekly) and not options.start_time:
        if dated:
            cell = next(filter(is_date, dated[0].filled))
            cause = f"{dated[0].place(dated[0].cells.index(cell))}: {shown(cell)} is a date"
        else:
            cause = f"table {weekly[0].name!r} has shifts"
        also = "" if unit else " and --unit (of the durations)"
        findings.ask(
            f"{cause}, so give --start-time (when the plan begins){also}",
            {"start_time": "YYYY-MM-DD HH:MM"} | ({} if unit else {"unit": "UNIT"}),
        )
    elif (
        options.start_time and not unit and not any("unit" in q.answer for q in findings.questions)
    ):
        findings.ask("--start-time needs --unit, the unit of the durations", {"unit": "UNIT"})
    dates = DateReader(
        chain([options.start_time or ""], *(c.distinct for c in dated)), options.day_first
    )
    for column in dated if dates.day_first is None else ():
        for cell in column.filled:
            with suppress(InputError):
                dates.read(cell)
            if dates.order_mattered:
                findings.ask(
                    f"{column.place(column.cells.index(cell))}: in {shown(cell)}, day and month "
                    "could be swapped; give --day-first or --month-first",
                    {"day_first": True},
                )
                return unit
    return unit


def take_units_from_cells(reading: Reading, findings: Findings) -> None:
    """A column such as "Unit: min" gives its unit to the times before it."""
    for column in list(reading.free):
        units = [UNIT_OF_WORD.get(str(cell).lower()) for cell in column.filled]
        timed = {
            role: c for role, c in reading.roles.items() if role in _LENGTHS and role != "rate"
        }
        earlier = [role for role, c in timed.items() if c.position < column.position and not c.unit]
        if not (units and all(units) and earlier and _names_units(column)):
            continue
        role = max(earlier, key=lambda role: timed[role].position)
        old = timed[role]
        pairs = zip(old.cells, column.cells, strict=True)
        cells = [f"{cell} {unit}" if is_number(cell) and unit else cell for cell, unit in pairs]
        new = replace(old, cells=cells if len(set(units)) > 1 else old.cells, unit_below=units[0])
        reading.roles[role] = reading.table.columns[reading.table.columns.index(old)] = new
        reading.settle(column, reading.ignored)
        findings.note(f"{column.label} gives the unit of {old.label}.")


def take_unit_from_title(reading: Reading) -> None:
    """A matrix has no heading for its unit, so that stands in its corner, its title or its name."""
    if reading.kind != "changeovers":
        return
    corner = reading.roles["from"].heading if reading.across and reading.has("from") else ""
    units = (parse_heading(text).unit for text in (corner, reading.table.title, reading.name))
    if (unit := next(filter(None, units), None)) is None:
        return
    columns = reading.table.columns
    for old in [*reading.across, *filter(None, [reading.roles.get("time")])]:
        new = columns[columns.index(old)] = replace(old, unit_below=old.unit or unit)
        if old in reading.across:
            reading.across[reading.across.index(old)] = new
        else:
            reading.roles["time"] = new


def _names_units(column: Column) -> bool:
    return not {"unit", "units", "uom", "einheit"}.isdisjoint(parse_heading(column.heading).words)


def _unit(readings: list[Reading], options: ReadOptions, findings: Findings) -> str | None:
    operations = of_kind(readings, "operations")[0]
    main = operations.across or [c for c in [operations.roles.get("duration")] if c]
    others = [r.roles[role] for role in _LENGTHS for r in readings if role in r.roles]
    others += [column for reading in of_kind(readings, "changeovers") for column in reading.across]
    lengths = list(dict.fromkeys([*main, *others]))
    unit = unit_of_table(main, options.unit) if main else options.unit and read_unit(options.unit)
    stated = list(dict.fromkeys(column.unit for column in lengths if column.unit))
    work = main or [
        operations.roles[r] for r in ("time-per-piece", "rate") if r in operations.roles
    ]
    if not unit and stated:
        if work and not work[0].unit:
            labelled = next(column for column in lengths if column.unit)
            findings.ask(
                f"{labelled.label} is in {labelled.unit}, but {listed(work)} has no unit; give "
                "its unit with --unit",
                {"unit": labelled.unit},
            )
        unit = stated[0]
    unit = unit or (unit_of_table(work, None) if work else None)
    timed = [*lengths, *(c for reading in readings for c in moment_columns(reading))]
    bare = [c for c in timed if not c.unit and has_numbers(c) and not holds_only(c, 0)]
    rates = [c for reading in readings if (c := reading.roles.get("rate")) in bare]
    if unsure := bare if len(stated) > 1 and not options.unit else rates if unit else []:
        findings.warn(f"No unit is given for {listed(unsure)}, so it is taken as {unit}.")
    return unit
