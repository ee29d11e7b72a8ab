"""Finds the columns by which tables are joined, where their headings leave that open."""

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.contents import is_distinct, rough_number
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import KEY, Reading, of_kind, sampled

_FASTEST = 10  # where every speed is above this, the numbers are percentages or rates


def route_key(operations: Reading, orders: list[Reading]) -> str | None:
    """The role by which the rows of the operations make up routes."""
    if "job" in operations.roles:
        return "job"
    shared = (role for role in ("routing", "product") if role in operations.roles)
    return next((role for role in shared if any(role in table.roles for table in orders)), None)


def settle_links(operations: Reading, readings: list[Reading], findings: Findings) -> None:
    orders, machines = of_kind(readings, "orders"), of_kind(readings, "machines")
    _match_routings(operations, orders, findings)
    if "job" in operations.roles and orders:
        _find_key(operations.roles["job"], orders[0], ("job", "product"), findings)
    place = operations.roles.get("machine") or operations.roles.get("work-centre")
    if place and len(machines) == 1:
        _find_key(place, machines[0], ("machine", "work-centre"), findings)
    for table in machines:
        _check_machines(table, bool(of_kind(readings, "shifts")), findings)
    if changeovers := of_kind(readings, "changeovers"):
        _find_families([operations, *orders, *of_kind(readings, "products")], changeovers)


def _match_routings(operations: Reading, orders: list[Reading], findings: Findings) -> None:
    own = [role for role in ("routing", "product") if role in operations.roles]
    if not own or route_key(operations, orders):
        return
    column = operations.roles[own[0]]
    for table in orders:
        if "job" in table.roles and _names(table.roles["job"]) & _names(column):
            operations.take("job", operations.roles.pop(own[0]))
            return
        for other in (*table.roles.values(), *table.free):
            is_named = any(rough_number(cell) is None for cell in other.filled)
            if (is_named or other is table.roles.get("product")) and _names(other) <= _names(
                column
            ):
                table.take(own[0], other)
                return
    if not orders:
        operations.take("job", operations.roles.pop(own[0]))
    else:
        findings.ask(
            f"the operations go by {sampled(column)}, but no column of table {orders[0].name!r} "
            f"refers to that. Name it, as in {flags(orders[0].naming(own[0], 'HEADING'))}"
        )


def _find_key(column: Column, table: Reading, roles: tuple[str, ...], findings: Findings) -> None:
    """Names that match are evidence enough. Small numbers may match by chance."""
    wanted = _names(column)
    known = [*filter(None, map(table.roles.get, roles)), *table.keys]
    if not wanted or any(wanted & _names(other) for other in known):
        return
    for other in table.free:
        if wanted <= _names(other):
            if any(rough_number(name) is None for name in wanted):
                if "work-centre" in roles and "machine" in table.roles and not is_distinct(other):
                    if "work-centre" in table.roles:
                        table.drop("work-centre")
                    table.take("work-centre", other)
                else:
                    table.settle(other, table.keys)
                return
            answer = table.naming(KEY, other.heading)
            table.settle(other, table.doubted)
            findings.ask(
                f"{sampled(column)} of the operations matches no name in table {table.name!r}. If "
                f"it refers to {other.label}, give {flags(answer)}",
                answer,
            )
            return


def _check_machines(table: Reading, has_shifts: bool, findings: Findings) -> None:
    roles = table.roles
    if "calendar" in roles and not has_shifts:
        table.drop("calendar")
    if not {"from", "to"} <= roles.keys():
        for role in roles.keys() & {"from", "to", "days"}:
            table.drop(role)
    speed = None if "speed" in table.named else roles.get("speed")
    if speed and "%" not in f"{speed.heading}{speed.filled}":
        slowest = min(rough_number(cell) or 0 for cell in speed.filled)
        if slowest > _FASTEST or len(parse_heading(speed.heading).words) > len(
            parse_heading(speed.heading).core
        ):
            table.doubted.append(roles.pop("speed"))
            findings.ask(
                f"{table.prefix}{sampled(speed)} does not look like a factor, where 1 is the usual "
                f"speed. If it is, give {flags(table.naming('speed', speed.heading))}; for "
                f"percentages, {flags(table.naming('efficiency', speed.heading))}; or "
                f"{flags(table.ignoring(speed))}"
            )


def _find_families(tables: list[Reading], changeovers: list[Reading]) -> None:
    """The changeovers may go by product or by colour, and not by a column called family."""
    labels = {clean_name(column.heading) for table in changeovers for column in table.across}
    for table in changeovers:
        for column in filter(None, map(table.roles.get, ("from", "to"))):
            labels |= _names(column)
    stated = [table.roles["family"] for table in tables if "family" in table.roles]
    if any("family" in table.named for table in tables) or any(_names(c) & labels for c in stated):
        return
    headings = {
        parse_heading(t.roles["from"].heading).words[-1:] for t in changeovers if "from" in t.roles
    }

    def fit(column: Column) -> tuple[bool, bool, float]:
        share = len(_names(column) & labels) / max(len(_names(column)), 1)
        said = any(concept(word) == concept(column.heading) for words in headings for word in words)
        return share > 0, said, share

    candidates = [
        (fit(column), table, column)
        for table in tables
        for column in (*filter(None, map(table.roles.get, ("job", "product"))), *table.free)
        if column not in table.free
        or concept(column.heading) == "type"
        or any(rough_number(cell) is None for cell in column.filled[:20])
    ]
    if candidates and (best := max(candidates, key=lambda found: found[0]))[0][0]:
        for table in tables:
            if "family" in table.roles:
                table.drop("family")
        best[1].take("family", best[2])


def _names(column: Column) -> set[str]:
    return set(map(clean_name, column.filled))
