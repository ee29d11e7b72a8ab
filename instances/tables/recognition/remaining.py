"""Accounts for what has no role: it is descriptive, or is put before the user."""

import re
from difflib import get_close_matches

from shoplab.instances.tables.cells.columns import Column, listed
from shoplab.instances.tables.cells.contents import counts_rows, has_dates, has_numbers, holds_only
from shoplab.instances.tables.cells.steps import is_numbered
from shoplab.instances.tables.cells.weekdays import WEEKDAYS
from shoplab.instances.tables.headings.lexicon import (
    cell_means,
    concept,
    kinds_named,
    mentions,
    spellings,
)
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.headings.vocabulary import VOCABULARIES, is_numbered_machine, roles_of
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.kinds import RULE_KINDS, features
from shoplab.instances.tables.recognition.reading import Reading, sampled
from shoplab.instances.tables.recognition.unsupported import refuse_table, rule_of_table

# A key of [mentions] -> what such a column may hold, and the values that would change nothing.
_NUMERIC_HINTS = {
    "setup": ("setup times", (0,)),
    "wait": ("waits between steps", (0,)),
    "speed": ("speeds", (1, 100)),
    "quantity": ("quantities", (1,)),
    "progress": ("work that is already done", (0,)),
}
_HINTS = {
    "alternatives": "alternative machines",
    "calendar": "working hours or downtime, which belong in tables of their own",
    "after": "links between jobs",
}
_MISSPELT = ("due", "release", "weight", "step")
_NEAR = 0.82  # lower takes machines' names for slips of the pen
_ROW_NUMBERS = re.compile(r"|unnamed: 0|index|#|id|no\.?|row", re.IGNORECASE)


def account_for_columns(reading: Reading, findings: Findings) -> None:
    for column in list(reading.free):
        if _says_nothing(reading, column):
            reading.settle(column, reading.ignored)
        elif doubt := _doubt(reading, column):
            _ask(reading, column, *doubt, findings)
        elif has_numbers(column) or has_dates(column):
            reading.settle(column, reading.unread)
        else:
            reading.settle(column, reading.described)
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


def _says_nothing(reading: Reading, column: Column) -> bool:
    if not column.filled or any(column.cells == used.cells for used in reading.roles.values()):
        return not column.filled or has_numbers(column) or has_dates(column)
    if _ROW_NUMBERS.fullmatch(column.heading) and counts_rows(column):
        return True
    if reading.kind == "machines" and concept(column.heading) == "status":
        return all(cell_means(cell, "available") for cell in column.filled)
    if concept(column.heading) == "priority" and len(column.distinct) == 1 < reading.size:
        return True
    said = mentions(column.heading)
    neutral = [values for key, (_, values) in _NUMERIC_HINTS.items() if key in said]
    return any(holds_only(column, *values) for values in neutral)


def _doubt(reading: Reading, column: Column) -> tuple[str, str | None] | None:
    """What the column may hold that matters, and the role that would read it."""
    said, name = mentions(column.heading), concept(column.heading)
    if "descriptive" in said and not said & {"due", "weight"}:
        return None
    if reading.kind not in ("operations", "orders", "products", "machines"):
        if reading.kind == "shifts" and cell_means(column.heading, *WEEKDAYS):
            return "working days, which belong in one column 'days', such as Mon-Fri", None
        is_break = reading.kind == "shifts" and "calendar" in said and has_numbers(column)
        if is_break and "break" in column.heading.lower() and not holds_only(column, 0):
            return "breaks, which need their times in 'break from' and 'break to'", None
        dated = reading.kind == "shifts" and has_dates(column)
        return (
            ("dates, but shifts repeat every week; list exceptions as downtime", None)
            if dated
            else None
        )
    open_roles = [r for r in roles_of(VOCABULARIES[reading.kind]) if r not in reading.roles]
    if role := _resembled_role(reading, column, open_roles):
        return f"the {role}{' date' * (role in ('due', 'release'))}", role
    if name == "priority" and "weight" in open_roles:
        if has_numbers(column):
            return "the weight", "weight"
        return "priorities, which a mapping can turn into weights", None
    if reading.kind == "machines" and (doubt := _doubt_about_machines(column)):
        return doubt, None
    for key, (what, _) in _NUMERIC_HINTS.items():
        counted = key == "quantity" and key not in open_roles
        if key in said and has_numbers(column) and not counted:
            return what, key if key in open_roles else None
    if reading.kind == "operations" and (doubt_of_step := _doubt_about_steps(column, open_roles)):
        return doubt_of_step
    if "progress" in said and any(cell_means(cell, "yes") for cell in column.filled):
        return "work that is already done, which a column of statuses would say", None
    if "machine" in reading.roles and is_numbered_machine(column.heading):
        said |= {"alternatives"}
    for key, what in _HINTS.items():
        if key in said and not holds_only(column, 0):
            return what, key if key in open_roles else None
    return (
        ("a route without its times", None) if name == "route" and not has_numbers(column) else None
    )


def _doubt_about_steps(column: Column, open_roles: list[str]) -> tuple[str, str | None] | None:
    name, has_amounts = concept(column.heading), has_numbers(column) and not holds_only(column, 0)
    if has_amounts and mentions(column.heading) & {"resting"}:
        return "waits between steps", "wait" if "wait" in open_roles else None
    if name in ("machines", "alternatives") and has_amounts and not holds_only(column, 1):
        return "numbers of identical machines", "count" if "count" in open_roles else None
    if name in ("start", "start_date") and "" in column.distinct:
        return "starts that are fixed or past, which are not supported", None
    return None


def _doubt_about_machines(column: Column) -> str | None:
    words = parse_heading(column.heading).words
    if concept(column.heading) == "rate":
        return "rates, but the operations have times of their own"
    if concept(column.heading) == "status" or words in (("active",), ("available",), ("enabled",)):
        usable = all(
            cell_means(cell, "yes", "available") or cell in (1, "1") for cell in column.filled
        )
        return None if usable else "machines out of service, which belong in a table of downtime"
    timed = column.unit in ("minutes", "hours", "days") or "available" in words
    timed &= not holds_only(column, 0) and "setup" not in mentions(column.heading)
    if cell_means(column.heading, *WEEKDAYS) or (timed and has_numbers(column)):
        return "working hours, which belong in a table of shifts"
    return None


def _resembled_role(reading: Reading, column: Column, open_roles: list[str]) -> str | None:
    """An open role that the heading mentions or misspells, and that the values fit."""
    fitting = {
        "due": has_numbers(column) or has_dates(column),
        "release": has_numbers(column) or has_dates(column),
        "weight": has_numbers(column),
        "step": "machine" in reading.roles and is_numbered(column),
    }
    roles = [role for role in _MISSPELT if role in open_roles and fitting[role]]
    if role := next((role for role in roles if role in mentions(column.heading)), None):
        return role
    return resembled_heading(column, roles)


def resembled_heading(column: Column, roles: list[str]) -> str | None:
    key = "".join(parse_heading(column.heading).core)
    for role in roles if concept(column.heading) is None else []:
        headings = spellings(role, *["deadline"] * (role == "due"))
        if get_close_matches(key, headings, n=1, cutoff=_NEAR):
            return role
    return None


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
