"""A small plant with a table of each kind, for a planner to overwrite."""

from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

from shoplab.instances.tables.writing.files import Rows, text_of, workbook_of
from shoplab.models.errors import InputError
from shoplab.models.support.files import make_folder, write_atomically


def _march(day: int, hour: int) -> datetime:
    return datetime(2027, 3, day, hour)


_TABLES: dict[str, Rows] = {
    "Orders": [
        ["order", "customer", "product", "quantity", "family", "due", "weight", "after"],
        ["SO-101", "Alder Cycles", "Frame", 60, "Red", _march(1, 16), 1, None],
        ["SO-102", "Birch Kitchens", "Panel", 100, "White", _march(1, 18), 2, None],
        ["SO-103", "Alder Cycles", "Frame", 80, "White", _march(2, 10), 1, None],
        ["SO-104", "Cedar Labs", "Cabinet", 20, "Red", _march(2, 12), 3, "SO-101"],
    ],
    "Routings": [
        [
            "product",
            "step",
            "work centre",
            "setup (min)",
            "time per piece (min)",
            "wait after (min)",
        ],
        ["Frame", 10, "Cutting", 30, 6, 60],
        ["Frame", 20, "Paint", 0, 3, 0],
        ["Panel", 10, "Cutting", 30, 3, 0],
        ["Panel", 20, "Paint", 0, Fraction(12, 5), 0],
        ["Cabinet", 10, "Assembly", 0, 12, 0],
        ["Cabinet", 20, "Paint", 0, 6, 0],
    ],
    "Machines": [
        ["machine", "work centre", "count", "speed", "calendar"],
        ["Saw", "Cutting", 1, 1, "Day"],
        ["Laser", "Cutting", 1, 2, "Day"],
        ["Booth", "Paint", 1, 1, "Long"],
        ["Bench", "Assembly", 1, 1, "Day"],
    ],
    "Shifts": [
        ["calendar", "days", "from", "to"],
        ["Day", "Mon-Fri", "06:00", "14:00"],
        ["Long", "Mon-Fri", "06:00", "18:00"],
    ],
    "Downtime": [
        ["machine", "from", "to", "reason"],
        ["Laser", _march(1, 10), _march(1, 12), "Service"],
        [None, date(2027, 3, 26), date(2027, 3, 29), "Easter"],
    ],
    "Changeovers": [
        ["work centre", "from", "to", "time (min)"],
        ["Paint", "Red", "White", 90],
        ["Paint", "White", "Red", 30],
    ],
    "Settings": [["setting", "value"], ["start time", _march(1, 6)], ["unit", "minutes"]],
}
_HELP = (
    "How to use this workbook",
    "Overwrite the rows with your own, and delete the sheets and columns that you do not need.",
    "Check it with 'shoplab inspect FILE', and plan with 'shoplab solve FILE --out plan.xlsx'.",
    "Orders: a larger weight matters more. 'after' lists orders that must be complete first.",
    "Routings: a step lasts its setup, plus quantity x time per piece / the machine's speed.",
    "Machines: a step may use any machine of its work centre. 'count' makes identical copies.",
    "Shifts: these repeat every week. One that ends before it begins runs past midnight.",
    "Downtime: a row without a machine closes them all. A date alone is the whole day.",
    "Changeovers: the time between two families on a machine. Pairs left out take none.",
    "Further columns of text, such as 'customer', are carried into the plan.",
)


def write_template(path: Path) -> None:
    """A workbook or, for a path without an extension, a folder of CSV files."""
    if path.suffix.lower() not in (".xlsx", ""):
        raise InputError(f"{path}: expected a name that ends in .xlsx, or the name of a new folder")
    if path.exists():
        raise InputError(f"{path}: exists already, and may hold your work; choose another name")
    if path.suffix:
        write_atomically(path, workbook_of(_TABLES | {"Help": [[line] for line in _HELP]}))
        return
    make_folder(path)
    for name, rows in _TABLES.items():
        write_atomically(path / f"{name.lower()}.csv", text_of(rows))
