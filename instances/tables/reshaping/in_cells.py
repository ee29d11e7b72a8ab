"""Routes that are written inside cells: M1[4] -> M2[3], or M1-M2 beside 4,3."""

import re

from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing, listed, shown
from shoplab.instances.tables.cells.contents import has_dates, has_numbers, is_number
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.steps import step_number
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.headings.vocabulary import is_numbered_machine
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import Reading, sampled
from shoplab.instances.tables.reshaping.long_form import (
    Operation,
    column_for,
    lengthen,
    rows_are_steps,
)
from shoplab.models.errors import InputError

_ARROW = re.compile(r"\s*(?:-+>|=>|→|>)\s*")
_NAME, _TIME = r"""['"]?(\w[\w .#-]{0,60}?)['"]?""", r"(\d+(?:\.\d+)?(?: ?[a-z]{1,7})?)"
_PAIRS = (
    re.compile(rf"[(\[]\s*{_NAME}\s*[,:;]\s*{_TIME}\s*[)\]]"),
    re.compile(rf"{_NAME}\s*[(\[]\s*{_TIME}\s*[)\]]"),
    re.compile(rf"{_NAME}\s*[:=]\s*(\d+(?:\.\d+)?(?: ?(?:min|h|s)\b)?)"),
)
_SPACED_PAIR = re.compile(rf"{_NAME} (\d+(?:\.\d+)? ?(?:min|h|s))\b")  # Saw 30 min -> Mill 1 h
_BETWEEN = re.compile(r"(?:[\s,;|/()\[\]{}>→=-]|or)*")
_EITHER = re.compile(r"\s*(?:[|/]|or)\s*")
_SEPARATORS = (
    _ARROW,
    *(re.compile(rf"\s*{sign}\s*") for sign in (";", r"\|", ",", "/", "-", r"\s")),
)
_HOURS = re.compile(r"\d\d?:[0-5][05] ?- ?\d\d:[0-5][05]")  # no machine 08 with a time of 00
_LONGEST = 20_000

Pair = tuple[str, str, str]  # what stands before it, the machine and the time


def reshape_cells(reading: Reading, findings: Findings) -> bool:
    return _reshape_pairs(reading, findings) or _reshape_lists(reading, findings)


def _reshape_pairs(reading: Reading, findings: Findings) -> bool:
    time = column_for(reading, "duration", "duration", "time", "piece_time", "cycle_time")
    if time and has_numbers(time) and "route" not in reading.named:
        return False
    named = [reading.named[role] for role in ("route", "alternatives") if role in reading.named]
    columns = [column for column in named or reading.free if _holds_pairs(column)]
    if not columns:
        return False
    reading.free = [column for column in reading.free if column not in columns]
    cells = [column.map(_read_pairs) if column.filled else [] for column in columns]
    is_step = rows_are_steps(reading)
    options = (
        len(columns) > 1
        or is_step
        or columns[0] is column_for(reading, "alternatives", "alternatives")
    )
    operations = []
    for row in range(reading.size):
        step = 0
        for pairs in (column[row] for column in cells):
            mixed = not all(_EITHER.fullmatch(before) for before, _, _ in pairs[1:])
            for index, (before, machine, duration) in enumerate(pairs):
                either = (options and not _ARROW.search(before)) or (
                    mixed and _EITHER.fullmatch(before)
                )
                step += index == 0 or not (either or "or" in before)
                operations.append(Operation(row, None if is_step else step, machine, duration))
    arrows = any(_ARROW.search(str(cell)) for cell in columns[0].filled)
    is_route = (
        arrows or named or concept(columns[0].heading) in ("route", "routing", "group", "step")
    )
    if not (options or is_route):
        findings.warn(
            f"{sampled(columns[0])} is read as a route. If it lists alternatives, give "
            f"{flags(reading.naming('alternatives', columns[0].heading))}; if not, "
            f"{flags(reading.naming('route', columns[0].heading))}."
        )
    lengthen(
        reading, operations, columns, columns[0].unit, f"machines and times in {listed(columns)}"
    )
    return True


def _holds_pairs(column: Column) -> bool:
    """Most cells will do: a slip in one is then reported as such."""
    cells = column.filled[:50]
    if concept(column.heading) in ("order", "name", "product", "machine") and not any(
        len(_pairs(cell) or ()) > 1 for cell in cells
    ):
        return False
    if not cells or has_dates(column) or "descriptive" in mentions(column.heading):
        return False
    return sum(not is_number(cell) and bool(_pairs(cell)) for cell in cells) > len(cells) / 2


def _read_pairs(cell: Cell) -> list[Pair]:
    pairs: list[Pair] | None = [] if is_nothing(cell) else _pairs(cell)
    if pairs is None:
        raise InputError(f"{shown(cell)} is not a list of machines with times, like M1[4] -> M2[3]")
    return pairs


