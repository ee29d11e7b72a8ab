"""Reads the cells of all tables in one unit and on one timeline."""

from datetime import date
from fractions import Fraction
from itertools import chain

from shoplab.instances.options import ReadOptions
from shoplab.instances.tables.cells.columns import Cell, Column, is_nothing
from shoplab.instances.tables.cells.dates import DateReader
from shoplab.instances.tables.cells.numbers import NumberReader
from shoplab.instances.tables.cells.timelines import timeline_from
from shoplab.instances.tables.cells.times import TimeReader, split_unit
from shoplab.instances.tables.cells.units import converted
from shoplab.instances.tables.recognition.clock import moment_columns, numeric_columns
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact


class Values:
    def __init__(self, readings: list[Reading], options: ReadOptions, unit: str | None) -> None:
        start: date | str = options.start_time or ""
        moments = (column.distinct for reading in readings for column in moment_columns(reading))
        self.dates = DateReader(chain([start], *moments), options.day_first)
        self.unit = unit
        self.timeline = timeline_from(start, unit, self.dates) if start else None
        self._readers: dict[Reading, TimeReader] = {}
        for reading in readings:  # each file of a folder may have its own decimal mark
            cells = chain.from_iterable(column.distinct for column in numeric_columns(reading))
            numerals = (_without_percent(split_unit(cell)[0]) for cell in cells)
            numbers = NumberReader(numerals, options.decimal, reading.table.decimal)
            self._readers[reading] = TimeReader(numbers, self.dates, unit, self.timeline)

    def times(self, reading: Reading) -> TimeReader:
        return self._readers[reading]

    def durations(self, reading: Reading, role: str) -> list[Exact | None]:
        """None for an empty cell, and for each row where no column has the role."""
        column = reading.roles.get(role)
        return self.times(reading).durations(column) if column else [None] * reading.size

    def numbers(self, reading: Reading, role: str, *, zero: bool = True) -> list[Exact | None]:
        """Numbers without a unit, which cannot be negative."""

        def read(cell: Cell) -> Exact | None:
            if is_nothing(cell):
                return None
            number = self.times(reading).numbers.read(_without_percent(cell))
            if number < 0 or not (number or zero):
                limit = "cannot be negative" if zero else "must be above 0"
                raise InputError(f"the {role} is {cell}; it {limit}")
            return number if cell == _without_percent(cell) else Fraction(number, 100)

        column = reading.roles.get(role)
        return column.map(read) if column else [None] * reading.size

    def rates(self, reading: Reading) -> list[Exact | None]:
        """Pieces in one unit of the instance's time."""
        rates, column = self.numbers(reading, "rate"), reading.roles.get("rate")
        if column is None or not (self.unit and column.unit):
            return [rate or None for rate in rates]
        try:
            length = converted(1, column.unit, self.unit)
        except InputError as error:
            raise column.error(0, str(error)) from None
        return [Fraction(rate) / length if rate else None for rate in rates]

    def report(self, findings: Findings) -> None:
        columns: list[Column] = [c for reading in self._readers for c in numeric_columns(reading)]
        cells = chain.from_iterable(column.distinct for column in columns)
        if blanks := dict.fromkeys(repr(cell) for cell in cells if cell != "" and is_nothing(cell)):
            findings.note(f"Read as empty cells: {', '.join(blanks)}.")
        if any(reader.numbers.mark == "," for reader in self._readers.values()):
            findings.note("The comma is the decimal mark.")
        if timeline := self.timeline:
            findings.note(f"Times are {timeline.unit} from {timeline.start}.")
        elif self.unit:
            findings.note(f"Times are in {self.unit}.")
        if self.dates.order_mattered:
            findings.note(f"Dates have the {'day' if self.dates.day_first else 'month'} first.")
        for note in chain.from_iterable(reader.notes for reader in self._readers.values()):
            findings.note(note)


def _without_percent(cell: Cell) -> Cell:
    return cell.removesuffix("%").rstrip() if isinstance(cell, str) else cell
