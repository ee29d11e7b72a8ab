"""Finds the jobs and machines that users refer to, by position or by name."""

import reprlib
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import to_exact

Name = str | int


def as_name(given: Any) -> Name:
    return int(given) if isinstance(given, int | np.integer) else str(given)


class NameIndex:
    """A number is a position, and text is a name.

    Names may be numbers too. A `wary` index also finds those, and refuses a number that is the
    position of one and the name of another.
    """

    def __init__(self, names: tuple[Name, ...], kind: str, *, wary: bool = False) -> None:
        self._positions = {str(name): position for position, name in enumerate(names)}
        self._numbered = {name for name in names if type(name) is int} if wary else set()
        self._kind = kind

    def get(self, given: Any, place: str) -> int | None:
        if isinstance(given, str):
            return self._positions.get(given)
        number = to_exact(given)
        position = (
            number if isinstance(number, int) and 0 <= number < len(self._positions) else None
        )
        if number not in self._numbered:
            return position
        if position not in (None, named := self._positions[str(number)]):
            raise InputError(
                f"{place}: {number} is the name of one {self._kind} and the position of another; "
                f"give names as text, such as '{number}'"
            )
        return named

    def find(self, given: Any, place: str) -> int:
        if (position := self.get(given, place)) is not None:
            return position
        raise InputError(
            f"{place}: there is no {self._kind} {reprlib.repr(given)}; expected a name, or a "
            f"position from 0 to {len(self._positions) - 1}"
        )
