"""What the sheets of a workbook share: their list, strings, number formats and calculation."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from shoplab.instances.limits import MAX_VALUES, require_at_most
from shoplab.instances.tables.sources.xlsx.formulas import calculation_of
from shoplab.instances.tables.sources.xlsx.number_formats import Meaning, meanings_by_style
from shoplab.instances.tables.sources.xlsx.package import (
    Package,
    is_set,
    local_name,
    not_a_workbook,
)
from shoplab.instances.tables.sources.xlsx.strings import rich_text, unescaped


class SheetEntry(NamedTuple):
    name: str
    hidden: bool
    part: str


class Book:
    def __init__(self, data: bytes) -> None:
        self.package = package = Package(data)
        main = dict(package.relationships().values())["officeDocument"]
        root = package.root(main)
        if local_name(root) != "workbook":
            raise not_a_workbook()
        related = package.relationships(main)
        parts = {kind: part for kind, part in related.values() if part in package}

        self.sheets = []
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            kind, part = related[_relationship_id(sheet)]
            if kind == "worksheet":  # the others hold a chart or a dialog
                hidden = sheet.get("state", "visible") != "visible"
                self.sheets.append(SheetEntry(unescaped(sheet.attrib["name"]), hidden, part))

        self.calculation = calculation_of(root.find("{*}calcPr"))
        self.strings: list[str] = []
        if "sharedStrings" in parts:
            self.strings = list(map(rich_text, package.elements(parts["sharedStrings"])))
        self.meanings: dict[str, Meaning] = {}
        if "styles" in parts:
            from_1904 = any(is_set(item, "date1904") for item in root.iterfind("{*}workbookPr"))
            self.meanings = meanings_by_style(package.root(parts["styles"]), from_1904=from_1904)
        self._cells = 0

    def count_cells(self, count: int) -> None:
        """The limit holds for all sheets together, as they are in memory together."""
        self._cells += count
        require_at_most(self._cells, MAX_VALUES, "cells")


def _relationship_id(sheet: Element) -> str:
    return {name.rpartition("}")[2]: value for name, value in sheet.items()}["id"]
