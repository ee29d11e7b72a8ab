"""A table of settings, which makes a workbook complete without flags."""

from dataclasses import replace
from datetime import date
from typing import Any

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.columns import Cell
from shoplab.instances.tables.cells.contents import rough_number
from shoplab.instances.tables.cells.units import read_unit
from shoplab.instances.tables.headings.parsing import spelling
from shoplab.instances.tables.recognition.findings import Findings, flags
from shoplab.instances.tables.recognition.reading import Reading, of_kind
from shoplab.instances.tables.recognition.unsupported import FIXED_STARTS, refuse_table
from shoplab.models.errors import InputError
from shoplab.models.problem import Objective, Shop
from shoplab.models.support.wording import abridged

_SETTINGS = {
    **dict.fromkeys(("starttime", "start", "startdate", "planstart"), "start_time"),
    **dict.fromkeys(("unit", "timeunit"), "unit"),
    "objective": "stated_objective",
    "then": "stated_then",
    "shop": "stated_shop",
    "frozenuntil": "frozen_until",
}


def with_settings(options: ReadOptions, readings: list[Reading], findings: Findings) -> ReadOptions:
    for table in of_kind(readings, "settings"):
        if table.roles.keys() >= {"setting", "value"}:
            options = _with_table(options, table, findings)
    for table in of_kind(readings, "frozen") if options.frozen_until is None else ():
        refuse_table(table, FIXED_STARTS, findings)
    return options


def _with_table(options: ReadOptions, table: Reading, findings: Findings) -> ReadOptions:
    """A flag comes before a setting, except that the unit of the numbers cannot be changed."""
    column, strange = table.roles["value"], []
    for row, (name, cell) in enumerate(
        zip(table.roles["setting"].cells, column.cells, strict=True)
    ):
        key = _SETTINGS.get(spelling(str(name)))
        if key is None:
            strange.append(repr(name))
        elif cell != "":
            try:
                value = _value(key, cell)
            except InputError as error:
                raise column.error(row, str(error)) from None
            if key == "unit" and options.unit and read_unit(options.unit) != value:
                raise column.error(row, f"the unit is {value}, but --unit is {options.unit}")
            if getattr(options, key) is None:
                options = replace(options, **{key: value})
    if strange:
        findings.warn(
            f"Not used in table {table.name!r}: {abridged(strange, 8)}. If the plan depends on "
            f"nothing there, give {flags({'ignore': [table.name]})}."
        )
    return replace(
        options, permutation=options.permutation or options.stated_shop is Shop.FLOW_SHOP
    )


def _value(key: str, cell: Cell) -> Any:
    if key == "unit":
        return read_unit(str(cell))
    if key == "start_time":
        return cell if isinstance(cell, date) else str(cell)
    if key == "frozen_until":
        if (number := rough_number(cell)) is None or number < 0:
            raise InputError(f"{cell!r} is not a time")
        return number
    choices = {spelling(item): item for item in (Shop if key == "stated_shop" else Objective)}
    if spelling(str(cell)) not in choices:
        raise InputError(f"{cell!r} is unknown; expected {', '.join(choices.values())}")
    return choices[spelling(str(cell))]
