"""The machines, and the names by which tables refer to one or several of them."""

import re
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from string import digits
from typing import Any

from shoplab.instances.tables.cells import Cell, Column, is_nothing
from shoplab.instances.tables.contents import is_distinct
from shoplab.instances.tables.joining.keys import best_index, unknown
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.lexicon import cell_means, concept
from shoplab.instances.tables.names import clean_name, listed_names, read_names, refuse_near_twins
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.instances.tables.units import converted
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.wording import abridged

Group = tuple[str, ...]

_SURELY_SEVERAL = re.compile(r"\w ?\| ?\w|\w or \w|^[\[{][\w '\"-]+(,[\w '\",-]+)?[\]}]$")
_MOST_IDENTICAL = 1000  # a larger count is something else, such as a capacity in pieces
_MOST_EFFICIENT = 5  # a larger efficiency is a percentage


class Machines:
    """Without a table of machines, the machines are those that the operations name."""

    def __init__(self, tables: list[Reading], values: Values, findings: Findings) -> None:
        self.names: dict[str, None] = {}
        self.rows: dict[Reading, list[Group]] = {}  # the machines of each row of each table
        self.speed: dict[str, Exact] = {}
        self.rate: dict[str, Exact] = {}
        self.setup: dict[str, Exact] = {}
        self._by_name: dict[str, Group] = {}
        self._by_centre: dict[str, Group] = {}
        self._by_key: list[dict[str, Group]] = []
        self._values, self._findings = values, findings
        self._place = f"table {tables[0].name!r}" if tables else "the operations"
        self.is_listed = False
        for table in sorted(tables, key=lambda table: not _lists_machines(table, len(tables))):
            self._read(table, _lists_machines(table, len(tables)))
            self.is_listed = True

    def add(self, name: str, count: Exact | None = None) -> Group:
        """A count above 1 makes Saw 1, Saw 2 and so on."""
        count = 1 if count is None else count
        if not isinstance(count, int) or count > _MOST_IDENTICAL:
            raise InputError(f"the count is {float(count):g}; expected a number of machines")
        group = (name,) if count == 1 else tuple(f"{name} {n}" for n in range(1, count + 1))
        if self._by_name.get(name, group) != group:
            raise InputError(f"another row has another count for {name!r}")
        if name not in self._by_name and (taken := [one for one in group if one in self.names]):
            raise InputError(f"{taken[0]!r} would name two machines; rename one")
        self._by_name |= {one: (one,) for one in group} | {name: group}
        self.names.update(dict.fromkeys(group))
        return group

    def of_steps(self, reading: Reading) -> list[Group]:
        """Each row's machines: its own and its alternatives, or else those of its work centre."""
        roles = [
            role for role in ("machine", "alternatives", "work-centre") if role in reading.roles
        ]
        main = reading.roles[roles[0]]
        if not self.is_listed:
            self._add_named(reading, roles)
        elif "count" in reading.roles:
            raise main.error(0, f"the numbers of machines belong in {self._place}")
        groups = self.referred(main, as_centre=roles[0] == "work-centre")
        for role in roles[1:]:
            if role == "alternatives" or not all(groups):
                column = reading.roles[role]
                more = self.referred(column, as_centre=role == "work-centre")
                pairs = zip(groups, more, strict=True)
                groups = [_joined(a, b) if role == "alternatives" else a or b for a, b in pairs]
        if not all(groups):
            row = groups.index(())
            cause = "has a count of 0" if main.cells[row] != "" else "is missing"
            raise main.error(row, f"the machine {cause}")
        return groups

    def of_rules(self, reading: Reading) -> list[Group | None]:
        """The machines that each row of shifts, downtime or changeovers is for; None for all."""
        groups: list[Group | None] = [None] * reading.size
        for role in ("work-centre", "machine"):
            if column := reading.roles.get(role):
                found = self.referred(column, as_centre=role == "work-centre", or_all=True)
                groups = [
                    old if self._means_all(cell) else new
                    for cell, old, new in zip(column.cells, groups, found, strict=True)
                ]
        return groups

    def referred(self, column: Column, *, as_centre: bool, or_all: bool = False) -> list[Group]:
        own = self._by_name | self._by_centre if as_centre else self._by_centre | self._by_name
        index = best_index(column, [own, *self._by_key]) if self._by_key else own

        def read(cell: Cell) -> Group:
            if or_all and self._means_all(cell):
                return ()
            names = listed_names(cell, index)
            if missing := [name for name in names if name not in index]:
                kind = "work centre" if as_centre else "machine"
                raise unknown(missing[0], kind, self._place, index)
            return _joined(*map(index.__getitem__, names))

        return column.map(read)

    def group(self, name: str) -> Group | None:
        indexes = (self._by_name, self._by_centre, *self._by_key)
        return next((index[name] for index in indexes if name in index), None)

    @property
    def all_names(self) -> list[str]:
        """Of machines and of work centres."""
        return [*self._by_name, *self._by_centre]

    def are_identical(self, names: list[str]) -> bool:
        """Whether they are one machine, or copies that a count made."""
        return any(set(names) <= set(group) for group in self._by_name.values())

    def _means_all(self, cell: Cell) -> bool:
        general = is_nothing(cell) or cell == "*" or cell_means(cell, "all")
        return bool(general) and self.group(clean_name(cell)) is None

    def _read(self, table: Reading, lists_machines: bool) -> None:
        column = table.roles["machine" if lists_machines else "work-centre"]
        names = read_names(column, "machine")
        refuse_near_twins(column, names, "machine")
        is_plural = concept(column.heading) == "machines"
        if self.is_listed:
            groups = self.referred(column, as_centre=not lists_machines)
        elif is_plural and any(len(listed_names(name)) > 1 for name in names):
            groups = [_joined(*map(self.add, listed_names(name))) for name in names]
        else:
            groups = self._add_counted(column, names, self._values.numbers(table, "count"))
        self.rows[table] = groups
        if lists_machines and (centres := table.roles.get("work-centre")):
            refuse_near_twins(centres, centres.map(clean_name), "work centre")
            for cell, group in zip(centres.cells, groups, strict=True):
                for centre in dict.fromkeys([clean_name(cell), *listed_names(cell)]):
                    self._by_centre[centre] = _joined(self._by_centre.get(centre, ()), group)
            self._by_centre.pop("", None)
        for key in table.keys:
            self._by_key.append(dict(zip(key.map(clean_name), groups, strict=True)))
        self._read_numbers(table)

    def _add_counted(self, column: Column, names: list[str], counts: Sequence[Any]) -> list[Group]:
        groups = []
        for row, (name, count) in enumerate(zip(names, counts, strict=True)):
            try:
                groups.append(self.add(name, count))
            except InputError as error:
                raise column.error(row, str(error)) from None
        return groups

    def _read_numbers(self, table: Reading) -> None:
        speeds, rates = (
            self._values.numbers(table, role, zero=False) for role in ("speed", "rate")
        )
        shares = self._values.numbers(table, "efficiency", zero=False)
        if "speed" in table.roles and "%" in table.roles["speed"].heading:
            speeds = [
                speed and Fraction(speed, 100 if speed > _MOST_EFFICIENT else 1) for speed in speeds
            ]
        if max(filter(None, shares), default=0) > _MOST_EFFICIENT:
            self._findings.note(f"{table.roles['efficiency'].label} is read as a percentage.")
            shares = [share and Fraction(share, 100) for share in shares]
        rates = per_unit(rates, table.roles.get("rate"), self._values.unit)
        factors = [
            (a or 1) * (b or 1) if a or b else None for a, b in zip(speeds, shares, strict=True)
        ]
        setups = self._values.durations(table, "setup")
        for role, known, numbers in (
            ("speed" if "speed" in table.roles else "efficiency", self.speed, factors),
            ("rate", self.rate, rates),
            ("setup", self.setup, setups),
        ):
            for row, (group, number) in enumerate(zip(self.rows[table], numbers, strict=True)):
                for name in group:
                    if number is not None and known.setdefault(name, number) != number:
                        raise table.roles[role].error(
                            row, f"another row gives {name!r} another {role}"
                        )

    def _add_named(self, reading: Reading, roles: Sequence[str]) -> None:
        counts = self._values.numbers(reading, "count")
        main, centres = reading.roles[roles[0]], reading.roles.get("work-centre")
        for role in roles if centres is main else [r for r in roles if r != "work-centre"]:
            column = reading.roles[role]
            names = column.map(clean_name)
            lists = self._lists(
                column, role == "alternatives" or concept(column.heading) == "machines"
            )
            singles = [name for name in dict.fromkeys(names) if name and name not in lists]
            refuse_near_twins(
                column, names, "machine", [part for parts in lists.values() for part in parts]
            )
            if column is main and any(count is not None for count in counts):
                given = dict(
                    reversed([(n, c) for n, c in zip(names, counts, strict=True) if c is not None])
                )
                rows = [
                    given.get(name) if count is None else count
                    for name, count in zip(names, counts, strict=True)
                ]
                self._add_counted(reading.roles["count"], names, rows)
            for name in dict.fromkeys(names):
                for part in lists.get(name, [name] if name in singles else []):
                    if part not in self._by_name and not (
                        role == "alternatives" and is_nothing(part)
                    ):
                        self.add(part)
        if centres and centres is not main:
            for centre, group in set(
                zip(centres.map(clean_name), self.referred(main, as_centre=False), strict=True)
            ):
                self._by_centre[centre] = _joined(
                    sorted({*self._by_centre.get(centre, ()), *group})
                )
            for centre, group in list(self._by_centre.items()):
                self._by_centre[centre] = group or (self.add(centre) if centre else ())
        if all(name.isdecimal() for name in self.names):
            self.names = dict.fromkeys(sorted(self.names, key=lambda name: (len(name), name)))

    def _lists(self, column: Column, expected: bool) -> dict[str, list[str]]:
        """The cells that name several machines. "Cut/Fold" may be one, so that needs evidence."""
        names = dict.fromkeys(map(clean_name, column.distinct))
        split = {name: parts for name in names if (parts := listed_names(name)) not in ([], [name])}
        seen = Counter(part for parts in split.values() for part in parts)
        lists, doubtful = {}, []
        for name, parts in split.items():
            alike = len({part.rstrip(digits) for part in parts}) == 1 < len(parts)
            shared = len(parts) > 1 and any(part in names or seen[part] > 1 for part in parts)
            if expected or alike or shared or _SURELY_SEVERAL.search(name):
                lists[name] = parts
            elif len(parts) > 1:
                doubtful.append(repr(name))
        if lists:
            example = next(iter(lists))
            self._findings.note(f"A cell such as {example!r} lists machines, any of which will do.")
        if doubtful:
            self._findings.warn(
                f"Each of {abridged(doubtful, 5)} is read as one machine. For a choice of "
                "machines, separate them with | or list the machines in a table of their own."
            )
        return lists


def per_unit(
    rates: list[Exact | None], column: Column | None, unit: str | None
) -> list[Exact | None]:
    """Rates as pieces in one unit of the instance's time."""
    if column is None or not (unit and column.unit):
        return rates
    try:
        length = converted(1, column.unit, unit)
    except InputError as error:
        raise column.error(0, str(error)) from None
    return [rate and Fraction(rate) / length for rate in rates]


def _lists_machines(table: Reading, tables: int) -> bool:
    """Beside a table of machines, a "name" in a table of work centres is the work centre's."""
    machine, centre = table.roles.get("machine"), table.roles.get("work-centre")
    if machine is None or centre is None or "machine" in table.named:
        return machine is not None
    return not (tables > 1 and concept(machine.heading) == "name" and is_distinct(centre))


def _joined(*groups: Sequence[str]) -> Group:
    return tuple(dict.fromkeys(name for group in groups for name in group))
