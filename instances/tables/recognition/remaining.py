"""Accounts for what has no role: it is descriptive, or is put before the user."""

import re

from shoplab.instances.tables.cells.columns import Column, listed
from shoplab.instances.tables.cells.contents import counts_rows, has_dates, has_numbers
from shoplab.instances.tables.headings.lexicon import (
    cell_means,
    concept,
    kinds_named,
)
from shoplab.instances.tables.recognition.doubts import doubt_about, is_neutral
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.kinds import RULE_KINDS, features
from shoplab.instances.tables.recognition.machine_columns import is_sum_of
from shoplab.instances.tables.recognition.reading import Reading, sampled
from shoplab.instances.tables.recognition.text_columns import (
    may_change_the_plan,
    names_machines,
    warn_of_jobs_in_parts,
)
from shoplab.instances.tables.recognition.unsupported import refuse_table, rule_of_table

_ROW_NUMBERS = re.compile(r"|unnamed: 0|index|#|id|no\.?|row", re.IGNORECASE)


def account_for_columns(reading: Reading, readings: list[Reading], findings: Findings) -> None:
    for column in list(reading.free):
        if _says_nothing(reading, column):
            reading.settle(column, reading.ignored)
        elif doubt := doubt_about(column, reading, readings):
            _ask(reading, column, *doubt, findings)
        elif reading.kind in RULE_KINDS and _is_for_machines(reading, column, readings):
            _ask(reading, column, "the machine of each row", "machine", findings)
        elif (
            has_numbers(column)
            or has_dates(column)
            or may_change_the_plan(column, reading, readings)
        ):
            reading.settle(column, reading.unread)
        else:
            reading.settle(column, reading.described)
    if reading.kind == "machines" and reading.has("days") and not reading.has("from"):
        reading.unread.append(reading.roles.pop("days"))
    warn_of_jobs_in_parts(reading, findings)
    if reading.unread:
        findings.warn(
            f"Not used{'' if reading.is_alone else f' in table {reading.name!r}'}: "
            f"{sampled(*reading.unread)}. If the plan does not depend on "
            f"{'them' if len(reading.unread) > 1 else 'it'}, give "
            f"{flags(reading.ignoring(*reading.unread))}."
        )


def account_for_table(reading: Reading, findings: Findings) -> None:
    """For a table of no known kind."""
    if rule := rule_of_table(reading):
        refuse_table(reading, rule, findings)
        return
    ignoring, has = {"ignore": [reading.name]}, features(reading).keys()
    subject = f"table {reading.name!r}, with {listed(reading.table.columns)}"
    advice = f"If the plan does not depend on it, give {flags(ignoring)}"
    likely = [kind for kind in kinds_named(reading.name) if kind in RULE_KINDS]
    if has & {"from", "start"} and has & {"to", "end"} and not has & {"job", "product"}:
        likely.append("downtime or working hours")
    if likely:
        findings.ask(
            f"{subject}, may hold {likely[0]}, but its layout or name does not settle that. "
            f"Compare it with `shoplab template`, or give its kind in a mapping. {advice}",
            ignoring,
        )
    else:
        findings.warn(f"Not used: {subject}. {advice}.")


def _is_for_machines(reading: Reading, column: Column, readings: list[Reading]) -> bool:
    is_open = reading.kind != "precedences" and not reading.has("machine", "work-centre")
    return is_open and not has_numbers(column) and names_machines(column, readings)


def _says_nothing(reading: Reading, column: Column) -> bool:
    if not column.filled or any(column.cells == used.cells for used in reading.roles.values()):
        return not column.filled or has_numbers(column) or has_dates(column)
    if reading.across and cell_means(column.heading, "total"):
        return is_sum_of(column, reading.across)
    if _ROW_NUMBERS.fullmatch(column.heading) and counts_rows(column):
        return True
    if reading.kind == "machines" and concept(column.heading) == "status":
        return all(cell_means(cell, "available") for cell in column.filled)
    if concept(column.heading) == "priority" and len(column.distinct) == 1 < reading.size:
        return True
    return is_neutral(column)


def _ask(reading: Reading, column: Column, what: str, role: str | None, findings: Findings) -> None:
    reading.settle(column, reading.doubted)
    ignoring = reading.ignoring(column)
    subject = f"{reading.prefix}column {sampled(column)} may hold {what}"
    if role is None:
        findings.ask(f"{subject}. To plan without it, give {flags(ignoring)}", ignoring)
        return
    naming = reading.naming(role, column.heading)
    # One command cannot give a role to two columns.
    taken = (key for question in findings.questions for key in question.answer.get("columns", ()))
    answer = ignoring if role in (key.rpartition(".")[2] for key in taken) else naming
    caution = ", if larger numbers matter more" if role == "weight" else ""
    findings.ask(f"{subject}. Give {flags(naming)}{caution}; or {flags(ignoring)}", answer)
