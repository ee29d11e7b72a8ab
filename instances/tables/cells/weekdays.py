"""Days of the week, as cells list them."""

import re

from shoplab.instances.tables.cells.columns import Cell, is_nothing, shown
from shoplab.instances.tables.cells.names import clean_name
from shoplab.instances.tables.headings.lexicon import cell_means
from shoplab.models.errors import InputError

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_SETS = {"weekdays": range(5), "weekend": range(5, 7), "daily": range(7)}
_RANGE = re.compile(
    r"\s*(?:[-\u2013\u2014~\u301c\uff5e至到]|\.\.+)\s*|\s+(?:to|thru|through|bis|a|à|t/m)\s+"
)
_LIST = re.compile(r"\s*[,;/|+&\uff0c、]\s*|\s+and\s+")


def read_weekdays(cell: Cell) -> list[int]:
    """From "Mon-Fri", "Sat, Sun", "daily" or "1-5". Monday is 1 in a cell, and 0 here."""
    if is_nothing(cell):
        raise InputError("the days are missing")
    days: list[int] = []
    for part in _LIST.split(clean_name(cell).strip("[]() ")):
        if found := cell_means(part, *_SETS):
            days += _SETS[found]
        elif cell_means(part, *WEEKDAYS) or not _RANGE.search(part):
            words = [part] if cell_means(part, *WEEKDAYS) else part.split()
            days += [_weekday(word, cell) for word in words]
        else:
            first, *rest = (_weekday(word, cell) for word in _RANGE.split(part))
            if len(rest) == 1:
                rest = [(first + step + 1) % 7 for step in range((rest[0] - first) % 7)]
            days += [first, *rest]
    return days


def _weekday(word: str, cell: Cell) -> int:
    if found := cell_means(word, *WEEKDAYS):
        return WEEKDAYS.index(found)
    if word in set("1234567"):
        return int(word) - 1
    if word == "0":
        raise InputError(
            f"in {shown(cell)}, day 0 may be Sunday or Monday; write the days like Mon-Fri, or "
            "turn them into that in a mapping"
        )
    raise InputError(f"{shown(cell)} is not a list of weekdays, such as Mon-Fri or Sat, Sun")
