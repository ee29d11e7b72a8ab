"""Gives each role to the column whose heading is the surest for it."""

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple

from shoplab.instances.tables.cells.columns import Column
from shoplab.instances.tables.cells.steps import is_numbered
from shoplab.instances.tables.headings.vocabulary import Vocabulary, meaning
from shoplab.models.errors import InputError

# Called with a role and two columns that could both play it.
OnTie = Callable[[str, Column, Column], None]

_NAMING_ROLES = ("job", "machine", "work-centre", "product", "calendar")


class ColumnRoles(NamedTuple):
    roles: dict[str, Column]
    outranked: list[Column]  # their role went to another column
    unknown: list[Column]


def _refuse_tie(role: str, first: Column, second: Column) -> None:
    raise InputError(
        f"the columns {first.label} and {second.label} could both be the {role}; rename one"
    )


def cast_roles(
    columns: Collection[Column],
    vocabulary: Vocabulary,
    chosen: Mapping[str, Column],
    on_tie: OnTie = _refuse_tie,
) -> ColumnRoles:
    cast = ColumnRoles(dict(chosen), [], [])
    candidates: defaultdict[str, list[tuple[int, Column]]] = defaultdict(list)
    for column in columns:
        if column in chosen.values():
            continue
        if known := meaning(column.heading, vocabulary):
            candidates[known[0]].append((known[1], column))
        else:
            cast.unknown.append(column)
    for role, ranked in candidates.items():
        if role not in cast.roles:
            cast.roles[role] = _surest(role, ranked, on_tie)
        cast.outranked.extend(column for _, column in ranked if column is not cast.roles[role])
    return cast


def _surest(role: str, ranked: list[tuple[int, Column]], on_tie: OnTie) -> Column:
    # An empty column says nothing. Neither do a step's names or its serial number, where its
    # place in the route is given.
    def doubt(rank: int, column: Column) -> tuple[bool, bool, bool, int]:
        named = role == "step" and not is_numbered(column)
        serial = role == "step" and len(column.distinct) == len(column.cells)
        return column.distinct == [""], named, serial, rank

    if len(ranked) == 1:
        return ranked[0][1]
    doubts = [doubt(rank, column) for rank, column in ranked]
    least = min(doubts)
    best, *rivals = (
        column for (_, column), level in zip(ranked, doubts, strict=True) if level == least
    )
    for rival in rivals:
        if not _say_the_same(role, best, rival):
            on_tie(role, best, rival)
    return best


def _say_the_same(role: str, first: Column, second: Column) -> bool:
    if role == "step" and not is_numbered(first):
        return True
    if role not in _NAMING_ROLES:
        return first.cells == second.cells
    pairs = set(zip(first.cells, second.cells, strict=True))
    # Two things with different codes may share a name.
    return len(pairs) == len(first.distinct) and (
        len(pairs) == len(second.distinct) or "name" in second.heading.lower()
    )
