"""Gives the columns of a table the roles of its kind."""

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.contents import has_numbers, is_distinct, rough_number
from shoplab.instances.tables.headings.lexicon import cell_means, concept
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.headings.roles import cast_roles
from shoplab.instances.tables.headings.vocabulary import VOCABULARIES, meaning, roles_of
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.kinds import matrix_labels
from shoplab.instances.tables.recognition.reading import Reading, sampled
from shoplab.instances.tables.recognition.unsupported import HARD_DEADLINES, refuse_column

# A column of text under such a heading is something else, as in "Units: kg" or "Output: Frame".
_NUMERIC_ROLES = (
    *("quantity", "rate", "count", "speed", "efficiency", "remaining"),
    *("setup", "teardown", "wait", "transport"),
)
_MASSES = {"kg", "g", "t", "lb", "lbs"}
_ROW_NAMES = {"machines": "machine", "orders": "job", "products": "product"}
_NAMING = ("machine", "work_centre", "order", "product", "name", "id")
_NEEDED: dict[str, list[tuple[str, ...]]] = {
    "machines": [("machine", "work-centre")],
    "orders": [("job", "product")],
    "products": [("product",)],
    "shifts": [("from",), ("to",)],
    "downtime": [("from", "date"), ("to", "date", "duration")],
    "changeovers": [("from",), ("to",), ("time",)],
    "precedences": [("from",), ("to",)],
    "frozen": [("job",), ("step",), ("machine",), ("start",)],
    "settings": [("setting",), ("value",)],
}


def cast(reading: Reading, findings: Findings) -> None:
    vocabulary = VOCABULARIES[str(reading.kind)]
    for role in [role for role in reading.named if role not in roles_of(vocabulary)]:
        reading.free.append(reading.named[role])  # the flag is meant for another table
    chosen = {role: c for role, c in reading.named.items() if role in roles_of(vocabulary)}
    if reading.kind == "changeovers" and "to" not in chosen:
        _take_matrix(reading, chosen)

    counts = _set_counts_aside(reading, chosen)

    def ask(role: str, first: Column, second: Column) -> None:
        if (
            role == "product"
            and any(concept(c.heading) == "order" for c in reading.free)
            and reading.kind == "operations"
        ):
            return  # it only describes the job
        answer = reading.naming(role, first.heading)
        same = first.heading == second.heading
        reading.settle(second, reading.doubted)
        reading.unconfirmed.append(first)
        findings.ask(
            f"{reading.prefix}the columns {sampled(first)} and {sampled(second)} could both be the "
            f"{role}; {'rename one' if same else f'choose one, as in {flags(answer)}'}",
            None if same else answer,
        )

    for role, column in cast_roles(
        [c for c in reading.free if c not in counts], vocabulary, chosen, ask
    ).roles.items():
        if role in chosen or _fits(role, column):
            reading.take(role, column)
    if "every" in reading.roles:  # its times are numbers, so weekdays and breaks have no place
        for role in reading.roles.keys() & {"days", "break-from", "break-to"}:
            reading.drop(role)
    _take_keys(reading)
    _refuse_deadline_beside_due(reading, findings)


def ask_for_needed_roles(reading: Reading, findings: Findings) -> None:
    needed = _NEEDED.get(str(reading.kind), [])
    if reading.kind == "changeovers" and reading.across:
        needed = [("from",)]
    if reading.kind == "downtime" and "from" in reading.roles and reading.size:
        needed = [] if "holiday" in reading.name.lower() else needed
    if missing := [roles[0] for roles in needed if reading.roles.keys().isdisjoint(roles)]:
        naming = flags(reading.naming(missing[0], "HEADING"))
        findings.ask(
            f"table {reading.name!r} seems to hold {reading.kind}, but no column holds the "
            f"{' or the '.join(map(repr, missing))}; the columns are "
            f"{sampled(*reading.table.columns)}. Name it, as in {naming}; or to plan without the "
            f"table, give {flags({'ignore': [reading.name]})}"
        )
        reading.doubted += reading.free
        reading.free = []


def _fits(role: str, column: Column) -> bool:
    if role == "weight":
        return _MASSES.isdisjoint(parse_heading(column.heading).words)
    if role == "status" and "machine" in map(concept, parse_heading(column.heading).words):
        return False  # a running machine is no step in progress
    if concept(column.heading) == "done":
        return bool(column.filled) and all(cell_means(cell, "yes", "no") for cell in column.filled)
    if role in _NUMERIC_ROLES:
        return has_numbers(column)
    return bool(column.filled) or role in ("job", "machine", "duration", "due", "release", "from")


def _set_counts_aside(reading: Reading, chosen: dict[str, Column]) -> list[Column]:
    """Beside the name of a work centre, "Machines: 3" is no machine."""
    places = ("machine", "work_centre", "line", "stage", "step", "name", "group")
    names = [column for column in reading.free if concept(column.heading) in places]
    names += filter(None, map(chosen.get, ("machine", "work-centre")))
    if reading.kind == "operations":
        names = [column for column in names if concept(column.heading) not in places[3:]]
    if reading.kind not in ("operations", "machines") or not names:
        return []
    counts = [
        column
        for column in reading.free
        if concept(column.heading) in ("machines", "alternatives") and column.filled
        if all(isinstance(rough_number(cell), int) for cell in column.filled)
        if concept(column.heading) == "machines" or not all(map(has_numbers, names))
    ]
    if reading.kind == "machines" and counts:
        chosen.setdefault("count", counts[0])
    return counts


def _take_matrix(reading: Reading, chosen: dict[str, Column]) -> None:
    """The rows are the family before, and the columns after their labels the family after."""
    labels = matrix_labels(reading)
    if labels is None or (labels not in reading.free and labels is not chosen.get("from")):
        return
    chosen["from"] = labels
    for column in list(reading.free):
        is_target = column.position > labels.position and column.heading
        if is_target and (has_numbers(column) or not column.filled):
            reading.settle(column, reading.across)


def _take_keys(reading: Reading) -> None:
    """Other tables may call a machine by its code and by its name alike."""
    role = _ROW_NAMES.get(str(reading.kind))
    headings = {name: concept(column.heading) for name, column in reading.roles.items()}
    # In a table of work centres, "id" is that of the work centre.
    of_centres = (headings.get("machine"), headings.get("work-centre")) == ("id", "work_centre")
    if of_centres and "machine" not in reading.named and is_distinct(reading.roles["work-centre"]):
        reading.keys.append(reading.roles.pop("machine"))
    names = [role] if role in reading.roles else ["work-centre"] * (role == "machine")
    for column in list(reading.free):
        found = meaning(column.heading, VOCABULARIES[str(reading.kind)])
        rival = found and found[0] in names and concept(column.heading) in _NAMING
        if rival and is_distinct(column) and (role == "machine" or has_numbers(column)):
            reading.settle(column, reading.keys)


def _refuse_deadline_beside_due(reading: Reading, findings: Findings) -> None:
    due = reading.roles.get("due")
    if due is None or concept(due.heading) == "deadline":
        return
    for column in list(reading.free):
        if concept(column.heading) == "deadline" and column.filled and column.cells != due.cells:
            beside = f", beside the due date {due.label},"
            refuse_column(reading, column, HARD_DEADLINES, findings, beside)
