"""How one table is read: its kind, and the part that each column plays."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from shoplab.instances.tables.cells.columns import Column, Table, shown
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.headings.lexicon import cell_means
from shoplab.instances.tables.headings.parsing import spelling
from shoplab.instances.tables.recognition.findings import Keywords
from shoplab.models.support.wording import abridged

# Kinds beside those of `VOCABULARIES`.
MACHINE_MATRIX, TIME_MATRIX, IGNORED = "machine-matrix", "time-matrix", "ignore"
STEP_DETAILS = "step-details"
# Roles beside those of a kind's vocabulary.
ACROSS, KEY, DESCRIBE, IGNORE = "machines", "key", "describe", "ignore"
TIME_ROLES = ("duration", "time-per-piece", "rate")
PLACE_ROLES = ("machine", "work-centre", "alternatives")
_ROLES_OF_ONE_TABLE = ("duration", "due", "release", "weight", "quantity", "step", "wait", "after")


@dataclass(eq=False)
class Reading:
    name: str
    table: Table
    is_alone: bool  # whether it is the only table of its source
    kind: str | None = None  # None until it is known, and for a table that is not read
    layout: str | None = None  # in words, where the table has been reshaped
    other_names: set[str] = field(default_factory=set)  # of tables, and of the others' columns
    is_matrix: bool = False  # whether it is one of a pair of matrices
    rows_are_steps: bool = False  # with one column per machine: these are then alternatives
    rows_are_options: bool = False  # whether a job is one step, with one row per machine
    free: list[Column] = field(default_factory=list)  # not accounted for yet
    named: dict[str, Column] = field(default_factory=dict)  # the roles that the user gave
    roles: dict[str, Column] = field(default_factory=dict)
    across: list[Column] = field(default_factory=list)  # one per machine, or per family
    keys: list[Column] = field(default_factory=list)  # other names for each row
    described: list[Column] = field(default_factory=list)  # carried into the plan
    ignored: list[Column] = field(default_factory=list)  # by the user, or without any effect
    ignored_by_user: list[Column] = field(default_factory=list)  # some of `ignored`
    unconfirmed: list[Column] = field(default_factory=list)  # they have a role, but a doubtful one
    unread: list[Column] = field(default_factory=list)  # left out with a warning
    doubted: list[Column] = field(default_factory=list)  # the subject of a question

    @property
    def size(self) -> int:
        return len(self.table.columns[0].cells)

    @property
    def prefix(self) -> str:
        """What leads a message about this table."""
        return "" if self.is_alone else f"table {self.name!r}: "

    @property
    def has_steps(self) -> bool:
        """Whether a row of operations is one step, and not a whole job."""
        return self.has(*PLACE_ROLES, "step")

    def place(self, index: int) -> str:
        return f"{self.prefix}row {self.table.columns[0].rows[index]}"

    def has(self, *roles: str) -> bool:
        """Whether a column has any of these roles."""
        return not self.roles.keys().isdisjoint(roles)

    def take(self, role: str, column: Column) -> None:
        self.roles[role] = column
        if column in self.free:
            self.free.remove(column)

    def drop(self, role: str) -> Column:
        """Take a role away from its column, which is then free."""
        column = self.roles.pop(role)
        self.free = sorted([*self.free, column], key=lambda column: column.position)
        return column

    def settle(self, column: Column, among: list[Column]) -> None:
        self.free.remove(column)
        among.append(column)

    def replace_columns(self, new: Mapping[Column, Column]) -> None:
        """Before any role is cast: keep what the user said of the columns that remain."""
        for columns in self._directed():
            columns[:] = [new[column] for column in columns if column in new]
        self.named = {role: new[column] for role, column in self.named.items() if column in new}

    def absorb(self, other: "Reading", new: Mapping[Column, Column]) -> None:
        """Take over the columns of another table."""
        for own, theirs in zip(self._directed(), other._directed(), strict=True):
            own += theirs
            theirs.clear()
        self.named, other.named = other.named | self.named, {}
        self.replace_columns(new)

    def _directed(self) -> tuple[list[Column], ...]:
        return self.free, self.ignored, self.ignored_by_user, self.described, self.keys

    def naming(self, role: str, heading: str) -> Keywords:
        """The answer that gives a column a role."""
        # Several tables may each need a "from" or a "key".
        is_plain = self.is_alone or (self._is_own(heading) and role in _ROLES_OF_ONE_TABLE)
        return {"columns": {role if is_plain else f"{self.name}.{role}": heading}}

    def ignoring(self, *columns: Column) -> Keywords:
        names = [column.heading or column.label for column in columns]
        return {"ignore": [name if self._is_own(name) else f"{self.name}.{name}" for name in names]}

    def _is_own(self, heading: str) -> bool:
        return spelling(heading) not in self.other_names


def of_kind(readings: list[Reading], *kinds: str) -> list[Reading]:
    return [reading for reading in readings if reading.kind in kinds]


def samples(column: Column) -> str:
    cells = [str(cell) if readings(cell) else shown(cell) for cell in column.filled[:3]]
    return ", ".join(cells) + ", ..." * (len(column.filled) > 3)


def sampled(*columns: Column) -> str:
    """The columns' headings, each with its first values."""
    return abridged([f"{column.label} ({samples(column) or 'empty'})" for column in columns], 30)


def is_completed(reading: Reading, row: int) -> bool:
    status = reading.roles.get("status")
    return status is not None and cell_means(status.cells[row], "completed") is not None
