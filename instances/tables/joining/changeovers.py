"""Setups between families, from rows of from, to and time, or from a square matrix."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Column, is_nothing
from shoplab.instances.tables.cells.names import bare_name, clean_name
from shoplab.instances.tables.headings.lexicon import cell_means
from shoplab.instances.tables.joining.changeover_titles import machines_in_titles, rows_are_targets
from shoplab.instances.tables.joining.machines import Group, Machines
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.wording import abridged

Setups = dict[tuple[str | None, str], Exact]

_ANY = "*"


class _Entry(NamedTuple):
    machines: Group | None  # None: all
    before: str | None
    after: str
    time: Exact
    column: Column
    row: int


def read_changeovers(
    tables: list[Reading],
    families: Collection[str],
    earlier: Collection[str],
    machines: Machines,
    values: Values,
    findings: Findings,
) -> dict[str, Setups]:
    """By machine. A row for one machine overrides a row for its work centre, or for all.

    `earlier` are the families of completed steps.
    """
    entries = [
        entry for table in tables for entry in _entries(table, families, machines, values, findings)
    ]
    _compare_families(entries, families, findings)
    current = (table.roles["family"] for table in machines.rows if table.has("family"))
    origins = [
        *families,
        *sorted(earlier),
        *(clean_name(cell) for column in current for cell in column.filled),
    ]
    scopes: dict[Group | None, Setups] = {}
    exact: dict[tuple[Group | None, str | None, str], _Entry] = {}
    for entry in sorted(entries, key=lambda entry: -[entry.before, entry.after].count(_ANY)):
        other = exact.setdefault(entry[:3], entry)
        if other.time != entry.time:
            raise entry.column.error(
                entry.row,
                f"the changeover from {entry.before!r} to {entry.after!r} has another time in "
                f"{other.column.place(other.row)}",
            )
        setups = scopes.setdefault(entry.machines, {})
        for before in origins if entry.before == _ANY else [entry.before]:
            for after in families if entry.after == _ANY else [entry.after]:
                if before != after or _ANY not in (entry.before, entry.after):
                    setups[before, after] = entry.time
    widest_first = sorted(scopes, key=lambda group: (group is not None, -len(group or ())))
    shared: dict[tuple[Group | None, ...], Setups] = {}
    by_machine = {}
    for machine in machines.names:
        applying = tuple(group for group in widest_first if group is None or machine in group)
        if applying and applying not in shared:
            shared[applying] = {
                pair: time for group in applying for pair, time in scopes[group].items()
            }
        if applying:
            by_machine[machine] = shared[applying]
    return by_machine | dict(_from_current_families(by_machine, machines))


def _from_current_families(
    by_machine: dict[str, Setups], machines: Machines
) -> Iterator[tuple[str, Setups]]:
    """A machine that is set up for a family changes over from that one first."""
    for table, groups in machines.rows.items():
        column = table.roles.get("family")
        for row, family in enumerate(column.map(clean_name) if column else ()):
            for machine in groups[row] if family and not is_nothing(family) else ():
                setups = by_machine.get(machine, {})
                if column and setups and not any(family in pair for pair in setups):
                    raise column.error(
                        row, f"the changeovers of {machine!r} never mention {family!r}"
                    )
                first: Setups = {
                    (None, after): time
                    for (before, after), time in setups.items()
                    if before == family
                }
                yield (
                    machine,
                    {pair: time for pair, time in setups.items() if pair[0] is not None} | first,
                )


def _entries(
    table: Reading,
    families: Collection[str],
    machines: Machines,
    values: Values,
    findings: Findings,
) -> Iterator[_Entry]:
    def family(cell: object) -> str | None:
        name = clean_name(str(cell) if not isinstance(cell, float) else cell)
        if name in families:
            return name
        if cell_means(name, "all"):
            return _ANY
        return None if is_nothing(name) or cell_means(name, "first") else name

    groups = machines.of_rules(table)
    if table.roles.keys().isdisjoint({"machine", "work-centre"}):
        groups = [machines_in_titles(table, machines, findings)] * table.size
    origins, times = table.roles["from"].map(family), values.times(table)
    if table.across:
        targets = [([family(column.heading)] * table.size, column) for column in table.across]
    else:
        targets = [(table.roles["to"].map(family), table.roles["time"])]
    is_turned = bool(table.across) and rows_are_targets(table.roles["from"].heading)
    for afters, column in targets:
        pairs = (
            zip(afters, origins, strict=True) if is_turned else zip(origins, afters, strict=True)
        )
        for row, ((before, after), time) in enumerate(
            zip(pairs, times.durations(column), strict=True)
        ):
            if not table.across and (time is None or after is None):
                raise column.error(
                    row, "a changeover needs the family that it leads to, and a time"
                )
            if time is not None and after is not None:
                yield _Entry(groups[row], before, after, time, column, row)


def _compare_families(entries: list[_Entry], families: Collection[str], findings: Findings) -> None:
    """The table may outlast this week's orders, but a family that it lacks may be misspelt."""
    bare = {bare_name(family): family for family in families}
    mentioned = {name: entry for entry in entries for name in (entry.before, entry.after) if name}
    for name, entry in mentioned.items():
        if name not in families and (near := bare.get(bare_name(name))):
            raise InputError(
                f"{entry.column.place(entry.row)}: the family {name!r} hardly differs from "
                f"{near!r} of the jobs; spell them alike, or rename one"
            )
    missing = [
        repr(family) if family else "an empty cell"
        for family in families
        if family not in mentioned
    ]
    if missing and _ANY not in mentioned:
        findings.warn(
            f"The changeovers never mention the family {abridged(missing, 8)}, so changing to it "
            "or from it takes no time. If that is meant, add a row with a time of 0."
        )
    befores, afters = {entry.before for entry in entries}, {entry.after for entry in entries}
    for side, other in ((befores, afters), (afters, befores)):
        lacking = [family for family in families if family in other and family not in side]
        strays = [name for name in side - other - {None, _ANY} if name not in families]
        if lacking and strays and _ANY not in side:
            findings.warn(
                f"The changeovers have {min(map(repr, strays))} on one side only, and "
                f"{lacking[0]!r} on the other only. Check that neither is misspelt."
            )
