"""Cells that stand where a workbook has no value: errors and uncalculated formulas.

They are kept as marked text, so that they are refused if their column is used, and only then.
"""

from collections.abc import Iterable

from shoplab.instances.cautions import warning
from shoplab.models.errors import InputError

UNCALCULATED = "=formula without a saved value"
NO_SUCH_DATE = "=number that is no date"
_ERROR = "=error "
_ADVICE = {
    NO_SUCH_DATE: "the cell is formatted as a date; correct its value or its format",
    UNCALCULATED: (
        "it was never calculated. Open the workbook in a spreadsheet program, recalculate it "
        "(Ctrl+Alt+F9 in Excel) and save it"
    ),
}
# A CSV file has errors as the spreadsheet showed them, in its user's language.
_SHOWN_ERRORS = """
    #N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #ERROR! #NV #BEZUG! #WERT! #ZAHL!
    #VALEUR! #NOM? #NOMBRE! #N/D #¡REF! #¡VALOR! #¡DIV/0! #¿NOMBRE? #VALOR! #RIF! #VALORE! #NOME?
    #N/B #VERW! #WAARDE! #N/D! #ADR! #ARG! #Н/Д #ССЫЛКА! #ЗНАЧ! #ДЕЛ/0! #ИМЯ?
"""  # noqa: RUF001


def error_cell(saved: str) -> str:
    return f"{_ERROR}#{saved.removeprefix('#')[:20]}"


def is_unreadable(cell: object) -> bool:
    return isinstance(cell, str) and (cell in _ADVICE or cell.startswith(f"{_ERROR}#"))


def require_readable(cell: object) -> None:
    if not is_unreadable(cell):
        return
    if advice := _ADVICE.get(str(cell)):
        raise InputError(f"{cell!r}: {advice}")
    raise InputError(f"the cell holds the error {str(cell).removeprefix(_ERROR)}; correct it")


def error_name_warnings(names: Iterable[object]) -> list[str]:
    """As text, an error cannot be told from a name for certain."""
    return [
        warning(f"{name!r} is taken as a name, but it looks like a spreadsheet's error.")
        for name in sorted(set(_SHOWN_ERRORS.split()).intersection(names))
    ]
