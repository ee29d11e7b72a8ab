"""Text that is no mere description: switches, amounts, days, machines, and parts of a job."""

import re

from shoplab.instances.tables.cells.columns import Cell, Column, shown
from shoplab.instances.tables.cells.names import clean_name, listed_names
from shoplab.instances.tables.cells.units import UNIT_OF_WORD
from shoplab.instances.tables.cells.weekdays import read_weekdays
from shoplab.instances.tables.headings.lexicon import cell_means, concept, kinds_named, mentions
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.kinds import RULE_KINDS
from shoplab.instances.tables.recognition.reading import Reading, of_kind
from shoplab.models.errors import InputError

_SAMPLED = 100
_AMOUNT = re.compile(r"\d+(?:[.,]\d+)? ?([^\W\d]+)\.?")
_HOURS_OR_DATE = re.compile(
    r"\d\d?:\d\d ?\W ?\d\d?:\d\d|\d\d?\.? (de )?[^\W\d]{3,}\.? (de )?20\d\d"
)
_TIMED = {"duration", "wait", "setup", "quantity", "resting"}
_LABELS = ("name", "id", "type", "shift", "task", "weekday")
_PLACES = ("machine", "work-centre")


def may_change_the_plan(column: Column, reading: Reading, readings: list[Reading]) -> bool:
    """For a column without a role, numbers or dates."""
    said, cells = mentions(column.heading), column.filled[:_SAMPLED]
    if "descriptive" in said or not cells:
        return False
    if reading.kind in RULE_KINDS:  # such a table has little to describe
        is_label = concept(column.heading) in _LABELS or "reasons" in said
        is_label |= reading.kind == "downtime" and "downtime" in kinds_named(column.heading)
        return not is_label and (
            len(column.distinct) > 1 or _is_switch(cells) or "calendar" in said
        )
    if lists_other_jobs(column, reading):
        return True
    if _is_switch(cells):
        return len(column.distinct) > 1
    if said & _TIMED and any(str(cell)[0].isdigit() for cell in cells):
        return True
    if concept(column.heading) in ("wait", "unit"):
        return concept(column.heading) == "wait" or (len(cells) > 1 and reading.has("quantity"))
    if reading.kind == "machines":
        return any(concept(str(cell)) == "batch" or _is_time(cell) for cell in cells)
    return all(map(_is_time, cells)) or _names_other_machines(column, reading, readings)


def lists_other_jobs(column: Column, reading: Reading) -> bool:
    """Whether some rows name other jobs, and the rest are empty."""
    job, cells = reading.roles.get("job"), column.filled[:_SAMPLED]
    is_linked = reading.has("after", "before") or mentions(column.heading) & {"after", "before"}
    if job is None or is_linked or len(column.distinct) == len(column.filled):
        return False
    known = set(map(clean_name, job.filled))
    return all(set(listed_names(cell, known)) <= known for cell in cells) and all(
        cell != own for cell, own in zip(column.cells, job.cells, strict=True) if cell != ""
    )


def names_machines(column: Column, readings: list[Reading]) -> bool:
    tables = of_kind(readings, "operations", "machines")
    places = [table.roles[role] for table in tables for role in _PLACES if role in table.roles]
    known = {clean_name(cell) for place in places for cell in place.filled}
    return bool(column.filled) and all(clean_name(cell) in known for cell in column.filled)


def warn_of_jobs_in_parts(reading: Reading, findings: Findings) -> None:
    """An order's lots, products or routings may each have a route of their own."""
    job = reading.roles.get("job")
    if reading.kind != "operations" or job is None:
        return
    parts = ("batch", "product", "routing", "route")
    for column in [*reading.roles.values(), *reading.described]:
        if (
            column is job
            or concept(column.heading) not in parts
            or column in reading.named.values()
        ):
            continue
        first: dict[Cell, Cell] = {}
        for name, cell in dict.fromkeys(zip(job.cells, column.cells, strict=True)):
            if "" not in (name, cell) and first.setdefault(name, cell) != cell:
                findings.warn(
                    f"Job {shown(name)} has {shown(first[name])} and {shown(cell)} in "
                    f"{column.label}, and all its rows are read as one route. If they are separate "
                    f"jobs, give each its own name; if not, give {flags(reading.ignoring(column))}."
                )
                break


def _is_switch(cells: list[Cell]) -> bool:
    return all(cell_means(cell, "yes", "no") for cell in cells)


def _is_time(cell: Cell) -> bool:
    """An amount of time or of pieces, hours of the day, a date in words, or weekdays."""
    text = str(cell)
    if found := _AMOUNT.fullmatch(text):
        word = found[1].lower()
        return (len(word) > 1 or not word.isascii()) and (
            word in UNIT_OF_WORD or concept(word) == "quantity"
        )
    try:  # two letters are more often a code than a day
        return bool(_HOURS_OR_DATE.fullmatch(text) or (len(text) > 2 and read_weekdays(cell)))
    except InputError:
        return False


def _names_other_machines(column: Column, reading: Reading, readings: list[Reading]) -> bool:
    """Machines, unless they only restate those of the rows."""
    own = next(filter(None, map(reading.roles.get, _PLACES)), None)
    if own and "" not in column.distinct:
        return False
    words = parse_heading(column.heading).words
    is_about_machines = (
        concept(column.heading) is None and concept(words[-1] if words else "") == "machine"
    )
    return is_about_machines or names_machines(column, readings)
