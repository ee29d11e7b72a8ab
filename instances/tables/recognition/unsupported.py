"""Rules that shoplab does not model. A table or a column that suggests one is refused by name."""

from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.contents import has_numbers, holds_only
from shoplab.instances.tables.headings.lexicon import concept, kinds_named, mentions
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import Reading, sampled


class Rule(NamedTuple):
    name: str
    example: str | None = None  # that adds it to a CpSatModel
    neutral: tuple[int, ...] = (0,)  # values that change nothing


HARD_DEADLINES = Rule("hard deadlines", "hard_deadlines.py", ())
FIXED_STARTS = Rule("fixed starts", "hard_deadlines.py")
# By key of [mentions].
_RULES = {
    "operators": Rule("operators", "operator_pool.py"),
    "tools": Rule("shared tools, or several machines at once", "operator_pool.py"),
    "deadlines": HARD_DEADLINES,
    "fixed_starts": FIXED_STARTS,
    "earliness": Rule("earliness penalties"),
    "no_wait": Rule("no-wait steps or limits on waiting", "no_wait.py", ()),
    "buffers": Rule("limited buffers", None, ()),
    "batching": Rule("batching (several jobs on a machine at once)", None, (0, 1)),
    "overlap": Rule("overlapping or split operations"),
}
_RULES_OF_TABLES = {
    "operators": _RULES["operators"],
    "tools": _RULES["tools"],
    "travel": Rule("travel times that depend on the pair of machines"),
    "assemblies": Rule("bills of materials"),
}


def rule_of_table(reading: Reading) -> Rule | None:
    if reading.is_alone or set(kinds_named(reading.name)) & {"machines", "orders", "operations"}:
        return None
    sides = [c for c in reading.free if concept(c.heading) in ("from_family", "to_family")]
    if any("machine" in map(concept, parse_heading(column.heading).words) for column in sides):
        return _RULES_OF_TABLES["travel"]
    return next(
        (rule for key, rule in _RULES_OF_TABLES.items() if key in mentions(reading.name)), None
    )


def rule_of_column(column: Column) -> Rule | None:
    said = mentions(column.heading)
    if "descriptive" in said and "earliness" not in said:  # Labour cost
        return None
    if concept(column.heading) in ("work_centre", "rate"):  # Tool group
        return None
    return next((rule for key, rule in _RULES.items() if key in said), None)


def refuse_columns(reading: Reading, findings: Findings) -> None:
    """This comes before any role is given, since "Deadline (hard)" is no due date."""
    for column in list(reading.free):
        if (rule := rule_of_column(column)) is None:
            continue
        if rule is _RULES["batching"] and column.unit and reading.kind == "machines":
            continue  # working hours, not a number of jobs
        said_no = not has_numbers(column) and holds_only(column, 0)
        # A start may be fixed at 0.
        if said_no or (holds_only(column, *rule.neutral) and not _is_fixed_at_zero(column, rule)):
            reading.settle(column, reading.ignored)
        elif rule is _RULES["batching"] and _may_count_machines(reading, column):
            _ask_about_capacity(reading, column, findings)
        else:
            refuse_column(reading, column, rule, findings)


def refuse_column(
    reading: Reading, column: Column, rule: Rule, findings: Findings, beside: str = ""
) -> None:
    answer = reading.ignoring(column)
    reading.settle(column, reading.doubted)
    subject = f"{reading.prefix}column {sampled(column)}{beside}"
    findings.ask(_refusal(subject, rule, flags(answer)), answer, unsupported=True)


def refuse_table(reading: Reading, rule: Rule, findings: Findings) -> None:
    answer = {"ignore": [reading.name]}
    findings.ask(_refusal(f"table {reading.name!r}", rule, flags(answer)), answer, unsupported=True)


def _refusal(subject: str, rule: Rule, flag: str) -> str:
    example = f", as examples/{rule.example} does" if rule.example else ""
    return (
        f"{subject} suggests {rule.name}, which shoplab does not support. To plan without it, "
        f"give {flag}. In Python, such a rule can be added to a CpSatModel{example}"
    )


def _is_fixed_at_zero(column: Column, rule: Rule) -> bool:
    return rule is FIXED_STARTS and has_numbers(column) and "" in column.distinct


def _may_count_machines(reading: Reading, column: Column) -> bool:
    concepts = {concept(other.heading) for other in reading.free}
    of_machines = reading.kind == "machines" or concepts & {"machine", "work_centre"}
    words = parse_heading(column.heading).words
    return bool(of_machines) and has_numbers(column) and not {"batch", "oven"} & set(words)


def _ask_about_capacity(reading: Reading, column: Column, findings: Findings) -> None:
    reading.settle(column, reading.doubted)
    findings.ask(
        f"{reading.prefix}column {sampled(column)} may be a number of identical machines: give "
        f"{flags(reading.naming('count', column.heading))}. Working hours belong in a table of "
        f"shifts, and batching is not supported; to plan without the column, give "
        f"{flags(reading.ignoring(column))}",
        unsupported=True,
    )
