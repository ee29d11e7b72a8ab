"""What the name, the title and the corner of a table of changeovers say about it."""

from difflib import get_close_matches
from itertools import pairwise

from shoplab.instances.tables.headings.lexicon import concept, kinds_named
from shoplab.instances.tables.headings.parsing import spelling, words_of
from shoplab.instances.tables.joining.machines import Group, Machines
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading

_LONGEST_NAME = 4  # words of a machine's name that are sought in a title
_NEAR = 0.65  # lower takes words such as "matrix" for misspelt machines


def machines_in_titles(table: Reading, machines: Machines, findings: Findings) -> Group | None:
    """The machines of a table such as "Setups Oven 2". None if it is for all."""
    corner = table.roles["from"].heading if table.across else ""
    known = {spelling(name): name for name in [*machines.by_centre, *machines.by_name]}
    parts = [*_parts(corner), *_parts_of_title(table.table.title), *_parts(table.name)]
    if name := next((known[part] for part in parts if part in known), None):
        findings.note(f"The changeovers of table {table.name!r} are for {name!r}.")
        return machines.group(name)
    others = (part for part in parts if not (concept(part) or kinds_named(part)))
    near = [
        name
        for part in others
        for name in get_close_matches(part, known, 1, _NEAR)
        if name[0] == part[0]
    ]
    is_general = concept(corner) or kinds_named(f"{corner} {table.table.title} {table.name}")
    if len(machines.names) > 1 and (near or (table.across and not is_general)):
        example = known[near[0]] if near else next(iter(machines.names))
        findings.warn(
            f"Table {table.name!r} names no machine, so its changeovers are for all. If they "
            f"are for one, such as {example!r}, put that in the table's name."
        )
    return None


def rows_are_targets(corner: str) -> bool:
    """A corner such as "To / From" names the rows first."""
    sides = [side for side in map(concept, words_of(corner)) if side in ("from", "to")]
    return sides == ["to", "from"]


def _parts_of_title(title: str) -> list[str]:
    """A lone letter or number names a machine in "Machine 1", but not in "Week 1"."""
    words = words_of(title)
    named = [word for kind, word in pairwise(words) if concept(kind) in ("machine", "work_centre")]
    long = (part for part in _parts(title) if len(part) > 1 and not part.isdecimal())
    return [*long, *named, *(words if len(words) == 1 else ())]


def _parts(text: str) -> list[str]:
    words = words_of(text)
    sizes = range(_LONGEST_NAME, 0, -1)
    return ["".join(words[at : at + size]) for size in sizes for at in range(len(words))]
