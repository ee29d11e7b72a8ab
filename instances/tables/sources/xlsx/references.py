"""References to cells, such as B7 and A2:A5."""

import re
from functools import cache
from typing import NamedTuple

_AREA = re.compile(r"([A-Z]+)(\d+)(?::([A-Z]+)(\d+))?")


class Area(NamedTuple):
    """Rows and columns count from 0, and all four sides belong to it."""

    top: int
    left: int
    bottom: int
    right: int


def area_of(reference: str) -> Area:
    found = _AREA.fullmatch(reference.replace("$", "").upper())
    if not found or int(found[2]) < 1:
        raise ValueError(f"{reference!r} is no reference")
    left, top, right, bottom = found[1], found[2], found[3] or found[1], found[4] or found[2]
    return Area(int(top) - 1, column_of(left), int(bottom) - 1, column_of(right))


@cache
def column_of(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"{letters!r} is no column")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
