"""Checks of arguments. An error says what was given and what is expected."""

import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

from shoplab.models.errors import InputError

_WORDS = {"true": True, "yes": True, "false": False, "no": False, "none": None}


def is_real(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def require_whole(name: str, value: Any, minimum: int) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < minimum:
        raise InputError(f"{name} is {value!r}; expected a whole number, {minimum} or more")
    return int(value)


def require_amount(name: str, value: Any, most: float = math.inf) -> float:
    """A finite number from 0 to `most`."""
    if not (is_real(value) and 0 <= value <= most and math.isfinite(value)):
        span = ", 0 or more" if math.isinf(most) else f" from 0 to {most}"
        raise InputError(f"{name} is {value!r}; expected a number{span}")
    return float(value)


def require_time_limit(seconds: Any) -> None:
    if seconds is not None and not (is_real(seconds) and seconds >= 0):
        raise InputError(f"time_limit is {seconds!r}; expected seconds, 0 or more")


def require_callback(callback: Any) -> None:
    if callback is not None and not callable(callback):
        raise InputError(f"the callback is {callback!r}; expected a function")


def key_values(pairs: Iterable[str] | None, place: str) -> dict[str, str]:
    """The settings that KEY=VALUE words spell. `place` names them in an error."""
    settings: dict[str, str] = {}
    for pair in pairs or []:
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not (key and equals):
            raise InputError(f"{place}: expected KEY=VALUE, got {pair!r}")
        if settings.setdefault(key, value) != value:
            raise InputError(f"{place} gives {key} twice: {settings[key]} and {value}")
    return settings


def parse_setting(text: str) -> bool | int | float | str | None:
    """The value that the right side of KEY=VALUE spells."""
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    for number in (int, float):
        try:
            return number(text)
        except ValueError:
            continue
    return text
