"""Reads the keywords that state rules."""

import logging
import reprlib
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.names import NameIndex
from shoplab.models.problem import Rule, Shop
from shoplab.models.routes import Routes
from shoplab.models.rules.calendar import Calendar
from shoplab.models.rules.precedences import Precedences, read_precedences
from shoplab.models.rules.setups import Families, SetupReader, SetupTable, read_families
from shoplab.models.scaling import Column
from shoplab.models.support.exact_numbers import Exact, to_exacts


class Frozen(NamedTuple):
    """Operations that go first on their machines, and the time from which all others may start.

    Times are exact, in the instance's unit.
    """

    until: Exact
    operations: Mapping[tuple[int, int], tuple[int, Exact]]  # (job, step): (machine, start)


@dataclass(frozen=True, eq=False)
class Rules:
    """The rules as stated, in exact numbers of the instance's unit. Machines go by position."""

    families: Families | None = None
    setups: Mapping[int, SetupTable] = field(default_factory=dict)
    calendars: Mapping[int, Calendar] = field(default_factory=dict)
    lags: tuple[Exact, ...] | None = None  # one per operation
    precedences: Precedences = ()
    frozen: Frozen | None = None

    @property
    def delays_anything(self) -> bool:
        return any((self.setups, self.calendars, self.lags, self.precedences, self.frozen))

    def without(self, rules: Container[Rule]) -> "Rules":
        return Rules(
            self.families,
            {} if Rule.SETUPS in rules else self.setups,
            {} if Rule.CALENDARS in rules else self.calendars,
            None if Rule.LAGS in rules else self.lags,
            () if Rule.PRECEDENCES in rules else self.precedences,
            None if Rule.FROZEN in rules else self.frozen,
        )

    def times(self, routes: Routes) -> Iterator[Column]:
        """Numbers that must all be whole in ticks."""

        def of_machine(machine: int, what: str, numbers: list[Exact]) -> Column:
            return Column(numbers, lambda _: f"machine {routes.machine_names[machine]!r}: {what}")

        for table, machine in {table: machine for machine, table in self.setups.items()}.items():
            extremes = (1, int(table.times.max()))
            yield of_machine(machine, "a setup", [Fraction(time, table.scale) for time in extremes])
        for calendar, machine in {item: key for key, item in self.calendars.items()}.items():
            yield of_machine(machine, "a time in the calendar", calendar._numbers)
        if self.lags:
            yield Column(list(self.lags), lambda index: f"{routes.place(index)}: the lag")
        if self.frozen:
            starts = [start for _, start in self.frozen.operations.values()]
            yield Column([self.frozen.until, *starts], lambda _: "a time of the frozen work")


def read_rules(
    shop: Shop, routes: Routes, options: Mapping[str, Any], frozen: Frozen | None
) -> Rules:
    precedences = read_precedences(routes.job_names, options.get("precedences"))
    if shop is Shop.FLOW_SHOP and (precedences or frozen):
        raise UnsupportedError(
            f"a permutation flow shop does not support "
            f"{Rule.PRECEDENCES if precedences else Rule.FROZEN}; state it as a job shop"
        )
    families, setups = None, {}
    if options.get("families") is not None or options.get("setups") is not None:
        families = read_families(routes, options.get("families"))
        setups = _read_setups(shop, routes, families, options.get("setups"))
    calendars = _read_calendars(shop, routes, options.get("calendars"))
    return Rules(
        families, setups, calendars, _read_lags(routes, options.get("lags")), precedences, frozen
    )


def _read_setups(
    shop: Shop, routes: Routes, families: Families, given: Any
) -> dict[int, SetupTable]:
    if given is None:
        return {}
    if not isinstance(given, Mapping) or any(isinstance(key, tuple) for key in given):
        given = _on_the_only_machine(routes, given, "the setups")
    reader, tables = SetupReader(families), {}
    for machine, setups in _by_machine(shop, routes, given, "the setups"):
        table = reader.read(setups, f"the setups of machine {routes.machine_names[machine]!r}")
        if table.times.any():
            tables[machine] = table
    named = {str(family) for table in set(tables.values()) for family in table.families}
    if tables and families.are_jobs and named.isdisjoint(map(str, families.names)):
        logging.getLogger("shoplab").warning(
            "The setups name no job, so none applies. To use families, give `families`."
        )
    return tables


def _read_calendars(shop: Shop, routes: Routes, given: Any) -> dict[int, Calendar]:
    if given is None:
        return {}
    if isinstance(given, Calendar):
        given = dict.fromkeys(map(str, routes.machine_names), given)
    calendars = {}
    for machine, calendar in _by_machine(shop, routes, given, "the calendars"):
        if not isinstance(calendar, Calendar | None):
            raise InputError(
                f"the calendar of machine {routes.machine_names[machine]!r} is "
                f"{reprlib.repr(calendar)}; expected a Calendar"
            )
        if calendar and (calendar.open or calendar.closed):
            calendars[machine] = calendar
    return calendars


def _read_lags(routes: Routes, given: Any) -> tuple[Exact, ...] | None:
    if given is None:
        return None
    lags = routes.per_step(given, "lags")
    exact = to_exacts(lags, lambda operation: f"{routes.place(operation)}: the lag")
    return tuple(exact) if any(exact) else None


def _on_the_only_machine(routes: Routes, given: Any, what: str) -> dict[str, Any]:
    if len(routes.machine_names) > 1:
        raise InputError(f"{what}: expected a dict by machine, got {reprlib.repr(given)}")
    return {str(routes.machine_names[0]): given}


def _by_machine(shop: Shop, routes: Routes, given: Any, what: str) -> list[tuple[int, Any]]:
    if not isinstance(given, Mapping):
        raise InputError(f"{what}: expected a dict by machine, got {reprlib.repr(given)}")
    # In a job shop's routes a number is always a position.
    machines = NameIndex(routes.machine_names, "machine", wary=shop is not Shop.JOB_SHOP)
    found: dict[int, Any] = {}
    for key, value in given.items():
        if (machine := machines.find(key, what)) in found:
            raise InputError(f"{what}: machine {routes.machine_names[machine]!r} is given twice")
        found[machine] = value
    return [(machine, found[machine]) for machine in sorted(found)]
