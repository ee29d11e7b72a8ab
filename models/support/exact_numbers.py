"""Exact conversion between the user's numbers and integer ticks."""

import math
import reprlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_OPERATIONS, MAX_TICKS

Exact = int | Fraction
Number = int | float

# A double keeps 15 digits, so reading that many turns 0.1 + 0.2 back into 0.3.
FLOAT_DIGITS = 15
_MAX_EXPONENT = 400
# A time that was added up in floats, or stored as one, misses its tick by about this much.
_ABSOLUTE_NOISE, _RELATIVE_NOISE = 1e-7, 1e-13


def as_list(values: Any, what: str) -> list[Any]:
    """The items of a list, an array, a pandas object or any other ordered collection."""
    if hasattr(values, "to_numpy"):
        values = values.to_numpy()
    if isinstance(values, np.ndarray) and values.ndim:
        if values.size > 2 * MAX_OPERATIONS:
            raise InputError(f"{what}: more than {MAX_OPERATIONS:,} operations are not supported")
        # Widening a float32 would turn its 0.1 into 0.10000000149.
        return list(values) if values.dtype in (np.float16, np.float32) else values.tolist()
    unordered = isinstance(values, str | bytes | Mapping | set | frozenset | np.ndarray)
    if unordered or not isinstance(values, Iterable):
        raise InputError(f"{what}: expected a list, got {reprlib.repr(values)}")
    return list(values)


def is_missing(value: Any) -> bool:
    """Whether a value is None, NaN or pandas' NA."""
    if isinstance(value, float | np.floating):
        return math.isnan(value)
    return value is None or type(value).__name__ == "NAType"


def to_exact(value: Any) -> Exact | None:
    """The number that the user meant, or None where the value is no finite number."""
    if type(value) is Fraction:
        return simplest(value)
    if isinstance(value, bool):
        return None
    if isinstance(value, int | np.integer):
        return int(value)
    if isinstance(value, float):
        if value.is_integer():
            return int(value)
        value = Decimal(f"{value:.{FLOAT_DIGITS}g}")
    elif isinstance(value, np.floating):
        value = Decimal(str(value))
    if isinstance(value, Decimal) and value.is_finite() and abs(value.adjusted()) < _MAX_EXPONENT:
        value = Fraction(value)
    return simplest(value) if isinstance(value, Fraction) else None


def simplest(number: Exact) -> Exact:
    return number.numerator if number.denominator == 1 else number


def to_exacts(
    values: Sequence[Any], place: Callable[[int], str], *, signed: bool = False
) -> list[Exact]:
    """Convert every value; `place(position)` names one that is refused."""
    if set(map(type, values)) == {int} and min(values) >= 0 and max(values) <= MAX_TICKS:
        return list(values)
    numbers: list[Exact] = []
    for position, value in enumerate(values):
        number = value if type(value) is int else to_exact(value)
        if number is None:
            raise InputError(f"{place(position)} is {_show(value)}; expected a finite number")
        numerator, denominator = number.as_integer_ratio()
        if numerator < 0 and not signed:
            raise InputError(f"{place(position)} is {_show(value)}; it cannot be negative")
        if abs(numerator) > MAX_TICKS * denominator:
            raise InputError(f"{place(position)} is {_show(value)}: too large (the limit is 2^53)")
        numbers.append(number)
    return numbers


def common_scale(numbers: Iterable[Exact]) -> int:
    """The least factor that makes all the numbers whole, or one above `MAX_TICKS`."""
    scale = 1
    for denominator in {number.denominator for number in numbers}:
        scale = math.lcm(scale, denominator)
        if scale > MAX_TICKS:
            break
    return scale


def scaled(numbers: Iterable[Exact], scale: int) -> list[int]:
    return [number.numerator * (scale // number.denominator) for number in numbers]


def unscaled(ticks: Exact, scale: int) -> Number:
    """Ticks in the user's units: an int where that is exact, else the nearest float."""
    whole, rest = divmod(ticks, scale)
    return int(whole) if rest == 0 else float(ticks / scale)


def float_noise(ticks: Exact) -> float:
    return _ABSOLUTE_NOISE + _RELATIVE_NOISE * abs(float(ticks))


def _show(value: Any) -> str:
    if isinstance(value, int) and value.bit_length() > 128:
        return f"about 2^{value.bit_length()}"
    return str(value) if isinstance(value, np.generic | Decimal | Fraction) else reprlib.repr(value)
