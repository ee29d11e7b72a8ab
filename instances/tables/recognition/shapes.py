"""Settles what a row of the table of operations is: a step, or a whole job."""

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.contents import (
    counts_rows,
    has_dates,
    has_numbers,
    is_distinct,
    rough_number,
)
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.cells.steps import is_numbered
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.headings.vocabulary import (
    is_numbered_machine,
    subscripted_letter,
    symbols,
)
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.machine_columns import (
    ask_about_machine_columns,
    take_machine_columns,
)
from shoplab.instances.tables.recognition.reading import (
    PLACE_ROLES,
    TIME_ROLES,
    Reading,
    of_kind,
    sampled,
)
from shoplab.instances.tables.recognition.rows import (
    ask_about_repeated_names,
    ask_about_times_beside_jobs,
    settle_rows_without_steps,
)


def settle_shape(reading: Reading, readings: list[Reading], findings: Findings) -> None:
    roles = reading.roles
    _take_symbols(reading, findings)
    if "route" in roles:  # it lists no machines, or the table would have been reshaped
        column = reading.drop("route")
        if "routing" not in roles:
            reading.take("routing", column)
    _settle_job(reading, of_kind(readings, "orders"))
    _settle_step(reading, findings)
    machines = of_kind(readings, "machines")
    if not (reading.has(*PLACE_ROLES) or reading.across) and reading.has(*TIME_ROLES):
        _find_places(reading, machines)
    rated = any("rate" in table.roles for table in machines)
    if reading.across:
        for role in roles.keys() & {*TIME_ROLES, *PLACE_ROLES}:
            reading.drop(role)
    elif not reading.has(*TIME_ROLES) and not rated:
        if not reading.has(*PLACE_ROLES):
            take_machine_columns(reading, machines, findings)
        if not reading.across and not any(map(subscripted_letter, _headings(reading.doubted))):
            _ask_for(reading, "duration", findings)
    elif not reading.has(*PLACE_ROLES):
        ask_about_machine_columns(reading, findings)
        _ask_for_machine(reading, findings)
    if reading.across and "count" in roles:
        reading.drop("count")
    reading.rows_are_steps = bool(reading.across) and "step" in roles
    ask_about_times_beside_jobs(reading, findings)
    settle_rows_without_steps(reading, findings)
    if reading.has_steps and not reading.has("job", "product", "routing"):
        _ask_for(reading, "job", findings)


def _headings(columns: list[Column]) -> list[str]:
    return [column.heading for column in columns]


def _take_symbols(reading: Reading, findings: Findings) -> None:
    """The textbook's p, d, r and w, unless other symbols show that the notation is another."""
    known = symbols(_headings(reading.free))
    for column in list(reading.free):
        if (role := known.get(column.heading)) and role not in reading.roles:
            reading.take(role, column)
    time = reading.roles.get("duration")
    if time is None or not subscripted_letter(time.heading):
        return
    strange = [c for c in reading.free if subscripted_letter(c.heading) and has_numbers(c)]
    if strange:
        answer = reading.ignoring(*strange)
        read = [
            f"{c.label} as the {role}" for role, c in reading.roles.items() if c.heading in known
        ]
        for column in strange:
            reading.settle(column, reading.doubted)
        findings.ask(
            f"{reading.prefix}with {time.label}, this is not a flow shop, and {sampled(*strange)} "
            f"are symbols of unknown meaning. To plan without them, give {flags(answer)}"
            + (f", which reads {', '.join(read)}" if read else ""),
            answer,
        )


def _settle_job(reading: Reading, orders: list[Reading]) -> None:
    roles = reading.roles
    job = None if "job" in reading.named else roles.get("job")
    product = roles.get("product") or roles.get("routing")
    has_steps = reading.has_steps
    is_serial = job and concept(job.heading) not in ("order", "batch")  # a row's own number or name
    if is_serial and product and (has_steps or is_distinct(product)):
        reading.drop("job")
    if "job" not in roles and "product" in roles and not orders:
        reading.take("job", roles.pop("product"))
    if reading.has("job", "product", "routing", *PLACE_ROLES) or not reading.free:
        return
    first = reading.free[0]
    if first is reading.table.columns[0] and not is_numbered_machine(first.heading):
        is_index = first.heading in ("i", "j", "n") or reading.size > 2
        counting = list(range(1, reading.size + 1))
        is_shuffled = sorted(rough_number(cell) or 0 for cell in first.cells) == counting
        numbers_jobs = (
            is_index and (counts_rows(first) or is_shuffled) and not mentions(first.heading)
        )
        if not (first.heading and has_numbers(first)) or numbers_jobs:
            reading.take("job", first)