def _pairs(cell: Cell) -> list[Pair] | None:
    if not isinstance(cell, str) or len(cell) > _LONGEST or _HOURS.fullmatch(cell):
        return None
    for pattern in (*_PAIRS, *[_SPACED_PAIR] * bool(_ARROW.search(cell))):
        pairs, end = list[Pair](), 0
        for found in pattern.finditer(cell):
            before, name = cell[end : found.start()], found[1].strip()
            if name.startswith("or ") and pairs:
                before, name = "or", name[3:]
            pairs.append((before, name, found[2]))
            end = found.end()
        if pairs and all(map(_BETWEEN.fullmatch, [cell[end:], *(pair[0] for pair in pairs)])):
            return pairs
    return None


def _reshape_lists(reading: Reading, findings: Findings) -> bool:
    """A list of machines, with a list of times or with one column of times per machine."""
    listing = reading.named.get("alternatives") or reading.named.get("machine")
    listing = listing or column_for(reading, "route", "route", "routing", "alternatives")
    listing = listing or column_for(reading, "route", "machines", "machine", "group", "step")
    if listing is None or not any(len(_items(cell)) > 1 for cell in listing.filled[:50]):
        return False
    time = column_for(reading, "duration", "duration", "time")
    if time is None:
        return _reshape_route_over_columns(reading, listing)
    # 4,3 may be one number with a decimal comma.
    if all(map(is_number, time.filled)) and not _counts_agree(listing, time):
        return False
    reading.free = [column for column in reading.free if column is not listing]
    is_step = rows_are_steps(reading)
    options = is_step or listing is column_for(reading, "alternatives", "alternatives")
    options |= concept(listing.heading) == "alternatives" and "route" not in reading.named
    is_route = "route" in reading.named or concept(listing.heading) in ("route", "routing", "step")
    if not (options or is_route or any(_ARROW.search(str(cell)) for cell in listing.filled)):
        answer = reading.naming("route", listing.heading)
        findings.ask(
            f"{reading.prefix}{sampled(listing)} may be a route or a choice of machines. Give "
            f"{flags(answer)} or {flags(reading.naming('alternatives', listing.heading))}",
            answer,
        )
    operations = []
    rows = list(zip(listing.cells, time.cells, strict=True))
    seen = {name for names, times in rows for name in _items(names, len(_items(times)))}
    for row, (names, times) in enumerate(rows):
        durations = _items(times)
        machines = _items(names, len(durations))
        if len(durations) == 1 and not seen.isdisjoint(_items(names)):  # else a name like Saw-2
            machines = _items(names)
        if len(machines) != len(durations):
            raise time.error(
                row, f"{shown(times)} does not give one time to each of {shown(names)}"
            )
        for step, pair in enumerate(zip(machines, durations, strict=True), start=1):
            operations.append(Operation(row, None if is_step else 1 if options else step, *pair))
    layout = f"lists of machines in {listing.label} and of times in {time.label}"
    lengthen(reading, operations, [listing, time], time.unit, layout)
    return True


def _reshape_route_over_columns(reading: Reading, listing: Column) -> bool:
    timed = [column for column in reading.free if column is not listing and has_numbers(column)]
    by_name = {clean_name(column.heading): column for column in timed}
    numbered = [column for column in timed if is_numbered_machine(column.heading)]
    by_name |= {str(step_number(column.heading)): column for column in numbered}
    routes = [_items(cell) for cell in listing.cells]
    is_route = "route" in reading.named or concept(listing.heading) in ("route", "routing", "step")
    if not is_route or not all(name in by_name for route in routes for name in route):
        return False
    used = list(dict.fromkeys(by_name[name] for route in routes for name in route))
    operations = [
        Operation(row, step, by_name[name].heading, by_name[name].cells[row])
        for row, route in enumerate(routes)
        for step, name in enumerate(route, start=1)
    ]
    layout = f"routes in {listing.label} and one column of times per machine"
    lengthen(reading, operations, [listing, *used], used[0].unit, layout)
    return True


def _counts_agree(listing: Column, time: Column) -> bool:
    pairs = zip(listing.cells, time.cells, strict=True)
    return all(len(_items(names)) == len(_items(times)) for names, times in pairs)


def _items(cell: Cell, count: int | None = None) -> list[str]:
    """Split at the first separator that the cell has, or that gives so many items."""
    text = clean_name(cell).strip("[](){} ")
    for separator in _SEPARATORS if count != 1 else ():
        items = [item.strip("'\" ") for item in separator.split(text)]
        if len(items) > 1 and count in (None, len(items)):
            return items
    return [text] if text else []
