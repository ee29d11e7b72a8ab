"""Reads the tables of machines and of work centres."""

from fractions import Fraction

from shoplab.instances.tables.cells.contents import is_distinct
from shoplab.instances.tables.cells.names import (
    clean_name,
    listed_names,
    read_names,
    refuse_near_twins,
)
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.joining.machines import Group, Machines, union
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.support.exact_numbers import Exact

_LARGEST_FACTOR = 5  # a larger efficiency is a percentage


def read_machines(tables: list[Reading], values: Values, findings: Findings) -> Machines:
    """The first table names the machines. Any other adds to what is known of them."""
    machines = Machines()
    for table in sorted(tables, key=lambda table: not _lists_machines(table, len(tables))):
        lists_machines = _lists_machines(table, len(tables))
        groups = _groups(table, machines, values, lists_machines)
        machines.rows[table] = groups
        if lists_machines and (centres := table.roles.get("work-centre")):
            refuse_near_twins(centres, centres.map(clean_name), "work centre")
            for cell, group in zip(centres.cells, groups, strict=True):
                for centre in (clean_name(cell), *listed_names(cell)):
                    machines.add_to_centre(centre, group)
        for key in table.keys:
            machines.by_key.append(dict(zip(key.map(clean_name), groups, strict=True)))
        speed = "speed" if "speed" in table.roles else "efficiency"
        _record(machines.speed, table, speed, groups, _speeds(table, values, findings))
        _record(machines.rate, table, "rate", groups, values.rates(table))
        _record(machines.setup, table, "setup", groups, values.durations(table, "setup"))
    return machines


def _lists_machines(table: Reading, tables: int) -> bool:
    """Beside a table of machines, a "name" in a table of work centres is the work centre's."""
    machine, centre = table.roles.get("machine"), table.roles.get("work-centre")
    if machine is None or centre is None or "machine" in table.named:
        return machine is not None
    return not (tables > 1 and concept(machine.heading) == "name" and is_distinct(centre))


def _groups(
    table: Reading, machines: Machines, values: Values, lists_machines: bool
) -> list[Group]:
    column = table.roles["machine" if lists_machines else "work-centre"]
    names, counts = read_names(column, "machine"), values.numbers(table, "count")
    refuse_near_twins(column, names, "machine")
    if machines.are_listed:
        groups = machines.referred(column, as_centre=not lists_machines)
        for row, (count, group) in enumerate(zip(counts, groups, strict=True)):
            if count not in (None, len(group)):
                cause = f"{machines.place} has {len(group)} machines for {names[row]!r}"
                raise table.roles["count"].error(row, cause)
        return groups
    if concept(column.heading) == "machines" and any(len(listed_names(name)) > 1 for name in names):
        return [union(*map(machines.add, listed_names(name))) for name in names]
    return machines.add_rows(column, names, counts)


def _speeds(table: Reading, values: Values, findings: Findings) -> list[Exact | None]:
    speeds: list[Exact | None] = [None] * table.size
    for role in table.roles.keys() & {"speed", "efficiency"}:
        column, factors = table.roles[role], values.numbers(table, role, zero=False)
        may_be_percent = role == "efficiency" or "%" in column.heading
        if may_be_percent and max(filter(None, factors), default=0) > _LARGEST_FACTOR:
            findings.note(f"{column.label} is read as a percentage.")
            factors = [factor and Fraction(factor, 100) for factor in factors]
        pairs = zip(speeds, factors, strict=True)
        speeds = [
            speed * factor if speed and factor else speed or factor for speed, factor in pairs
        ]
    return speeds


def _record(
    known: dict[str, Exact],
    table: Reading,
    role: str,
    groups: list[Group],
    numbers: list[Exact | None],
) -> None:
    for row, (group, number) in enumerate(zip(groups, numbers, strict=True)):
        for name in group:
            if number is not None and known.setdefault(name, number) != number:
                raise table.roles[role].error(row, f"another row gives {name!r} another {role}")
