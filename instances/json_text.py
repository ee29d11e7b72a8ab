"""Parses JSON, with errors that name the place, and holds exact numbers in it."""

import json
import re
import reprlib
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from shoplab.instances.limits import MAX_VALUES, require_at_most
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.support.exact_numbers import Exact, to_exact

# JSON has no comments, but one at the top should not hide that JSON was meant.
_START = re.compile(r'(?:\s|//.*|/\*(?s:.*?)\*/)*+(?:\{\s*(?:["}]|$)|\[\s*(?:[\[\]{]|$))')
_FRACTION = re.compile(r"-?[0-9]{1,40}/[1-9][0-9]{0,40}")


def is_json(text: str) -> bool:
    return bool(_START.match(text))


def parse_json(text: str) -> Any:
    require_at_most(sum(map(text.count, ",[{")), MAX_VALUES, "values")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_float=_whole_or_float)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not JSON: {error.msg}") from None
    except InputError:
        raise
    except RecursionError:
        raise InputError("its JSON is nested too deeply") from None
    except ValueError:
        raise InputError("a number in it is too large") from None


def expect(value: Any, kind: Any, place: str, expected: str) -> Any:
    """The value, if it is of that type."""
    if isinstance(value, bool) or not isinstance(value, kind):
        found = "missing" if value is None else reprlib.repr(value)
        raise InputError(f"{place} is {found}; expected {expected}")
    return value


def refuse_other_keys(entries: Any, known: Collection[str], place: str) -> None:
    for key in expect(entries, dict, place, "an object"):
        if key not in known:
            raise UnsupportedError(
                f"{place} has {key!r}, which is not supported; the keys are {', '.join(known)}"
            )


def stored_number(number: Exact) -> int | float | str:
    """A number that no short decimal equals is text: "1/3"."""
    if isinstance(number, int):
        return number
    return float(number) if to_exact(float(number)) == number else str(number)


def exact_value(value: Any) -> Any:
    """The number that `stored_number` gave this text for; any other value as it is."""
    return Fraction(value) if isinstance(value, str) and _FRACTION.fullmatch(value) else value


def _whole_or_float(numeral: str) -> int | float:
    number = float(numeral)
    return int(number) if number.is_integer() else number


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"the key {reprlib.repr(key)} appears twice in one object")
            seen.add(key)
    return entries
