"""What a stored number means, which only its format tells: a date, a time or a padded code."""

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import partial
from xml.etree.ElementTree import Element

from shoplab.instances.tables.cells.columns import Cell
from shoplab.instances.tables.cells.unreadable import NO_SUCH_DATE

Meaning = Callable[[float], Cell]

# Built-in formats are stored by number alone (ECMA-376 part 1, 18.8.30). 27-36 and 50-58 are East
# Asian and 71-81 Thai. Those of them that are dates in one language and times in another count as
# dates here, since a date below 1 is taken as a time anyway.
_BUILT_IN = {
    **dict.fromkeys([*range(14, 18), *range(27, 37), *range(50, 59), *range(71, 75), 81], "ymd"),
    **dict.fromkeys([*range(18, 22), 32, 33, 45, 47, 75, 76, 78, 80], "h:mm"),
    **dict.fromkeys([22, 77], "ymd h:mm"),
    **dict.fromkeys([46, 79], "[h]:mm"),
}
_LITERAL = re.compile(r'"[^"]*"|[\\_*!].|general|g/\w+|standard|e[-+]')
_ELAPSED = re.compile(r"\[(h+|m+|s+)\]")
_BRACKETED = re.compile(r"\[[^\]]*\]")  # a colour, a condition or a locale
_EPOCH_1900, _EPOCH_1904 = datetime(1899, 12, 30), datetime(1904, 1, 1)
_MARCH_1900 = 61  # Excel counts a 29 February 1900, so the days before it are one off
_DAY_MILLISECONDS = 86_400_000


def meanings_by_style(styles: Element, *, from_1904: bool) -> dict[str, Meaning]:
    """For each cell style whose numbers are not plain ones, by the style's index."""
    codes = _BUILT_IN | {
        int(item.attrib["numFmtId"]): item.get("formatCode", "")
        for item in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    epoch = _EPOCH_1904 if from_1904 else _EPOCH_1900
    meanings = {number: _meaning(code, epoch) for number, code in codes.items()}
    return {
        str(index): meaning
        for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        if (meaning := meanings.get(int(style.get("numFmtId", 0))))
    }


def iso_moment(text: str, meaning: Meaning | None) -> Cell:
    """A cell of type "d", in which strict files write dates and times."""
    text = text.strip().removesuffix("Z")
    if "-" not in text:
        hours, minutes, seconds = (*map(float, text.lstrip("T").split(":")), 0.0)[:3]
        return _span((hours * 3600 + minutes * 60 + seconds) / 86_400)
    serial = (datetime.fromisoformat(text).replace(tzinfo=None) - _EPOCH_1900) / timedelta(days=1)
    if meaning is _span or serial < _MARCH_1900:
        return _span(serial)
    shows_time = meaning(_MARCH_1900) if meaning else None
    moment = _EPOCH_1900 + _span(serial)
    return _as_shown(moment, isinstance(shows_time, datetime) if meaning else "T" in text)


def _meaning(code: str, epoch: datetime) -> Meaning | None:
    if re.fullmatch("00+", code):
        return partial(_padded, len(code))
    symbols = _LITERAL.sub("", code.lower()).partition(";")[0]
    if _ELAPSED.search(symbols):
        return _span
    symbols = _BRACKETED.sub("", symbols)
    shows_time = bool(re.search("[hs]", symbols))
    # Japanese and Taiwanese formats write the year of an era as e.
    shows_day = bool(re.search("[dy]" if shows_time else "[dmy]|^g*e", symbols))
    if re.search("[#?]|(?<![.,0])0", symbols) or not (shows_day or shows_time):
        return None  # a digit's place makes it a number, whatever letters stand beside it
    return partial(_moment, epoch, shows_day, shows_time)


def _padded(width: int, number: float) -> Cell:
    """Order 7, shown as 007."""
    return str(number).zfill(width) if isinstance(number, int) else number


def _span(days: float) -> timedelta:
    """To the millisecond, which is all that a spreadsheet shows and a double holds of a date."""
    return timedelta(milliseconds=round(days * _DAY_MILLISECONDS))


def _moment(epoch: datetime, shows_day: bool, shows_time: bool, serial: float) -> Cell:
    # 24:00 and 30:00 are stored as 1 and 1.25, and a clock's format hides the days.
    if 0 <= serial < 1 or (not shows_day and abs(serial) < _MARCH_1900):
        return _span(serial)
    if epoch == _EPOCH_1900 and 1 <= serial < _MARCH_1900 - 1:
        serial += 1
    try:
        return _as_shown(epoch + _span(serial), shows_time) if serial > 0 else NO_SUCH_DATE
    except (OverflowError, ValueError):
        return NO_SUCH_DATE


def _as_shown(moment: datetime, shows_time: bool) -> Cell:
    return moment if shows_time or moment.time() != time() else moment.date()
