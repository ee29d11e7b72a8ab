"""Units of time, as flags, headings and cells spell them."""

from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact, simplest
from shoplab.models.timeline import UNITS, in_unit

_SPELLINGS = {
    "seconds": "s sec secs second seconds sekunden sek secondes segundos secondi sn сек 秒 초",
    "minutes": "m min mins minute minutes minuten minutos minuti minuty dk dakika menit мин",
    "hours": "h hr hrs hour hours std stunden heures horas uur uren godz saat ч 小时 小時",
    "days": "d day days tage jours dias giorni dagen dni дни",
    "weeks": "w wk wks week weeks wochen semaines semanas settimane",
}  # fmt: skip
UNIT_OF_WORD = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
UNIT_OF_WORD |= dict.fromkeys(("分", "分钟", "分鐘", "분"), "minutes")
# Outside brackets these words also mean "time", or something else.
UNIT_IN_BRACKETS = dict.fromkeys(("時間", "시간", "час", "часы", "ore", "jam", "hod"), "hours")
UNIT_IN_BRACKETS |= dict.fromkeys(("天", "日", "일"), "days")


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
