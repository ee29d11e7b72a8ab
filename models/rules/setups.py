"""Families, and the setup times between them."""

import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_SETUP_ENTRIES, MAX_TICKS
from shoplab.models.names import Name, NameIndex, as_name
from shoplab.models.routes import Routes
from shoplab.models.support.exact_numbers import (
    Exact,
    as_list,
    common_scale,
    is_missing,
    scaled,
    simplest,
    to_exacts,
)
from shoplab.models.ticks import Ints


@dataclass(frozen=True, eq=False)
class SetupTable:
    """One machine's setups: `times[before, after] / scale`, in the instance's time unit.

    Family i has row and column i + 1. Row 0 is the state before the first operation, and column 0
    is unused. The last row and column are 0: they serve the families that are not listed.
    """

    families: tuple[Name, ...]
    times: Ints  # (families + 2, families + 2)
    scale: int

    def states(self, families: tuple[Name, ...]) -> Ints:
        """The row and column of each of these families."""
        known = {str(family): state for state, family in enumerate(self.families, 1)}
        return np.array([known.get(str(family), len(known) + 1) for family in families], np.int64)

    def pairs(self) -> dict[tuple[Name | None, Name], Exact]:
        """The setups above 0, by (from, to)."""
        before, after = np.nonzero(self.times)
        entries = zip(
            before.tolist(), after.tolist(), self.times[before, after].tolist(), strict=True
        )
        return {
            (self.families[row - 1] if row else None, self.families[column - 1]): (
                time if self.scale == 1 else simplest(Fraction(time, self.scale))
            )
            for row, column, time in entries
        }


@dataclass(frozen=True, eq=False)
class Families:
    names: tuple[Name, ...]  # in order of first appearance
    of_operation: Ints  # positions in `names`
    are_jobs: bool  # whether none were given, so that each job is its own


def read_families(routes: Routes, given: Any) -> Families:
    steps = np.diff(routes.first)
    if given is None:
        return Families(routes.job_names, np.repeat(np.arange(len(steps)), steps), are_jobs=True)
    names: dict[str, Name] = {}
    flat = []
    for operation, family in enumerate(routes.per_step(given, "families", one_for_all=True)):
        if is_missing(family) or not np.isscalar(family):
            raise InputError(
                f"{routes.place(operation)}: the family is {reprlib.repr(family)}; "
                "expected a name or a number"
            )
        name = _family(family)
        flat.append(str(names.setdefault(str(name), name)))
    position = {text: index for index, text in enumerate(names)}
    return Families(tuple(names.values()), np.array([position[text] for text in flat]), False)


