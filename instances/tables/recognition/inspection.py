"""Accounts for every table and column: it is used, descriptive, or put before the user."""

from dataclasses import dataclass

from shoplab.instances.options import ReadOptions, choose
from shoplab.instances.tables.headings.lexicon import kinds_named
from shoplab.instances.tables.headings.vocabulary import VOCABULARIES
from shoplab.instances.tables.recognition.casting import ask_for_needed_roles, cast
from shoplab.instances.tables.recognition.clock import (
    settle_clock,
    take_unit_from_title,
    take_units_from_cells,
)
from shoplab.instances.tables.recognition.directions import apply_directions, require_flags_used
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.kinds import decide_kinds, features
from shoplab.instances.tables.recognition.links import settle_links
from shoplab.instances.tables.recognition.opening import left_out, open_tables, with_stacked_tables
from shoplab.instances.tables.recognition.quantities import settle_quantities
from shoplab.instances.tables.recognition.reading import IGNORED, Reading, of_kind
from shoplab.instances.tables.recognition.remaining import account_for_columns, account_for_table
from shoplab.instances.tables.recognition.settings import with_settings
from shoplab.instances.tables.recognition.shapes import settle_shape
from shoplab.instances.tables.recognition.summary import describe_reading
from shoplab.instances.tables.recognition.unsupported import refuse_columns
from shoplab.instances.tables.reshaping.along_rows import reshape_pairs_of_columns
from shoplab.instances.tables.reshaping.in_cells import reshape_cells
from shoplab.instances.tables.reshaping.paired_matrices import reshape_paired_matrices
from shoplab.instances.tables.reshaping.repeated_columns import (
    merge_numbered_links,
    reshape_piece_times,
)
from shoplab.instances.tables.reshaping.split_operations import join_split_operations
from shoplab.instances.tables.reshaping.weekday_columns import reshape_weekday_columns
from shoplab.instances.tables.sources.finding import Source
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged


@dataclass
class Inspection:
    readings: list[Reading]
    operations: Reading  # one of them
    skipped: list[str]  # the tables that the user left out
    findings: Findings
    options: ReadOptions  # with what a table of settings adds
    unit: str | None

    def notes(self) -> list[str]:
        read = [reading for reading in self.readings if reading.kind not in (None, IGNORED)]
        notes = [note for reading in read for note in describe_reading(reading)]
        if self.skipped:
            notes.append(f"Ignored tables: {abridged(list(map(repr, self.skipped)), 12)}.")
        own = [note for reading in read for note in reading.table.notes]
        return list(dict.fromkeys([*notes, *self.findings.notes, *own]))


def inspect_sources(sources: list[Source], options: ReadOptions) -> Inspection:
    sources = with_stacked_tables(sources, options)
    findings, skipped, chosen = Findings(), left_out(sources, options), None
    by_name = {source.name: source for source in sources}
    if options.sheet is not None:
        chosen, _ = choose(by_name, options.sheet, "sheet", "--sheet")
    wanted = [source for source in sources if source.name not in skipped]
    readings = open_tables(wanted, options, chosen, findings)
    apply_directions(readings, options, list(by_name), skipped)
    _reshape(readings, findings)
    decide_kinds(readings)
    operations = _choose_operations(readings, chosen, findings)
    require_flags_used(readings, options)

    used = of_kind(readings, *VOCABULARIES)
    for reading in used:
        refuse_columns(reading, findings)
        cast(reading, findings)
        ask_for_needed_roles(reading, findings)
        take_units_from_cells(reading, findings)
        take_unit_from_title(reading)
    options = with_settings(options, readings, findings)
    settle_shape(operations, readings, findings)
    settle_links(operations, readings, findings)
    settle_quantities(operations, readings, options.per_piece, findings)
    for reading in readings:
        if reading in used:
            account_for_columns(reading, readings, findings)
        elif reading.kind is None:
            account_for_table(reading, findings)
    unit = settle_clock(used, options, findings)
    return Inspection(readings, operations, skipped, findings, options, unit)


def _reshape(readings: list[Reading], findings: Findings) -> None:
    reshape_paired_matrices(readings)
    join_split_operations(readings)
    for reading in readings:
        reshape_weekday_columns(reading)
        is_open = reading.kind in (None, "operations") and not (reading.layout or reading.across)
        of_jobs = set(kinds_named(reading.name)) <= {"operations", "orders", "products"}
        if reading.kind in (None, "operations", "orders") and (of_jobs or reading.is_alone):
            merge_numbered_links(reading)
        if is_open and (of_jobs or reading.is_alone):
            is_reshaped = reshape_pairs_of_columns(reading) or reshape_piece_times(reading)
            if not is_reshaped:
                reshape_cells(reading, findings)


def _choose_operations(readings: list[Reading], chosen: str | None, findings: Findings) -> Reading:
    """The other tables of operations are left out. The tables beside them are still read."""
    tables = of_kind(readings, "operations")
    picked = [r for r in readings if r.name == chosen and _may_be_operations(r, readings, findings)]
    if not (picked or tables):
        names = abridged([repr(reading.name) for reading in readings], 30)
        raise InputError(f"none of the tables {names} holds jobs and their times")
    operations = (picked or tables)[0]
    operations.kind = "operations"
    if len(tables) > 1 and not picked:
        names = ", ".join(table.name for table in tables)
        findings.ask(
            f"{len(tables)} tables hold jobs and their times; choose one with --sheet: {names}",
            {"sheet": operations.name},
        )
    for other in tables:
        if other is not operations:
            _leave_out(other, findings)
    return operations


def _may_be_operations(chosen: Reading, readings: list[Reading], findings: Findings) -> bool:
    """--sheet may also choose one week's orders, beside routings that serve all weeks."""
    if chosen.kind in (None, "operations") or chosen.is_matrix:
        return chosen.kind in (None, "operations")
    if chosen.kind not in ("orders", "products"):
        raise InputError(
            f"--sheet {chosen.name}: that table holds {chosen.kind}, and --sheet chooses among "
            "tables of jobs. A mapping can give a table another kind"
        )
    if "time" in features(chosen):
        return True
    for other in of_kind(readings, "orders"):
        if other is not chosen and features(other).keys() == features(chosen).keys():
            _leave_out(other, findings)
    return False


def _leave_out(table: Reading, findings: Findings) -> None:
    table.kind = IGNORED
    findings.note(f"Table {table.name!r} has other jobs, and is left out.")
