"""Tables with one column per machine. That shape needs evidence, since any numbers fit it."""

import math
import re

from shoplab.instances.limits import require_at_most
from shoplab.instances.tables.cells.columns import Column, listed
from shoplab.instances.tables.cells.contents import (
    counts_rows,
    has_numbers,
    holds_only,
    rough_number,
)
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.units import UNIT_OF_WORD
from shoplab.instances.tables.headings.lexicon import cell_means, concept, is_label, mentions
from shoplab.instances.tables.headings.parsing import parse_heading, spelling
from shoplab.instances.tables.headings.vocabulary import is_numbered_machine, subscripted_letter
from shoplab.instances.tables.recognition.doubts import resembled_heading
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import ACROSS, Reading, sampled
from shoplab.models.limits import MAX_OPERATIONS

_NUMBERED = re.compile(r"(\D*)\d+(\D*)")
_OPERATION = re.compile(r"(o|op|oper|operation|task)[ _-]?\d+", re.IGNORECASE)
_NO_MACHINES = {"due", "release", "weight", "quantity", "setup", "wait", "after", "descriptive"}
_ROWS_SUMMED = 20
_ROWS_OF_CHANCE = 3  # so few durations may be running numbers by chance


def take_machine_columns(reading: Reading, machines: list[Reading], findings: Findings) -> None:
    """For a table without a column of durations."""
    listed_names = {
        clean_name(cell)
        for table in machines
        for column in (*table.roles.values(), *table.keys)
        for cell in column.filled
    }
    columns = [
        c for c in reading.free if _may_be_machine(c) or clean_name(c.heading) in listed_names
    ]
    for total in [c for c in reading.free if cell_means(c.heading, "total")]:
        parts = [column for column in columns if column is not total and has_numbers(column)]
        if len(parts) > 1 and is_sum_of(total, parts):
            reading.settle(total, reading.ignored)
            columns = [column for column in columns if column is not total]
    require_at_most(len(columns) * reading.size, MAX_OPERATIONS, "operations")
    series = _series(columns)
    # A machine that no job uses has an empty column.
    columns = [column for column in columns if has_numbers(column)]
    for column in columns:
        if not column.heading:
            reading.settle(column, reading.doubted)
            findings.ask(f"{reading.prefix}column {column.label} holds numbers but has no heading")
    columns = [column for column in columns if column.heading]
    sure = [c for c in columns if c in series or _is_machine(c) or c.heading in listed_names]
    if not columns or ("step" in reading.roles and len(sure) < 2):
        return
    if len(columns) > 1 and any(
        spelling(column.heading) in UNIT_OF_WORD for column in columns if len(column.heading) > 1
    ):
        return  # Minutes is the duration, and not one of several machines
    strict = len(series) > 1 or listed_names or "step" in reading.roles
    odd = [c for c in columns if c not in sure and (strict or _is_something_else(c, reading))]
    if odd and not sure:
        return
    for column in columns:
        reading.settle(column, reading.doubted if column in odd else reading.across)
    if odd:
        answer = reading.ignoring(*odd)
        findings.ask(
            f"{reading.prefix}{listed(sure)} look like machines, but {sampled(*odd)} may not be. "
            f"Give {flags(answer)}; or list the machines, as in {_listing(reading, columns)}",
            answer,
        )
    else:
        _doubt_the_shape(reading, [c for c in columns if c not in sure], findings)


def ask_about_machine_columns(reading: Reading, findings: Findings) -> None:
    """A flow shop with each job's total beside it looks like one machine."""
    total = reading.roles.get("duration")
    parts = [column for column in reading.free if _may_be_machine(column) and has_numbers(column)]
    if total is None or "duration" in reading.named or len(parts) < 2:
        return
    is_sum = is_sum_of(total, parts)
    if is_sum and concept(total.heading) == "total_duration":
        reading.ignored.append(reading.roles.pop("duration"))
        take_machine_columns(reading, [], findings)
    elif (
        is_sum
        or sum(_is_machine(part) and "duration" not in mentions(part.heading) for part in parts) > 1
    ):
        answer = reading.ignoring(total)
        reading.unconfirmed.append(total)
        for part in parts:
            reading.settle(part, reading.doubted)
        findings.ask(
            f"{reading.prefix}{total.label} {'is the sum of' if is_sum else 'stands beside'} "
            f"{listed(parts)}. If these are a flow shop's machines, give {flags(answer)}; for one "
            f"machine, {flags(reading.naming('duration', total.heading))}",
            answer if is_sum else None,
        )


