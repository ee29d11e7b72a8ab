"""What a column without a role may hold that would change the plan."""

from difflib import get_close_matches

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.contents import has_dates, has_numbers, holds_only
from shoplab.instances.tables.cells.names import clean_name, listed_names
from shoplab.instances.tables.cells.steps import is_numbered
from shoplab.instances.tables.cells.weekdays import WEEKDAYS
from shoplab.instances.tables.headings.lexicon import (
    cell_means,
    concept,
    mentions,
    spellings,
)
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.headings.vocabulary import VOCABULARIES, is_numbered_machine, roles_of
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.instances.tables.recognition.text_columns import lists_other_jobs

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
    "before": "links between jobs",
}
_MISSPELT = ("due", "release", "weight", "step")
_SAMPLED = 100
_NEAR = 0.82  # lower takes machines' names for slips of the pen

Doubt = tuple[str, str | None]  # in words, and the role that would read it


def is_neutral(column: Column) -> bool:
    """Whether the column hints at a rule, but its values would change nothing."""
    said = mentions(column.heading)
    return any(
        holds_only(column, *values) for key, (_, values) in _NUMERIC_HINTS.items() if key in said
    )


def doubt_about(column: Column, reading: Reading, readings: list[Reading]) -> Doubt | None:
    said = mentions(column.heading)
    if "descriptive" in said and not said & {"due", "weight"}:
        return None
    if reading.kind not in ("operations", "orders", "products", "machines"):
        what = _doubt_about_rules(column, reading)
        return (what, None) if what else None
    if "scenarios" in said and 1 < len(column.filled) < reading.size:
        return "several problems; keep the rows of one", None
    open_roles = [role for role in roles_of(VOCABULARIES[reading.kind]) if not reading.has(role)]
    if role := _resembled_role(reading, column, open_roles):
        return f"the {role}{' date' * (role in ('due', 'release'))}", role
    if concept(column.heading) == "priority" and "weight" in open_roles:
        as_text = "priorities, which a mapping can turn into weights", None
        return ("the weight", "weight") if has_numbers(column) else as_text
    found: Doubt | None
    if reading.kind == "machines":
        what = _doubt_about_machines(column, readings)
        found = (what, None) if what else None
    else:
        found = _doubt_about_steps(column, reading) or _doubt_about_text(column, reading)
    what, role = found or _hint(column, reading, open_roles) or (None, None)
    # Beside one column per machine, "Setup M1" is not the setup of every step.
    return (what, role if role in open_roles and not reading.across else None) if what else None


def _hint(column: Column, reading: Reading, open_roles: list[str]) -> Doubt | None:
    said, words = set(mentions(column.heading)), parse_heading(column.heading).words
    if "wait" in said and {"before", "queue"} & set(words) and has_numbers(column):
        return "waits before a step; give them in the row above, as 'wait after'", None
    for key, (what, _) in _NUMERIC_HINTS.items():
        is_second_count = key == "quantity" and (key not in open_roles or "components" in said)
        if key in said and has_numbers(column) and not is_second_count:
            return what, key
    if "progress" in said and any(cell_means(cell, "yes") for cell in column.filled):
        return "work that is already done, which a column of statuses would say", None
    if reading.has("machine") and is_numbered_machine(column.heading):
        said.add("alternatives")
    for key, what in _HINTS.items():
        if key in said and not holds_only(column, 0):
            return what, None if key == "calendar" else key
    return None


def _doubt_about_rules(column: Column, reading: Reading) -> str | None:
    """For a column of shifts, downtime, changeovers or precedences."""
    name, has_amounts = concept(column.heading), has_numbers(column) and not holds_only(column, 0)
    if reading.kind == "precedences" and has_amounts and "wait" in mentions(column.heading):
        return "waits between jobs, which belong after a job's last step"
    if reading.kind == "downtime" and name in ("shift", "every"):
        return "which shifts are lost, or how often; list each period with its start and end"
    if reading.kind != "shifts":
        return None
    if name == "weekday" or cell_means(column.heading, *WEEKDAYS):
        return "working days, which belong in one column 'days' beside times of day"
    if has_amounts and {"break", "breaks", "lunch"} & set(parse_heading(column.heading).words):
        return "breaks, which need their times in 'break from' and 'break to'"
    if has_dates(column):
        return "the dates between which shifts apply; give each shift its own row and date"
    if any(cell_means(cell, "no") for cell in column.filled):
        return "which shifts are not worked; delete their rows"
    return None


def _doubt_about_steps(column: Column, reading: Reading) -> Doubt | None:
    name, has_amounts = concept(column.heading), has_numbers(column) and not holds_only(column, 0)
    if reading.kind != "operations":
        is_place = name in ("machine", "machines", "work_centre", "alternatives", "line")
        return ("machines, which belong in the table of operations", None) if is_place else None
    if has_amounts and "resting" in mentions(column.heading):
        return "waits between steps", "wait"
    if name in ("machines", "alternatives", "count") and has_amounts and not holds_only(column, 1):
        return "numbers of identical machines", "count"
    if name in ("start", "start_date") and "" in column.distinct:
        return "starts that are fixed or past, which are not supported", None
    return None


def _doubt_about_text(column: Column, reading: Reading) -> Doubt | None:
    """Under any heading, the cells may show that a text is more than a description."""
    cells = column.filled
    if not cells or has_numbers(column) or reading.kind == "products":
        return None
    marked = any(cell_means(cell, "yes") for cell in cells) and len(column.distinct) > 1
    if marked and "rush" in mentions(column.heading) and not reading.has("weight"):
        return "priorities, which a mapping can turn into weights", None
    if not reading.has("status") and concept(column.heading) != "status":
        meanings = [cell_means(cell, "completed", "running", "open") for cell in cells[:_SAMPLED]]
        if all(meanings) and {"completed", "open"} <= set(meanings):
            return "statuses", "status"
    # Single letters agree with the names of jobs by chance, so they only get a warning.
    if any(len(str(cell)) > 1 for cell in cells) and lists_other_jobs(column, reading):
        return "links between jobs", "after"
    return None


def _doubt_about_machines(column: Column, readings: list[Reading]) -> str | None:
    words = parse_heading(column.heading).words
    made = (other.roles.get(role) for other in readings for role in ("product", "family"))
    known = {clean_name(cell) for other in made if other for cell in other.filled}
    if not has_numbers(column) and any(known & set(listed_names(cell)) for cell in column.filled):
        return "the products or families of each machine"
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
