"""Decides which column plays which role."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from shoplab.instances.tables.cells import Column, listed
from shoplab.instances.tables.headings import Vocabulary, meaning, same_heading
from shoplab.instances.tables.steps import is_numbered
from shoplab.models.errors import InputError
from shoplab.models.support.wording import did_you_mean


class ColumnRoles(NamedTuple):
    roles: dict[str, Column]
    outranked: list[Column]  # their role went to another column
    unknown: list[Column]


def named_column(columns: Sequence[Column], heading: str, flag: str) -> Column:
    exact = [column for column in columns if column.heading == str(heading)]
    found = exact or [column for column in columns if same_heading(column.heading, str(heading))]
    if not found:
        raise InputError(f"{flag}: no column is headed so; the columns are {listed(columns)}")
    if len(found) > 1:
        raise InputError(f"{flag}: {len(found)} columns are headed so; rename one")
    return found[0]


def chosen_roles(
    columns: Sequence[Column], chosen: Mapping[str, str], vocabulary: Vocabulary
) -> dict[str, Column]:
    """The columns that the user named."""
    roles: dict[str, Column] = {}
    for given, heading in chosen.items():
        role, _ = meaning(str(given), vocabulary) or (None, 0)
        if role is None:
            known = dict.fromkeys(role for role, _ in vocabulary.values())
            raise InputError(
                f"--column {given}={heading}: expected ROLE=HEADING, with a role among "
                f"{', '.join(known)}.{did_you_mean(str(given), known)}"
            )
        column = named_column(columns, heading, f"--column {given}={heading}")
        if role in roles or column in roles.values():
            raise InputError(f"--column {given}={heading}: this role or column is named twice")
        roles[role] = column
    return roles


def cast_roles(
    columns: Collection[Column], vocabulary: Vocabulary, chosen: Mapping[str, Column]
) -> ColumnRoles:
    """Each open role goes to the column whose heading is the surest for it."""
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
            cast.roles[role] = _surest(role, ranked)
        cast.outranked.extend(column for _, column in ranked if column is not cast.roles[role])
    return cast


def _surest(role: str, ranked: list[tuple[int, Column]]) -> Column:
    # An empty column says nothing, and neither do a step's names where its numbers are given.
    def doubt(rank: int, column: Column) -> tuple[bool, bool, int]:
        return column.distinct == [""], role == "step" and not is_numbered(column), rank

    doubts = [doubt(rank, column) for rank, column in ranked]
    least = min(doubts)
    best, *rivals = (
        column for (_, column), level in zip(ranked, doubts, strict=True) if level == least
    )
    for rival in rivals:
        if not _say_the_same(role, best, rival):
            raise InputError(
                f"the columns {best.label} and {rival.label} could both be the {role}; "
                + (
                    "rename one"
                    if best.heading == rival.heading
                    else f'choose one, as in --column "{role}={best.heading}"'
                )
            )
    return best


def _say_the_same(role: str, first: Column, second: Column) -> bool:
    if role not in ("job", "machine"):
        return first.cells == second.cells
    pairs = set(zip(first.cells, second.cells, strict=True))
    return len(pairs) == len(first.distinct) == len(second.distinct)