def _doubt_the_shape(reading: Reading, unsure: list[Column], findings: Findings) -> None:
    columns, listing = reading.across, _listing(reading, reading.across)
    headings = [column.heading for column in columns]
    numbers = [rough_number(heading) for heading in headings]
    corner = parse_heading(reading.table.columns[0].heading).words
    asked = len(findings.notes)
    reading.unconfirmed += columns
    counting = list(range(len(numbers) + 1))
    if None not in numbers and numbers not in (counting[:-1], counting[1:]):
        cause = f"the headings {listed(columns)} look like data"
    elif ordered := _in_numeric_order(reading):
        findings.ask(
            f"{reading.prefix}{listed(columns)} are sorted as text, so their order may not be the "
            f"route. For a flow shop, list them in order, as in {_listing(reading, ordered)}"
        )
        return
    elif _rows_are_routes(columns):
        cause = "each row lists the same numbers in another order, like a route without its times"
    elif None not in numbers and "step" in map(concept, corner):
        cause = "the columns number operations, and no table gives their machines"
    else:
        if len(columns) > 1 and all(map(_OPERATION.fullmatch, headings)):
            findings.warn(
                f"No table gives the machines of {listed(columns)}, so each is taken as one "
                f"machine of a flow shop. If that is right, give {listing}."
            )
        elif unsure:
            findings.warn(
                f"Read as a machine's times only because it holds numbers: {listed(unsure)}. If "
                f"that is right, give {listing}; if not, {flags(reading.ignoring(*unsure))}."
            )
        if len(findings.notes) == asked:
            reading.unconfirmed.clear()
        return
    findings.ask(
        f"{reading.prefix}{cause}. A table of machines and a table of times are read together "
        f"from one workbook or folder. If this is a flow shop, give {listing}"
    )


def _may_be_machine(column: Column) -> bool:
    words = parse_heading(column.heading).words
    if not column.heading:
        return column.position > 0
    # End mill and Oven no. 2 are machines.
    describes = bool(words) and (is_label(words[-1]) or words[-1] in ("date", "value"))
    other = concept(column.heading) not in (None, "stage", "line", "to", "from")
    other |= words in (("row",), ("year",))
    other |= resembled_heading(column, ["due", "release", "weight"]) is not None
    return not (describes or other or mentions(column.heading) & _NO_MACHINES)


def _is_machine(column: Column) -> bool:
    said = mentions(column.heading)
    timed = column.unit or "duration" in said
    return is_numbered_machine(column.heading) or bool(
        "measures" not in said and (timed or "processes" in said)
    )


def _is_something_else(column: Column, reading: Reading) -> bool:
    return bool(
        "measures" in mentions(column.heading)
        or ("_" in column.heading and subscripted_letter(column.heading))
        or (reading.size > _ROWS_OF_CHANCE and counts_rows(column))
        or (reading.size > _ROWS_OF_CHANCE and holds_only(column, 0, 1))
    )


def _series(columns: list[Column]) -> list[Column]:
    """The columns whose headings differ from another only in a number."""
    forms = {c: found.groups() for c in columns if (found := _NUMBERED.fullmatch(c.heading))}
    shared = list(forms.values())
    return [
        column
        for column, form in forms.items()
        if shared.count(form) > 1 and "measures" not in mentions(column.heading)
    ]


def _in_numeric_order(reading: Reading) -> list[Column] | None:
    """The columns of M1, M10, M2 as M1, M2, M10; None for any other order."""
    columns, headings = reading.across, [column.heading for column in reading.across]
    ordered = sorted(columns, key=lambda column: (len(column.heading), column.heading))
    as_text = headings == sorted(headings) and _series(columns) == columns
    return ordered if as_text and ordered != columns and "step" not in reading.roles else None


def _rows_are_routes(columns: list[Column]) -> bool:
    size, rows = len(columns), zip(*(column.cells for column in columns), strict=True)
    orders = (set(range(size)), set(range(1, size + 1)))
    enough = size > 2 and len(columns[0].cells) > 2
    return enough and all(set(map(rough_number, row)) in orders for row in rows)


def _listing(reading: Reading, columns: list[Column]) -> str:
    return flags(reading.naming(ACROSS, ",".join(column.heading for column in columns)))


def is_sum_of(total: Column, parts: list[Column]) -> bool:
    return all(
        math.isclose(_amount(total, row), sum(_amount(part, row) for part in parts))
        for row in range(min(len(total.cells), _ROWS_SUMMED))
    )


def _amount(column: Column, row: int) -> float:
    return float(rough_number(column.cells[row]) or 0)
