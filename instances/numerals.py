"""Numbers as people and programs spell them."""

import math
import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from shoplab.models.support.exact_numbers import FLOAT_DIGITS, Exact, simplest, to_exact

_LONGEST = 60
_FINEST_FRACTION = 86_400  # a second, in days
_SAME_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": " ", "'": " "})

_LEDGER_NEGATIVE = re.compile(r"^(?:\((.+)\)|(.+)-)$")  # (15) and 15-


def _numeral_pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?:[{group} ]\d{{3}})+|\d*"
    return re.compile(rf"([-+]?)(?=[{mark}]?\d)({whole})(?:[{mark}](\d*))?([eE][-+]?\d{{1,2}})?")


_PATTERNS = {".": _numeral_pattern(".", ","), ",": _numeral_pattern(",", ".")}


def read_numeral(text: str, mark: str = ".") -> Exact | None:
    """The number under that decimal mark, with or without grouped thousands; else None."""
    if len(text) > _LONGEST or ":" in text:
        return None
    if text.isdecimal():
        return int(text)
    whole, _, decimals = text.partition(mark)
    if len(text) <= FLOAT_DIGITS and whole.isdecimal() and decimals.isdecimal():
        return simplest(Fraction(int(whole + decimals), 10 ** len(decimals)))
    text = unicodedata.normalize("NFKC", text).translate(_SAME_SIGNS)
    found = _PATTERNS[mark].fullmatch(_LEDGER_NEGATIVE.sub(r"-\1\2", text))
    if not found:
        return None
    sign, whole, decimals, exponent = found.groups("")
    return _intended(Decimal(f"{sign}0{re.sub('[., ]', '', whole)}.{decimals}{exponent}"))


def read_float(number: float) -> Exact | None:
    return _intended(Decimal(repr(number))) if math.isfinite(number) else None


def write_numeral(number: Exact) -> str:
    """Exact where decimals can be; else with enough digits for `read_numeral` to recover it."""
    if number.denominator == 1:
        return str(number)
    return format(Decimal(number.numerator) / number.denominator, "f")


def _intended(number: Decimal) -> Exact | None:
    """A numeral that fills a double is the outcome of arithmetic: 0.333333333333333 is a third."""
    digits = number.normalize().as_tuple().digits
    if len(digits) < FLOAT_DIGITS or number == number.to_integral_value():
        return to_exact(number)
    exact = Fraction(number)
    if exact.denominator <= _FINEST_FRACTION:
        return exact
    near = exact.limit_denominator(_FINEST_FRACTION)
    return to_exact(near if abs(near - exact) <= abs(exact) / 10**14 else float(number))
