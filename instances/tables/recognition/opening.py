"""Opens the tables of a source that the user has not left out."""

from dataclasses import replace
from functools import partial

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.columns import Table
from shoplab.instances.tables.cells.contents import has_dates, has_numbers
from shoplab.instances.tables.cells.dates import is_date
from shoplab.instances.tables.headings.lexicon import kinds_named
from shoplab.instances.tables.headings.parsing import same_heading, spelling
from shoplab.instances.tables.headings.vocabulary import ANY_TABLE
from shoplab.instances.tables.recognition.directions import mapping_of, named_headings
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import IGNORED, Reading
from shoplab.instances.tables.reshaping.transposing import has_jobs_in_columns, transposed
from shoplab.instances.tables.sources.finding import Source
from shoplab.instances.tables.sources.header import Sought
from shoplab.models.errors import InputError
from shoplab.models.support.wording import abridged

NO_HEADINGS = (
    "no row of headings was found: expected some of job, machine, duration and due. "
    "Name other headings with --column ROLE=HEADING"
)


def left_out(sources: list[Source], options: ReadOptions) -> list[str]:
    """The names of the tables that --ignore or the mapping leaves out."""
    mapped = [name for name, mapping in options.tables.items() if mapping.kind == IGNORED]
    unwanted = [*map(str, options.ignore), *mapped] if len(sources) > 1 else []
    return [s.name for s in sources if any(same_heading(s.name, name) for name in unwanted)]


def with_stacked_tables(sources: list[Source], options: ReadOptions) -> list[Source]:
    """Tables that stand one below the other each go by their title, or else by a number."""
    skipped, sought = left_out(sources, options), Sought(ANY_TABLE, named_headings(options))
    found, names = [], {spelling(source.name) for source in sources}
    for source in sources:
        if source.name in skipped:
            found.append(source)
            continue
        table = source.read(sought)
        parts = [table, *table.below] if table and not source.is_hidden else [table]
        for number, part in enumerate(parts, start=1):
            name = source.name
            if part and len(parts) > 1 and (number > 1 or (part.title and len(sources) == 1)):
                own = part.title or str(number)
                is_plain = part.title and (len(sources) == 1 or kinds_named(own))
                name = own if is_plain and spelling(own) not in names else f"{name} {own}"
                name += f" {number}" * (spelling(name) in names)
                names.add(spelling(name))
            found.append(source._replace(name=name, read=partial(_already_read, part)))
    return found


def _already_read(table: Table | None, _: Sought) -> Table | None:
    return table


def open_tables(
    sources: list[Source], options: ReadOptions, chosen: str | None, findings: Findings
) -> list[Reading]:
    """A hidden sheet is read only if it is the `chosen` one, or if the mapping gives its kind."""
    named, tables, empty = named_headings(options), {}, []
    for source in sources:
        table = source.read(Sought(ANY_TABLE, named))
        mapping = mapping_of(source.name, options, is_alone=False)
        if table is None or (len(sources) > 1 and _is_prose(source.name, table)):
            empty.append(repr(source.name))
        elif source.is_hidden and source.name != chosen and not (mapping and mapping.kind):
            findings.warn(
                f"The hidden sheet {source.name!r} is not read. Unhide it; or if the plan does not "
                f"depend on it, give {flags({'ignore': [source.name]})}."
            )
        else:
            tables[source.name] = table
    if len(tables) < 2 and not any(table.is_familiar for table in tables.values()):
        raise InputError(NO_HEADINGS if tables else "holds no table with rows")
    if empty:
        findings.note(f"No table was found in {abridged(empty, 12)}.")
    readings = [_reading(name, table, named, len(tables) == 1) for name, table in tables.items()]
    for reading in readings if len(readings) > 1 else ():
        others = (other.table.columns for other in readings if other is not reading)
        headings = (column.heading for columns in others for column in columns)
        reading.other_names = set(map(spelling, [*headings, *tables]))
    return readings


def _is_prose(name: str, table: Table) -> bool:
    """A cover, or a page of remarks."""
    only, *more = table.columns
    return not (more or has_numbers(only) or has_dates(only) or kinds_named(name))


def _list_of_dates(table: Table) -> Table:
    """Holidays are often listed without headings, so the first was taken for them."""
    first = table.columns[0]
    if any(has_dates(column) or has_numbers(column) for column in table.columns[1:]):
        return table
    rows = [f"before {first.rows[0]}", *first.rows]
    columns = [
        replace(c, heading="date" * (c is first), cells=[c.heading, *c.cells], rows=rows)
        for c in table.columns
    ]
    return table._replace(columns=columns)


def _reading(name: str, table: Table, named: list[str], is_alone: bool) -> Reading:
    if is_date(table.columns[0].heading) and "downtime" in kinds_named(name):
        table = _list_of_dates(table)
    columns = [column if is_alone else replace(column, table=name) for column in table.columns]
    table = table._replace(columns=columns)
    if has_jobs_in_columns(table, named, is_alone=is_alone):
        table = transposed(table)
    return Reading(name, table, is_alone, free=list(table.columns))
