"""An instance as a table, in the shape of its shop."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from shoplab.instances.exact_data import exact_data
from shoplab.instances.numerals import write_numeral
from shoplab.models.instance import Instance
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.support.spreadsheets import (
    LARGEST_EXACT,
    delimited_text,
    text_cell,
    workbook_bytes,
)


class _Numeral:
    """A number that is written exactly, and that is not guarded as text with a minus would be."""

    def __init__(self, number: Exact) -> None:
        self._number = number

    def __str__(self) -> str:
        return write_numeral(self._number)


def write_delimited(instance: Instance, separator: str) -> str:
    def written(cell: str | Exact | None) -> object:
        return _Numeral(cell) if isinstance(cell, Fraction) else cell

    return delimited_text((map(written, row) for row in _rows(instance)), separator)


def write_workbook(instance: Instance) -> bytes:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Orders")

    def stored(value: str | Exact | None) -> Any:
        if isinstance(value, str):
            return text_cell(sheet, value)
        if value is not None and abs(float(value)) >= LARGEST_EXACT:
            return text_cell(sheet, write_numeral(value))
        return float(value) if isinstance(value, Fraction) else value

    for row in _rows(instance):
        sheet.append(list(map(stored, row)))
    return workbook_bytes(book)


def _rows(instance: Instance) -> Iterator[list[str | Exact | None]]:
    data, machines = exact_data(instance), list(map(str, instance.machine_names))
    columns: dict[str, tuple[list[Any], int | None]] = {
        "due": (data.due, None),
        "weight": (data.weights, 1),
        "release": (data.release, 0),
    }
    used = {name: values for name, (values, default) in columns.items() if set(values) != {default}}
    by_operation = instance.shop is Shop.JOB_SHOP
    if by_operation:
        yield ["job", "step", "machine", "duration", *used]
    else:
        yield ["job", *(machines if len(machines) > 1 else ["duration"]), *used]
    for job, (name, route) in enumerate(zip(instance.job_names, data.routes, strict=True)):
        dates = [values[job] for values in used.values()]
        if by_operation:
            for step, (machine, duration) in enumerate(route, start=1):
                yield [str(name), step, machines[machine], duration, *dates]
        else:
            yield [str(name), *(duration for _, duration in route), *dates]
