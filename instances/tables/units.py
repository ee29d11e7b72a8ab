"""Units of time, as flags, headings and cells spell them."""

from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact, simplest
from shoplab.models.timeline import UNITS, in_unit

_SPELLINGS = {
    "seconds": "s sec secs second seconds sekunden",
    "minutes": "m min mins minute minutes minuten",
    "hours": "h hr hrs hour hours std stunden",
    "days": "d day days tage",
    "weeks": "w wk wks week weeks wochen",
}
UNIT_OF_WORD = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def read_unit(given: str) -> str:
    if unit := UNIT_OF_WORD.get(str(given).strip().lower()):
        return unit
    raise InputError(f"the unit is {given!r}; expected one of {', '.join(UNITS)}")


def converted(number: Exact, given: str, wanted: str) -> Exact:
    if given == wanted:
        return number
    if {given, wanted} & {"days", "weeks"}:
        raise InputError(
            f"this is in {given} and the durations are in {wanted}, and a working day may be "
            "8 hours or 24; give all times in one unit, or give dates"
        )
    return simplest(number * in_unit(UNITS[given], wanted))
