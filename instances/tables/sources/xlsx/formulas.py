"""Tells the saved values of formulas from the placeholders of programs that cannot calculate."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from shoplab.instances.tables.sources.xlsx.package import is_set
from shoplab.instances.tables.sources.xlsx.references import Area, area_of

_RECALCULATE = "recalculate the workbook (Ctrl+Alt+F9 in Excel) and save it"


class Calculation(NamedTuple):
    """What a workbook says of the values that it has saved."""

    pending: bool  # it asks to be calculated when it is opened
    manual: bool  # it was saved without being calculated


def calculation_of(settings: Element | None) -> Calculation:
    """From the element calcPr."""
    if settings is None:
        return Calculation(pending=False, manual=False)
    finished = is_set(settings, "calcCompleted", default=True)
    manual = settings.get("calcMode") == "manual"
    return Calculation(
        pending=is_set(settings, "fullCalcOnLoad") or settings.get("calcId") == "0",
        manual=not finished or (manual and not is_set(settings, "calcOnSave", default=True)),
    )


class Formulas:
    """The formulas of one sheet.

    A formula without a value was never calculated. Nor was one whose value is 0 or empty text in a
    workbook that asks to be calculated, unless its column shows that the writer did calculate.
    """

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self._without_value: list[Area] = []
        self._zero: list[Area] = []
        self._calculated_columns: set[int] = set()

    def add(self, formula: Element, row: int, column: int, kind: str, saved: str | None) -> None:
        # An array formula stands in the first cell of its area alone.
        fills_area = formula.get("t") in ("array", "dataTable") and "ref" in formula.attrib
        area = area_of(formula.attrib["ref"]) if fills_area else Area(row, column, row, column)
        if saved is None or (not saved.strip() and kind not in ("str", "inlineStr")):
            self._without_value.append(area)
        elif saved in ("0", "0.0", "") and kind != "s":
            self._zero.append(area)
        elif kind != "e":
            self._calculated_columns.add(column)

    def uncalculated(self) -> Iterator[Area]:
        yield from self._without_value
        if self.calculation.pending:
            yield from (area for area in self._zero if area.left not in self._calculated_columns)

    def doubts(self) -> Iterator[str]:
        """Warnings about the values that are used as they were saved."""
        if self.calculation.pending:
            if any(area.left in self._calculated_columns for area in self._zero):
                yield f"formulas saved as 0 may never have been calculated; {_RECALCULATE}"
        elif self._zero and not self._calculated_columns:
            yield f"every formula is saved as 0 or empty; if that is wrong, {_RECALCULATE}"
        if self.calculation.manual and self._calculated_columns:
            yield f"the saved values of formulas may be out of date; {_RECALCULATE}"
