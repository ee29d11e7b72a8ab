"""Tables with one column per job."""

from shoplab.instances.tables.cells.columns import Column, Table, letters
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.lexicon import concept
from shoplab.instances.tables.headings.parsing import parse_heading
from shoplab.instances.tables.headings.vocabulary import (
    LONE_TABLE,
    is_numbered_machine,
    number_jobs,
)
from shoplab.instances.tables.sources.header import Sought, roles_among

_MOST_ROWS = 1000


def has_jobs_in_columns(table: Table, named: list[str], *, is_alone: bool) -> bool:
    first, *rest = table.columns
    if len(rest) < 2 or len(first.cells) > _MOST_ROWS or len(first.distinct) < len(first.cells):
        return False
    labels, sought = list(map(clean_name, first.cells)), Sought(LONE_TABLE, named)
    headings = [column.heading for column in rest]
    shared = set(labels) & set(map(clean_name, headings))
    if len(shared) > len(labels) / 2:  # a square matrix, such as changeovers
        return False
    down = roles_among(labels, sought)
    # A few jobs may be called Run or Due, but not most of them.
    if ("duration" in down or down & set(named)) and len(down) > len(labels) / 2:
        return len(roles_among(headings, Sought(LONE_TABLE))) < len(down)
    corner = parse_heading(first.heading).words[:1]
    machines = all(map(is_numbered_machine, [label for label in labels if not concept(label)]))
    if concept(first.heading) == "order" and "machines" not in down:
        return False
    by_machine = ("machines" in down and machines) or [*map(concept, corner)] == ["machine"]
    return by_machine and number_jobs(headings, bare=is_alone)


def transposed(table: Table) -> Table:
    """A row of the result is called by the letter of the column that it was."""
    first, *rest = table.columns
    places = [f"{letters(column.position)} of the transposed table" for column in rest]
    headings = list(map(clean_name, first.cells))
    named = "order" in map(concept, headings)
    columns = [
        Column(
            heading, index + 1, [column.cells[index] for column in rest], places, None, first.table
        )
        for index, heading in enumerate(headings)
    ]
    if not named:
        jobs = Column("job", 0, [column.heading for column in rest], places, None, first.table)
        columns.insert(0, jobs)
    return table._replace(columns=columns, origin=f"{table.origin}, with one column per job")