def _settle_step(reading: Reading, findings: Findings) -> None:
    roles = reading.roles
    for column in list(reading.free):
        if concept(column.heading) == "task" and "step" not in roles and reading.has(*PLACE_ROLES):
            reading.take("step", column)
    step = None if "step" in reading.named else roles.get("step")
    if step and not is_numbered(step):
        reading.drop("step")
        ask_about_repeated_names(reading, step, findings)
    if reading.has(*PLACE_ROLES) or reading.across:
        return
    # Operation: Saw, Mill
    names = [c for c in reading.free if concept(c.heading) in ("step", "stage") and c.filled]
    if names and not is_numbered(names[0]):
        by_machine = sum(is_numbered_machine(column.heading) for column in reading.free) > 1
        reading.take("step" if by_machine else "machine", names[0])


def _find_places(reading: Reading, machines: list[Reading]) -> None:
    """A column that repeats the names in the table of machines, or else one of stages."""
    known = [
        set(map(clean_name, column.filled))
        for table in machines
        for column in table.table.columns
        if not has_numbers(column)
    ]
    for column in reading.free:
        if column.filled and any(set(map(clean_name, column.filled)) <= names for names in known):
            reading.take("work-centre", column)
            return
    step = reading.roles.get("step")
    if step and concept(step.heading) == "stage":
        reading.take("work-centre", step)


def _ask_for_machine(reading: Reading, findings: Findings) -> None:
    """Without a column of machines there is one machine, or any machine will do."""
    roles = reading.roles
    hidden = [column for column in reading.free if _may_be("machine", column)]
    if "step" in roles or hidden:
        _ask_for(reading, "machine", findings)
    elif routing := roles.get("routing") if "job" in roles else None:
        answer = reading.ignoring(routing)
        reading.doubted.append(roles.pop("routing"))
        findings.ask(
            f"{reading.prefix}column {sampled(routing)} refers to routings, but no table holds "
            f"them. Put that table in the same workbook or folder; or if there is one machine, "
            f"give {flags(answer)}",
            answer,
        )


def _ask_for(reading: Reading, role: str, findings: Findings) -> None:
    likely = next((column for column in reading.free if _may_be(role, column)), None)
    answer = reading.naming(role, likely.heading if likely else "HEADING")
    advice = f"Name it, as in {flags(answer)}"
    if likely:
        advice = f"If it is {likely.label}, give {flags(answer)}"
        reading.settle(likely, reading.doubted)
        if role == "machine" and "step" not in reading.roles:
            advice += f"; if there is one machine, {flags(reading.ignoring(likely))}"
    findings.ask(
        f"{reading.prefix}no column holds the {role}; the columns are "
        f"{sampled(*reading.table.columns)}. {advice}",
        answer if likely else None,
    )


def _may_be(role: str, column: Column) -> bool:
    """Both the heading and the values have to fit."""
    heading, said = parse_heading(column.heading), mentions(column.heading)
    if not column.filled or "descriptive" in said or has_dates(column):
        return False
    if role == "duration":
        timed = said & {"duration"} or (heading.unit and not said)
        other = said & {"setup", "wait", "due", "release"} or concept(column.heading)
        return bool(timed and not other and has_numbers(column))
    concepts = set(map(concept, heading.words))
    if role == "job":
        return "order" in concepts and not said
    if concept(column.heading) == "status":
        return False
    numbered = all(is_numbered_machine(str(cell)) for cell in column.filled)
    numbered |= not is_distinct(column) and all(
        "processes" in mentions(str(cell)) for cell in column.filled
    )
    return numbered or bool(concepts & {"machine", "machines"} and not has_numbers(column))
