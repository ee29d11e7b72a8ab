"""Settles how times and quantities go together."""

from shoplab.instances.tables.cells.columns import Column, is_nothing, listed
from shoplab.instances.tables.cells.contents import holds_only
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import TIME_ROLES, Reading, of_kind, sampled

_MEASURES = {
    word: words[0]
    for words in map(
        str.split,
        ("kg", "g", "t ton tons tonne tonnes", "lb lbs", "l litres liters", "ml", "hl", "m", "km",
         "ft", "pcs pc piece pieces ea", "cases case", "pallets pallet", "boxes box"),
    )
    for word in words
}  # fmt: skip


def settle_quantities(
    reading: Reading, readings: list[Reading], per_piece: bool | None, findings: Findings
) -> None:
    """`reading` is the table of operations."""
    roles = reading.roles
    holders = [
        table for table in (reading, *of_kind(readings, "orders")) if "quantity" in table.roles
    ]
    quantity = holders[0].roles["quantity"] if holders else None
    if len(holders) > 1 and holders[0] is reading and "job" not in roles:
        _ask_about_base_quantity(reading, findings)
        holders, quantity = holders[1:], holders[1].roles["quantity"]
    _settle_cycle_time(reading, quantity, per_piece)
    _keep_one_time_per_row(reading, quantity, findings)
    plain = reading.across or ([roles["duration"]] if "duration" in roles else [])
    scaled = [roles[role] for role in TIME_ROLES[1:] if role in roles]
    rates = [table for table in of_kind(readings, "machines") if "rate" in table.roles]
    for table in rates:
        if plain or scaled:
            table.drop("rate")
    if not (plain or scaled):
        scaled = [table.roles["rate"] for table in rates]
    if quantity and scaled:
        _compare_measures(reading, quantity, scaled[0], findings)
    if quantity is None and (scaled or (per_piece and plain)):
        _ask_for_quantities(reading, readings, (scaled or plain)[0], findings)
    elif quantity and plain and not scaled and per_piece is None:
        if all(holds_only(table.roles["quantity"], 1) for table in holders):
            return
        if concept(plain[0].heading) != "total_duration":
            findings.ask(
                f"{reading.prefix}{listed(plain)} may be per piece or for the whole quantity, "
                f"{sampled(quantity)}. Give --per-piece or --per-order",
                {"per_piece": True},
            )
    if "setup" in roles and plain and concept(plain[0].heading) == "total_duration":
        findings.warn(
            f"{roles['setup'].label} is added to {plain[0].label}. If the total includes it, give "
            f"{flags(reading.ignoring(roles['setup']))}."
        )


def _compare_measures(reading: Reading, quantity: Column, time: Column, findings: Findings) -> None:
    """Tonnes cannot be divided by kilograms per hour."""
    ordered, made = (
        {_MEASURES[word] for word in parse_heading(column.heading).words[1:] if word in _MEASURES}
        for column in (quantity, time)
    )
    if ordered and made and ordered.isdisjoint(made):
        findings.ask(
            f"{reading.prefix}{quantity.label} and {time.label} count in different units; "
            "give both in the same one"
        )


def _ask_about_base_quantity(reading: Reading, findings: Findings) -> None:
    column = reading.drop("quantity")
    reading.settle(column, reading.ignored if holds_only(column, 1) else reading.doubted)
    if column in reading.doubted:
        findings.ask(
            f"{reading.prefix}the orders have quantities, and so do the routings, in "
            f"{sampled(column)}. Give times per piece, and {flags(reading.ignoring(column))}"
        )


def _settle_cycle_time(reading: Reading, quantity: Column | None, per_piece: bool | None) -> None:
    """A cycle time is per piece where there are pieces, and otherwise the step's duration."""
    cycle = None if "time-per-piece" in reading.named else reading.roles.get("time-per-piece")
    if cycle and concept(cycle.heading) == "cycle_time" and (not quantity or per_piece is False):
        reading.drop("time-per-piece")
        if "duration" not in reading.roles:
            reading.take("duration", cycle)


def _keep_one_time_per_row(reading: Reading, quantity: Column | None, findings: Findings) -> None:
    roles = reading.roles
    given = [role for role in TIME_ROLES if role in roles]
    if len(given) < 2:
        return
    rows = zip(*(roles[role].cells for role in given), strict=True)
    if not any(
        sum(not is_nothing(cell) and cell not in (0, "0") for cell in row) > 1 for row in rows
    ):
        return
    named = [role for role in given if role in reading.named]
    total = "duration" in roles and concept(roles["duration"].heading) == "total_duration"
    if len(named) == 1:
        kept = named[0]
    elif "duration" in roles and not quantity:
        kept = "duration"
    elif total and len(given) == 2:
        kept = given[1]
    else:
        kept, columns = given[0], [roles[role] for role in given]
        answer = reading.ignoring(*columns[1:])
        reading.doubted += [roles.pop(role) for role in given[1:]]
        findings.ask(
            f"{reading.prefix}{sampled(*columns)} each give the time of a step; keep one, as "
            f"with {flags(answer)}",
            answer,
        )
    for role in given:
        if role != kept and role in roles:
            reading.unread.append(roles.pop(role))


def _ask_for_quantities(
    reading: Reading, readings: list[Reading], time: Column, findings: Findings
) -> None:
    likely = [
        (table, column)
        for table in (reading, *of_kind(readings, "orders"))
        for column in table.free
        if "quantity" in mentions(column.heading) and not holds_only(column, 0)
    ]
    answer, advice = (
        None,
        "Add a column of quantities, here or in a table of orders beside this one",
    )
    if likely:
        table, column = likely[0]
        table.settle(column, table.doubted)
        answer = table.naming("quantity", column.heading)
        advice = f"If they are in {sampled(column)}, give {flags(answer)}"
    findings.ask(
        f"{reading.prefix}{sampled(time)} needs each order's quantity, and no column holds the "
        f"quantities. {advice}",
        answer,
    )
