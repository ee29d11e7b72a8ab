"""The machines that each row of the operations may use."""

import re
from collections import Counter
from collections.abc import Collection
from string import digits

from shoplab.instances.tables.cells.columns import Column, is_nothing
from shoplab.instances.tables.cells.names import clean_name, listed_names, refuse_near_twins
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.joining.machines import Group, Machines, union
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.wording import abridged

UNNAMED = "0"  # the one machine of a table that names none

_ROLES = ("machine", "alternatives", "work-centre")
_SURELY_SEVERAL = re.compile(r"\w ?\| ?\w|\w or \w|^[\[{][\w '\"-]+(,[\w '\",-]+)?[\]}]$")


def machines_of_rows(
    reading: Reading, machines: Machines, values: Values, findings: Findings
) -> list[Group]:
    """A row's own machine and its alternatives, or else the machines of its work centre."""
    columns = {role: reading.roles[role] for role in _ROLES if role in reading.roles}
    counts = values.numbers(reading, "count")
    if machines.are_listed and "count" in reading.roles:
        raise reading.roles["count"].error(0, f"the counts belong in {machines.place}")
    if not columns:
        return [_any_machine(reading, machines, counts, findings)] * reading.size
    if not machines.are_listed:
        _add_named(reading, columns, machines, counts, findings)
    (role, main), *others = columns.items()
    groups = machines.referred(main, as_centre=role == "work-centre")
    for role, column in others:
        if role == "alternatives":
            groups = list(map(union, groups, machines.referred(column, as_centre=False)))
        elif not all(groups):
            centres = machines.referred(column, as_centre=True)
            groups = [own or centre for own, centre in zip(groups, centres, strict=True)]
    if not all(groups):
        row = groups.index(())
        cause = "is missing" if is_nothing(main.cells[row]) else "has a count of 0"
        raise main.error(row, f"the machine {cause}")
    return groups


def machines_of_heading(column: Column, machines: Machines) -> Group:
    name = clean_name(column.heading)
    if not machines.are_listed:
        if name in machines.names:
            raise column.error(0, "another column has the same heading; rename one")
        return machines.add(name)
    without_unit = name.partition("(")[0].strip()
    if group := machines.group(name) or machines.group(without_unit):
        return group
    raise column.error(0, f"{name!r} is not in {machines.place}")


def _any_machine(
    reading: Reading, machines: Machines, counts: list[Exact | None], findings: Findings
) -> Group:
    if not machines.are_listed:
        count, *others = set(counts) - {None} or [1]
        if others:
            raise reading.roles["count"].error(0, "the rows name no machines, but differ in count")
        machines.add(UNNAMED if count == 1 else "Machine", count)
    if len(machines.names) > 1:
        say = findings.warn if len(machines.by_centre) > 1 else findings.note
        say(f"No column names a step's machine, so any of the {len(machines.names)} will do.")
    return tuple(machines.names)


def _add_named(
    reading: Reading,
    columns: dict[str, Column],
    machines: Machines,
    counts: list[Exact | None],
    findings: Findings,
) -> None:
    main, centres = next(iter(columns.values())), columns.get("work-centre")
    if "count" in reading.roles:
        names = main.map(clean_name)
        # The count may stand on one of a machine's rows, or on all.
        stated = {
            name: count for name, count in zip(names, counts, strict=True) if count is not None
        }
        filled = [
            stated.get(name) if count is None else count
            for name, count in zip(names, counts, strict=True)
        ]
        machines.add_rows(reading.roles["count"], names, filled)
    for role, column in columns.items():
        if column is main or column is not centres:
            for name in _names_in(column, role, findings):
                if name not in machines.by_name:
                    machines.add(name)
    if centres and centres is not main:
        rows = zip(centres.map(clean_name), machines.referred(main, as_centre=False), strict=True)
        for centre, group in dict.fromkeys(rows):
            machines.add_to_centre(centre, group)
        for centre in [centre for centre, group in machines.by_centre.items() if not group]:
            machines.add_to_centre(centre, machines.add(centre))
    if all(name.isdecimal() for name in machines.names):
        machines.names = dict.fromkeys(sorted(machines.names, key=lambda name: (len(name), name)))


def _names_in(column: Column, role: str, findings: Findings) -> list[str]:
    names = column.map(clean_name)
    distinct = [name for name in dict.fromkeys(names) if name]
    if role == "alternatives":
        distinct = [name for name in distinct if not is_nothing(name)]
    lists = _lists(
        distinct, role == "alternatives" or concept(column.heading) == "machines", findings
    )
    found = [part for name in distinct for part in lists.get(name, [name])]
    refuse_near_twins(column, names, "machine", found)
    return found


def _lists(names: list[str], are_expected: bool, findings: Findings) -> dict[str, list[str]]:
    """The cells that name several machines. "Cut/Fold" may be one, so that needs evidence."""
    split = {name: parts for name in names if (parts := listed_names(name)) not in ([], [name])}
    seen = Counter([*names, *(part for parts in split.values() for part in parts)])
    lists, doubtful = {}, []
    for name, parts in split.items():
        alike = len({part.rstrip(digits) for part in parts}) == 1
        evident = len(parts) > 1 and (alike or any(seen[part] > 1 for part in parts))
        if are_expected or evident or _SURELY_SEVERAL.search(name):
            lists[name] = parts
        elif len(parts) > 1:
            doubtful.append(repr(name))
    if lists:
        findings.note(f"A cell such as {next(iter(lists))!r} lists machines, any of which will do.")
    if joint := [repr(name) for name in names if _names_several_at_once(name, seen)]:
        findings.warn(
            f"Read as one machine each: {abridged(joint, 5)}. A step that needs several machines "
            "at once is not supported. For a choice of machines, separate them with |."
        )
    if doubtful:
        findings.warn(
            f"Read as one machine each: {abridged(doubtful, 5)}. For a choice of machines, "
            "separate them with | or list the machines in a table of their own."
        )
    return lists


def _names_several_at_once(name: str, known: Collection[str]) -> bool:
    """Like "M1 + M2", and unlike "Pick & Pack"."""
    parts = re.split(r"\s*[+&]\s*|\s+and\s+", name)
    alike = len({part.rstrip(digits) for part in parts}) == 1
    return len(parts) > 1 and all(parts) and (alike or any(part in known for part in parts))
