"""Accounts for every table and column: it is used, descriptive, or put before the user."""

from dataclasses import dataclass, replace

from shoplab.instances.options import ReadOptions, choose
from shoplab.instances.tables.cells import Table, listed
from shoplab.instances.tables.contents import has_dates, has_numbers
from shoplab.instances.tables.header import Sought
from shoplab.instances.tables.headings import same_heading, spelling
from shoplab.instances.tables.lexicon import kinds_named
from shoplab.instances.tables.recognition import directions
from shoplab.instances.tables.recognition.casting import ask_for_needed_roles, cast
from shoplab.instances.tables.recognition.clock import settle_clock, take_units_from_cells
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.kinds import RULE_KINDS, decide_kinds, features
from shoplab.instances.tables.recognition.links import settle_links
from shoplab.instances.tables.recognition.quantities import settle_quantities
from shoplab.instances.tables.recognition.reading import IGNORED, Reading, of_kind
from shoplab.instances.tables.recognition.remaining_columns import account_for_the_rest
from shoplab.instances.tables.recognition.settings import with_settings
from shoplab.instances.tables.recognition.shapes import settle_shape
from shoplab.instances.tables.recognition.summary import describe_reading
from shoplab.instances.tables.recognition.unsupported import (
    refuse_columns,
    refuse_table,
    rule_of_table,
)
from shoplab.instances.tables.reshaping.along_rows import reshape_pairs_of_columns
from shoplab.instances.tables.reshaping.in_cells import reshape_cells
from shoplab.instances.tables.reshaping.paired_matrices import reshape_paired_matrices
from shoplab.instances.tables.reshaping.split_operations import join_split_operations
from shoplab.instances.tables.reshaping.transposing import has_jobs_in_columns, transposed
from shoplab.instances.tables.sources import Source
from shoplab.instances.tables.vocabulary import ANY_TABLE, VOCABULARIES
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged

NO_HEADINGS = (
    "no row of headings was found: expected some of job, machine, duration and due. "
    "Name other headings with --column ROLE=HEADING"
)


@dataclass
class Inspection:
    readings: list[Reading]
    skipped: list[str]  # the tables that the user left out
    findings: Findings
    options: ReadOptions  # with what a table of settings adds
    unit: str | None

    def notes(self) -> list[str]:
        read = [reading for reading in self.readings if reading.kind not in (None, IGNORED)]
        notes = [note for reading in read for note in describe_reading(reading)]
        own = [note for reading in read for note in reading.table.notes]
        return list(dict.fromkeys([*notes, *self.findings.notes, *own]))


def inspect_sources(sources: list[Source], options: ReadOptions) -> Inspection:
    findings = Findings()
    chosen = (
        options.sheet is not None
        and choose({s.name: s for s in sources}, options.sheet, "sheet", "--sheet")[0]
    )
    readings, skipped = _open(sources, options, chosen, findings)
    for reading in readings if len(readings) > 1 else ():
        others = [
            c.heading for other in readings if other is not reading for c in other.table.columns
        ]
        reading.other_names = set(map(spelling, [*others, *(source.name for source in sources)]))
    _apply_directions(readings, skipped, options)
    _decide_kinds(readings, chosen, findings)
    directions.require_flags_used(readings, options)
    used = of_kind(readings, *VOCABULARIES)
    for reading in used:
        refuse_columns(reading, findings)
        cast(reading, findings)
        ask_for_needed_roles(reading, findings)
        take_units_from_cells(reading, findings)
    for table in of_kind(readings, "settings"):
        options = with_settings(options, table, findings) if len(table.roles) == 2 else options
    for table in of_kind(readings, "frozen") if options.frozen_until is None else ():
        findings.ask(
            f"table {table.name!r} has fixed starts, which need the setting 'frozen until'",
            {"ignore": [table.name]},
            unsupported=True,
        )
    operations = of_kind(readings, "operations")[0]
    settle_shape(operations, readings, findings)
    settle_links(operations, readings, findings)
    settle_quantities(operations, readings, options.per_piece, findings)
    for reading in used:
        account_for_the_rest(reading, findings)
    for reading in readings:
        if reading.kind is None:
            _account_for_table(reading, findings)
    return Inspection(readings, skipped, findings, options, settle_clock(used, options, findings))


