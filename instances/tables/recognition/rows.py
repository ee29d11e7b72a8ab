"""Rows of operations that can be read in two ways."""

from shoplab.instances.tables.cells.columns import Cell, Column
from shoplab.instances.tables.cells.contents import (
    holds_only,
    is_distinct,
)
from shoplab.instances.tables.cells.names import listed_names
from shoplab.instances.tables.headings.lexicon import concept, mentions
from shoplab.instances.tables.headings.parsing import words_of
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import (
    ACROSS,
    PLACE_ROLES,
    Reading,
    sampled,
)


def ask_about_times_beside_jobs(reading: Reading, findings: Findings) -> None:
    """Where a row is a whole job, "Setup" may be a machine, and "Waiting time" a plan's result."""
    is_line = bool(reading.across) and not reading.rows_are_steps
    is_single = not reading.across and not reading.has_steps
    for role in ("setup", "teardown", "wait", "transport"):
        column = None if role in reading.named else reading.roles.get(role)
        if column is None or holds_only(column, 0):
            continue
        if is_line or (is_single and role == "wait" and "after" not in column.heading.lower()):
            answer = reading.naming(role, column.heading)
            line = sorted([column, *reading.across], key=lambda column: column.position)
            as_machine = flags(reading.naming(ACROSS, ",".join(column.heading for column in line)))
            reading.doubted.append(reading.roles.pop(role))
            findings.ask(
                f"{reading.prefix}{sampled(column)} may be a {role} time of each step: give "
                f"{flags(answer)}. "
                + f"If it is a machine, give {as_machine}. " * is_line
                + f"To plan without it, give {flags(reading.ignoring(column))}",
                answer,
            )


def settle_rows_without_steps(reading: Reading, findings: Findings) -> None:
    """A product's rows may be its route, or the machines that can make it."""
    roles = reading.roles
    key = roles.get("job") or roles.get("product")
    if "step" in roles or key is None or is_distinct(key):
        return
    if (named := reading.named.get("alternatives")) and not reading.has(*PLACE_ROLES[:2]):
        reading.rows_are_options = all(len(listed_names(cell)) == 1 for cell in named.filled)
    machine = None if "machine" in reading.named else roles.get("machine")
    is_routing = {"routing", "route"} & set(map(concept, words_of(reading.name.removesuffix("s"))))
    likely = "rate" in roles or (not reading.is_alone and "choices" in mentions(reading.name))
    if machine is None or is_routing or not (likely or "job" not in roles):
        return
    reading.unconfirmed.append(machine)
    options, steps = (reading.naming(role, machine.heading) for role in ("alternatives", "machine"))
    advice = (
        f"If any one of these machines will do, give {flags(options)}; "
        f"for steps in the order of the rows, {flags(steps)}"
    )
    if likely:
        findings.ask(
            f"{reading.prefix}{key.label} has several rows each, but no steps. {advice}", options
        )
    else:
        findings.warn(f"The rows of each {key.label} are read as its route. {advice}.")


def ask_about_repeated_names(reading: Reading, step: Column, findings: Findings) -> None:
    """Two rows in a row that say Milling may be two steps, or one step on either machine."""
    job = reading.roles.get("job") or reading.roles.get("product")
    if job is None or not (reading.has(*PLACE_ROLES) or reading.across):
        return
    last: dict[Cell, Cell] = {}
    for name, label in zip(job.cells, step.cells, strict=True):
        if label != "" and last.get(name) == label:
            answer = reading.naming("step", step.heading)
            reading.settle(step, reading.doubted)
            findings.ask(
                f"{reading.prefix}job {name!r} has {label!r} twice in a row. If such rows are "
                f"alternatives, give {flags(answer)}; if they are separate steps, "
                f"{flags(reading.ignoring(step))}",
                answer,
            )
            return
        last[name] = label