class SetupReader:
    """Reads each machine's setups. Machines that are given the same object share one table."""

    def __init__(self, families: Families) -> None:
        self._families = families
        self._jobs = NameIndex(families.names, "job", wary=True) if families.are_jobs else None
        self._tables: dict[int, SetupTable] = {}
        self._entries = 0

    def read(self, given: Any, place: str) -> SetupTable:
        if id(given) not in self._tables:
            if isinstance(given, SetupTable):
                table = given
            elif isinstance(given, Mapping):
                table = self._from_pairs(given, place)
            else:
                table = self._from_matrix(given, place)
            self._tables[id(given)] = table
        return self._tables[id(given)]

    def _from_pairs(self, pairs: Mapping[Any, Any], place: str) -> SetupTable:
        keys = list(pairs)
        for key in keys:
            if not isinstance(key, tuple) or len(key) != 2:
                raise InputError(f"{place}: expected (from, to) as a key, got {reprlib.repr(key)}")
        names, rows, columns = self._states([a for a, _ in keys], [b for _, b in keys], place)
        if len(set(zip(rows, columns, strict=True))) < len(keys):
            raise InputError(f"{place}: a pair of families is given twice, in two spellings")
        ticks, scale = setup_ticks(list(pairs.values()), lambda index: _pair(place, *keys[index]))
        table = SetupTable(names, self._zeros(len(names), place), scale)
        table.times[rows, columns] = ticks
        return table

    def _from_matrix(self, given: Any, place: str) -> SetupTable:
        if hasattr(given, "columns"):
            before, after, cells = list(given.index), list(given.columns), given.to_numpy()
        else:
            cells = given if isinstance(given, np.ndarray) else np.array(given, object)
            before = after = self._positions(cells.shape, place)
        names, rows, columns = self._states(before, after, place)
        if len(set(rows)) < len(rows) or len(set(columns)) < len(columns):
            raise InputError(f"{place}: a family heads two rows or two columns")
        times = self._zeros(len(names), place)

        def cell(index: int) -> str:
            return _pair(place, before[index // len(after)], after[index % len(after)])

        if cells.dtype.kind in "iuf":  # few distinct values, which are converted once each
            values, first, inverse = np.unique(
                cells.ravel(), return_index=True, return_inverse=True
            )
            distinct = [0 if is_missing(value) else value for value in as_list(values, place)]
            ticks, scale = setup_ticks(distinct, lambda index: cell(int(first[index])))
            ticks = ticks[inverse]
        else:
            ticks, scale = setup_ticks(
                [0 if is_missing(x) else x for x in cells.ravel().tolist()], cell
            )
        times[np.ix_(rows, columns)] = ticks.reshape(cells.shape)
        return SetupTable(names, times, scale)

    def _positions(self, shape: tuple[int, ...], place: str) -> list[Name]:
        """The families that the rows of a bare array stand for."""
        if len(shape) != 2 or shape[0] != shape[1]:
            raise InputError(
                f"{place}: expected {{(from, to): time}}, a square array or a DataFrame"
                + (f"; got an array of shape {shape}" if shape else "")
            )
        names, size = self._families.names, shape[0]
        if self._families.are_jobs:
            if size != len(names):
                raise InputError(f"{place}: got a {size} x {size} matrix for {len(names)} jobs")
            return [str(name) for name in names]
        for name in names:
            if not isinstance(name, int) or not 0 <= name < size:
                raise InputError(
                    f"{place}: the {size} x {size} matrix has no row for the family {name!r}; "
                    "number the families from 0, or give a DataFrame with their names"
                )
        return list(range(size))

    def _states(
        self, before: list[Any], after: list[Any], place: str
    ) -> tuple[tuple[Name, ...], list[int], list[int]]:
        names: list[Name] = []
        states: dict[str, int] = {}
        by_label: dict[Any, int] = {None: 0}
        for label in dict.fromkeys([*before, *after]):
            if is_missing(label):
                by_label[label] = 0
                continue
            job = self._jobs.get(label, place) if self._jobs else None
            name = _family(label) if job is None else self._families.names[job]
            if str(name) not in states:
                names.append(name)
                states[str(name)] = len(names)
            by_label[label] = states[str(name)]
        columns = [by_label[label] for label in after]
        if 0 in columns:
            raise InputError(f"{place}: a setup leads to None, which is only the first state")
        return tuple(names), [by_label[label] for label in before], columns

    def _zeros(self, families: int, place: str) -> Ints:
        self._entries += families**2
        if self._entries > MAX_SETUP_ENTRIES:
            raise InputError(
                f"{place}: a matrix for {families:,} families is too large (the limit is "
                f"{MAX_SETUP_ENTRIES:,} entries over all machines); group the jobs into families"
            )
        return np.zeros((families + 2, families + 2), np.int64)


def _family(given: Any) -> Name:
    # pandas turns a column of whole numbers into floats when one is missing.
    is_whole = isinstance(given, float | np.floating) and float(given).is_integer()
    return int(given) if is_whole else as_name(given)


def _pair(place: str, before: Any, after: Any) -> str:
    return f"{place}: the setup from {before!r} to {after!r}"


def setup_ticks(values: list[Any], place: Callable[[int], str]) -> tuple[Ints, int]:
    numbers = to_exacts(values, place)
    scale = common_scale(numbers)
    if scale * max([1, *numbers]) > MAX_TICKS:
        finest = max(range(len(numbers)), key=lambda index: numbers[index].denominator)
        raise InputError(f"{place(finest)} is {values[finest]}; round to fewer decimals")
    return np.array(scaled(numbers, scale), np.int64), scale