def _open(
    sources: list[Source], options: ReadOptions, chosen: str | bool, findings: Findings
) -> tuple[list[Reading], list[str]]:
    sought, tables, skipped, empty = (
        Sought(ANY_TABLE, directions.named_headings(options)),
        {},
        [],
        [],
    )
    for source in sources:
        mapping = directions.mapping_of(source.name, options, is_alone=False)
        ignored = any(same_heading(source.name, str(name)) for name in options.ignore)
        if len(sources) > 1 and (ignored or (mapping and mapping.kind == IGNORED)):
            skipped.append(source.name)
        elif (table := source.read(sought)) is None or _is_prose(source.name, table, len(sources)):
            empty.append(repr(source.name))
        elif source.is_hidden and source.name != chosen and not (mapping and mapping.kind):
            findings.warn(
                f"The hidden sheet {source.name!r} is not read. Unhide it; or if the plan does not "
                f"depend on it, give {flags({'ignore': [source.name]})}."
            )
        else:
            tables[source.name] = table
    if not any(table.is_familiar for table in tables.values()) and len(tables) < 2:
        raise InputError(NO_HEADINGS if tables or len(sources) == 1 else "holds no table with rows")
    if skipped:
        findings.note(f"Ignored tables: {abridged(list(map(repr, skipped)), 12)}.")
    if empty:
        findings.note(f"No table with rows is in {abridged(empty, 12)}.")
    is_alone = len(tables) == 1
    for name, mapping in options.tables.items() if len(options.tables) > 1 or not is_alone else ():
        if mapping.kind != IGNORED and not any(same_heading(name, s.name) for s in sources):
            known = abridged([repr(source.name) for source in sources], 30)
            raise InputError(f"the mapping has a table {name!r}, but the tables are {known}")
    return [_reading(name, table, sought, is_alone) for name, table in tables.items()], skipped


def _is_prose(name: str, table: Table, sources: int) -> bool:
    """A cover or a page of remarks."""
    only = table.columns[0]
    plain = len(table.columns) == 1 and not (has_numbers(only) or has_dates(only))
    return plain and sources > 1 and not kinds_named(name)


def _reading(name: str, table: Table, sought: Sought, is_alone: bool) -> Reading:
    if not is_alone:
        table = table._replace(columns=[replace(column, table=name) for column in table.columns])
    if has_jobs_in_columns(table, list(sought.named), is_alone=is_alone):
        table = transposed(table)
    return Reading(
        name, table._replace(columns=list(table.columns)), is_alone, free=list(table.columns)
    )


def _apply_directions(readings: list[Reading], skipped: list[str], options: ReadOptions) -> None:
    mapped = [
        (reading, mapping)
        for reading in readings
        if (mapping := directions.mapping_of(reading.name, options, is_alone=reading.is_alone))
    ]
    for reading, mapping in mapped:
        directions.replace_values(reading, mapping)
    directions.apply_flags(readings, options, skipped)
    for reading, mapping in mapped:
        directions.apply_mapping(reading, mapping)


def _decide_kinds(readings: list[Reading], chosen: str | bool, findings: Findings) -> None:
    reshape_paired_matrices(readings)
    join_split_operations(readings)
    for reading in readings:
        may_be_routes = reading.kind in (None, "operations") and not (
            reading.layout or reading.across
        )
        if (
            may_be_routes and set(kinds_named(reading.name)) <= {"operations", "orders", "products"}
        ) or (may_be_routes and reading.is_alone):
            reshape_pairs_of_columns(reading) or reshape_cells(reading, findings)
    if len(readings) == 1:
        readings[0].kind = "operations"
    decide_kinds(readings)
    picked = next((reading for reading in readings if reading.name == chosen), None)
    tables = of_kind(readings, "operations")
    if picked and picked.kind is None:
        picked.kind = "operations"
    if not tables and not (picked and picked.kind == "operations"):
        names = abridged([repr(reading.name) for reading in readings], 30)
        raise InputError(f"none of the tables {names} holds jobs and their times")
    if picked and picked.kind == "operations":
        for other in (table for table in tables if table is not picked):
            other.kind = IGNORED
            findings.note(f"Table {other.name!r} has other jobs, and is left out.")
    elif len(tables) > 1:
        names = ", ".join(table.name for table in tables)
        findings.ask(
            f"{len(tables)} tables hold jobs and their times; choose one with --sheet: {names}",
            {"sheet": tables[0].name},
        )
        for other in tables[1:]:
            other.kind = IGNORED


def _account_for_table(reading: Reading, findings: Findings) -> None:
    if rule := rule_of_table(reading):
        refuse_table(reading, rule, findings)
        return
    ignoring = {"ignore": [reading.name]}
    subject = f"table {reading.name!r}, with {listed(reading.table.columns)}"
    way_out = f"If the plan does not depend on it, give {flags(ignoring)}; if it does, a mapping"
    said = [kind for kind in kinds_named(reading.name) if kind in RULE_KINDS]
    has = features(reading).keys()
    if has & {"from", "start"} and has & {"to", "end"} and not has & {"job", "product"}:
        said = said or ["downtime or working hours"]
    if said:
        findings.ask(
            f"{subject}, may hold {said[0]}, but its layout or name does not settle that. {way_out}",
            ignoring,
        )
    else:
        findings.warn(f"Not used: {subject}. {way_out}.")
