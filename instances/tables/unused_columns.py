"""Refuses to leave out a column that would change the answer."""

import re
from difflib import get_close_matches
from itertools import pairwise

from shoplab.instances.tables.cells import Column, shown
from shoplab.instances.tables.headings import parse_heading
from shoplab.instances.tables.numbers import readings
from shoplab.instances.tables.roles import ColumnRoles
from shoplab.instances.tables.times import split_unit
from shoplab.instances.tables.units import UNIT_OF_WORD
from shoplab.instances.tables.vocabulary import ORDERS, UNSUPPORTED
from shoplab.models.errors import InputError, UnsupportedError

_TELLING_WORDS = {
    "due": {"due", "deadline"},
    "release": {"release", "released", "earliest"},
    "weight": {"priority", "prio", "prioritat", "urgency", "penalty"},
    "step": {"step", "seq", "sequence"},
}
_ANOTHER_MACHINE = re.compile(r"(machine|resource|workcent(er|re))(\d+|[b-z]|options?)")
_NEAR = 0.82


def refuse_meaningful(cast: ColumnRoles) -> None:
    """Those that pass, such as setup times of 0, leave `cast.unknown`: they are no machines."""
    for column in cast.outranked:  # such as Machine (alt.)
        if feature := _unsupported_feature(column, cast):
            _refuse_unless_neutral(column, feature)
    for column in list(cast.unknown):
        if feature := _unsupported_feature(column, cast):
            _refuse_unless_neutral(column, feature)
            cast.unknown.remove(column)
        elif column.filled and (role := _likely_role(column, cast)):
            caution = ", if larger numbers matter more" if role == "weight" else ""
            raise InputError(
                f"column {column.label} may be the {role} column. Give "
                f'--column "{role}={column.heading}"{caution}; or --ignore "{column.heading}"'
            )
        elif any(_tells(column, role) for role in ("due", "release", "weight")):
            cast.unknown.remove(column)


def _unsupported_feature(column: Column, cast: ColumnRoles) -> str | None:
    heading = parse_heading(column.heading)
    for word in (heading.key, *heading.words, *map("".join, pairwise(heading.words))):
        if feature := UNSUPPORTED.get(word) or UNSUPPORTED.get(word.removesuffix("time")):
            return feature
    units = {UNIT_OF_WORD.get(str(cell).lower()) for cell in column.filled}
    if len(units) > 1 and None not in units and not {"unit", "uom"}.isdisjoint(heading.words):
        return "units in a column of their own"
    if _ANOTHER_MACHINE.fullmatch(heading.key):
        if "machine" in cast.roles:
            return "alternative machines"
        if not any(readings(split_unit(cell)[0]) for cell in column.filled):
            return "routes that run along a row"
    return None


def _refuse_unless_neutral(column: Column, feature: str) -> None:
    neutral = {"quantities": 1, "setup times": 0, "times between steps": 0}.get(feature)
    for cell in column.filled:
        if neutral is None or set(readings(split_unit(cell)[0]).values()) != {neutral}:
            raise UnsupportedError(
                f"{column.place(column.cells.index(cell))}: {shown(cell)} would change the plan, "
                f"but {feature} are not supported. To plan without the column, give "
                f'--ignore "{column.heading}"'
            )


def _tells(column: Column, role: str) -> bool:
    return not _TELLING_WORDS[role].isdisjoint(parse_heading(column.heading).words)


def _likely_role(column: Column, cast: ColumnRoles) -> str | None:
    """An open role that the heading mentions, or misspells."""
    heading = parse_heading(column.heading)
    roles = [role for role in _TELLING_WORDS if role not in cast.roles]
    if "machine" not in cast.roles and "step" in roles:
        roles.remove("step")  # Step 1, Step 2 are a flow shop's machines
    if role := next((role for role in roles if _tells(column, role)), None):
        return role
    keys = [key for key, (role, rank) in ORDERS.items() if role in roles and rank == 0]
    near = get_close_matches(heading.key, keys, n=1, cutoff=_NEAR)
    return ORDERS[near[0]][0] if near else None
