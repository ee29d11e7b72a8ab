"""The machines, and the names by which tables refer to one or several of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing
from shoplab.instances.tables.cells.names import clean_name, listed_names
from shoplab.instances.tables.headings.lexicon import cell_means
from shoplab.instances.tables.joining.keys import best_index, unknown
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact

Group = tuple[str, ...]

_MOST_IDENTICAL = 1000  # a larger count is something else, such as a capacity in pieces


@dataclass
class Machines:
    """Without a table of machines, the machines are those that the operations name."""

    names: dict[str, None] = field(default_factory=dict)
    rows: dict[Reading, list[Group]] = field(default_factory=dict)  # of the tables of machines
    speed: dict[str, Exact] = field(default_factory=dict)
    rate: dict[str, Exact] = field(default_factory=dict)
    setup: dict[str, Exact] = field(default_factory=dict)
    by_name: dict[str, Group] = field(default_factory=dict)
    by_centre: dict[str, Group] = field(default_factory=dict)
    by_key: list[dict[str, Group]] = field(default_factory=list)

    @property
    def are_listed(self) -> bool:
        return bool(self.rows)

    @property
    def place(self) -> str:
        return f"table {next(iter(self.rows)).name!r}" if self.rows else "the operations"

    def add(self, name: str, count: Exact | None = None) -> Group:
        """A count above 1 makes Saw 1, Saw 2 and so on."""
        count = 1 if count is None else count
        if not isinstance(count, int) or count > _MOST_IDENTICAL:
            raise InputError(f"the count is {float(count):g}; expected a number of machines")
        group = (name,) if count == 1 else tuple(f"{name} {n}" for n in range(1, count + 1))
        if self.by_name.get(name, group) != group:
            raise InputError(f"another row has another count for {name!r}")
        if name not in self.by_name and (taken := [one for one in group if one in self.names]):
            raise InputError(f"{taken[0]!r} would name two machines; rename one")
        self.by_name |= {one: (one,) for one in group} | {name: group}
        self.names.update(dict.fromkeys(group))
        return group

    def add_rows(self, column: Column, names: list[str], counts: list[Exact | None]) -> list[Group]:
        groups = []
        for row, (name, count) in enumerate(zip(names, counts, strict=True)):
            try:
                groups.append(self.add(name, count))
            except InputError as error:
                raise column.error(row, str(error)) from None
        return groups

    def add_to_centre(self, centre: str, group: Group) -> None:
        if centre:
            self.by_centre[centre] = union(self.by_centre.get(centre, ()), group)

    def group(self, name: str) -> Group | None:
        indexes = (self.by_name, self.by_centre, *self.by_key)
        return next((index[name] for index in indexes if name in index), None)

    def are_identical(self, names: list[str]) -> bool:
        """Whether they are one machine, or copies that a count made."""
        return any(set(names) <= set(group) for group in self.by_name.values())

    def referred(self, column: Column, *, as_centre: bool, or_all: bool = False) -> list[Group]:
        """Each cell's machines. `as_centre` decides if a work centre has a machine's name."""
        own = self.by_name | self.by_centre if as_centre else self.by_centre | self.by_name
        index = best_index(column, [own, *self.by_key]) if self.by_key else own

        def read(cell: Cell) -> Group:
            if or_all and self._means_all(cell):
                return ()
            names = listed_names(cell, index)
            if missing := [name for name in names if name not in index]:
                kind = "work centre" if as_centre else "machine"
                raise unknown(missing[0], kind, self.place, index)
            return union(*map(index.__getitem__, names))

        return column.map(read)

    def of_rules(self, reading: Reading) -> list[Group | None]:
        """The machines that each row of shifts, downtime or changeovers is for; None for all."""
        groups: list[Group | None] = [None] * reading.size
        for role in ("work-centre", "machine"):
            if column := reading.roles.get(role):
                found = self.referred(column, as_centre=role == "work-centre", or_all=True)
                rows = zip(column.map(self._means_all), groups, found, strict=True)
                groups = [old if is_general else new for is_general, old, new in rows]
        return groups

    def _means_all(self, cell: Cell) -> bool:
        is_general = is_nothing(cell) or cell == "*" or cell_means(cell, "all")
        return bool(is_general) and self.group(clean_name(cell)) is None


def union(*groups: Sequence[str]) -> Group:
    return tuple(dict.fromkeys(name for group in groups for name in group))
