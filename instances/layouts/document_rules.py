"""The parts that format 2 adds to shoplab's JSON, besides those of each job."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from shoplab.instances.json_text import exact_value, expect, refuse_other_keys, stored_number
from shoplab.models.descriptions import Descriptions
from shoplab.models.errors import InputError, blaming
from shoplab.models.instance import Instance, Options
from shoplab.models.names import Name
from shoplab.models.rules.calendar import Calendar
from shoplab.models.rules.reading import Frozen
from shoplab.models.rules.setups import SetupTable, setup_ticks
from shoplab.models.support.exact_numbers import simplest, to_exacts

RULE_KEYS = ("then", "setups", "calendars", "precedences", "frozen", "descriptions")


def stored_rules(instance: Instance) -> dict[str, Any]:
    """Those that the instance has. Machines that share setups or a calendar share an entry."""
    rules, columns = instance.stated_rules, instance.descriptions
    parts = {
        "then": instance.then and instance.then.value,
        "setups": [
            {"machines": machines, **_stored_setups(table)}
            for table, machines in _machines_of(rules.setups).items()
        ],
        "calendars": [
            {"machines": machines, **_stored_calendar(calendar)}
            for calendar, machines in _machines_of(rules.calendars).items()
        ],
        "precedences": list(map(list, rules.precedences)),
        "frozen": rules.frozen and _stored_frozen(rules.frozen),
        "descriptions": columns and _stored_descriptions(columns),
    }
    return {key: part for key, part in parts.items() if part}


def rule_options(document: dict[str, Any], jobs: Sequence[Name], machines: Any) -> Options:
    pairs = expect(document.get("precedences"), list | None, '"precedences"', "a list") or []
    return Options(
        then=expect(document.get("then"), str | None, '"then"', "text"),
        setups=_by_machine(document, "setups", machines, _setups),
        calendars=_by_machine(document, "calendars", machines, _calendar),
        precedences=[
            [_named(job, jobs, place) for job in _row(pair, place, "before", "after")]
            for index, pair in enumerate(pairs)
            if (place := f"precedences[{index}]")
        ],
    )


def read_frozen(given: Any, instance: Instance) -> Frozen:
    refuse_other_keys(given, ("until", "operations"), '"frozen"')
    operations: dict[tuple[int, int], Any] = {}
    for index, row in enumerate(
        expect(given.get("operations", []), list, "frozen.operations", "a list")
    ):
        place = f"frozen.operations[{index}]"
        job, step, machine, start = _row(row, place, "job", "step", "machine", "start")
        key = _position(job, instance.n_jobs, place), _position(step, instance.n_operations, place)
        if key in operations:
            raise InputError(f"{place}: job {job}, step {step} appears twice")
        operations[key] = _position(machine, instance.n_machines, place), _time(start, place)
    return Frozen(_time(given.get("until"), "frozen.until"), operations)


def read_descriptions(given: Any, instance: Instance) -> Descriptions:
    def column(cells: Any, count: int, place: str) -> tuple[str, ...]:
        if len(expect(cells, list, place, "a list")) != count:
            raise InputError(f"{place} has {len(cells)} entries; expected {count}")
        return tuple(expect(cell, str, f"an entry of {place}", "text") for cell in cells)

    def columns(key: str, count: int) -> dict[str, tuple[str, ...]]:
        table = expect(given.get(key, {}), dict, f"descriptions.{key}", "an object")
        return {name: column(table[name], count, f"descriptions.{key}.{name}") for name in table}

    refuse_other_keys(given, ("steps", "jobs", "operations"), '"descriptions"')
    steps, count = given.get("steps"), instance.n_operations
    labels = None if steps is None else column(steps, count, "descriptions.steps")
    return Descriptions(labels, columns("jobs", instance.n_jobs), columns("operations", count))


def _machines_of(by_machine: Mapping[int, Any]) -> dict[Any, list[int]]:
    machines: dict[Any, list[int]] = {}
    for machine, item in by_machine.items():
        machines.setdefault(item, []).append(machine)
    return machines


def _stored_setups(table: SetupTable) -> dict[str, Any]:
    rows = table.times[:-1, 1:-1].tolist()
    if table.scale > 1:
        rows = [[stored_number(simplest(Fraction(x, table.scale))) for x in row] for row in rows]
    return {"families": list(table.families), "first": rows[0], "times": rows[1:]}


def _stored_calendar(calendar: Calendar) -> dict[str, Any]:
    def periods(given: Any) -> Any:
        return [list(map(stored_number, period)) for period in given]

    return {
        "open": calendar.open and periods(calendar.open),
        "every": calendar.every and stored_number(calendar.every),
        "closed": periods(calendar.closed),
        "resumable": calendar.resumable,
    }


def _stored_frozen(frozen: Frozen) -> dict[str, Any]:
    rows = [[*key, on, stored_number(start)] for key, (on, start) in frozen.operations.items()]
    return {"until": stored_number(frozen.until), "operations": sorted(rows)}


def _stored_descriptions(columns: Descriptions) -> dict[str, Any]:
    return {
        "steps": columns.step_labels and list(columns.step_labels),
        "jobs": {heading: list(cells) for heading, cells in columns.of_jobs.items()},
        "operations": {heading: list(cells) for heading, cells in columns.of_operations.items()},
    }


def _by_machine(document: dict[str, Any], key: str, names: Any, read: Any) -> dict[Any, Any] | None:
    found: dict[Any, Any] = {}
    for index, entry in enumerate(
        expect(document.get(key), list | None, f'"{key}"', "a list") or []
    ):
        place = f"{key}[{index}]"
        item = read(entry, place)
        for machine in expect(entry.get("machines"), list, f"{place}.machines", "a list"):
            if found.setdefault(_named(machine, names, f"{place}.machines"), item) is not item:
                raise InputError(f"{place}: machine {machine!r} has {key} already")
    return found or None


def _setups(entry: Any, place: str) -> SetupTable:
    refuse_other_keys(entry, ("machines", "families", "first", "times"), place)
    families = expect(entry.get("families"), list, f"{place}.families", "a list")
    for family in families:
        expect(family, str | int, f"{place}: a family", "text or a whole number")
    if len(set(map(str, families))) < (size := len(families)):
        raise InputError(f"{place}: a family appears twice")
    rows = [
        entry.get("first", [0] * size),
        *expect(entry.get("times"), list, f"{place}.times", "a list"),
    ]
    if [isinstance(row, list) and len(row) for row in rows] != [size] * (size + 1) or not size:
        raise InputError(f"{place}: expected one row and one column for each of {size} families")
    cells = [exact_value(cell) for row in rows for cell in row]
    ticks, scale = setup_ticks(cells, lambda _: f"{place}: a setup")
    times = np.zeros((size + 2, size + 2), np.int64)
    times[:-1, 1:-1] = ticks.reshape(size + 1, size)
    return SetupTable(tuple(families), times, scale)


def _calendar(entry: Any, place: str) -> Calendar:
    def periods(key: str) -> Any:
        given = expect(entry.get(key), list | None, f"{place}.{key}", "a list of [from, to]")
        return given and [
            list(map(exact_value, _row(row, f"{place}.{key}", "from", "to"))) for row in given
        ]

    refuse_other_keys(entry, ("machines", "open", "every", "closed", "resumable"), place)
    parts = periods("open"), exact_value(entry.get("every")), periods("closed")
    with blaming(place):
        return Calendar(*parts, entry.get("resumable", True))


def _row(given: Any, place: str, *fields: str) -> list[Any]:
    expected = f"[{', '.join(fields)}]"
    if len(expect(given, list, place, expected)) != len(fields):
        raise InputError(f"{place} has {len(given)} entries; expected {expected}")
    return list(given)


def _named(given: Any, names: Sequence[Name] | None, place: str) -> Name:
    """In the file a number is always a position, even where names are numbers too."""
    if isinstance(expect(given, str | int, place, "a position or a name"), str) or names is None:
        return given
    return str(names[_position(given, len(names), place)])


def _position(given: Any, count: int, place: str) -> int:
    if not 0 <= expect(given, int, place, "a position") < count:
        raise InputError(f"{place}: {given} is no position from 0 to {count - 1}")
    return int(given)


def _time(given: Any, place: str) -> Any:
    return to_exacts([exact_value(given)], lambda _: place)[0]
