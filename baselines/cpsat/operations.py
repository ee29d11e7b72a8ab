"""The variables of one operation: its times, and its choice of machine."""

from collections import defaultdict
from typing import Any, NamedTuple

from ortools.sat.python.cp_model import CpModel, Domain, IntervalVar, IntVar, LinearExpr, LiteralT

from shoplab.baselines.cpsat.calendars import OpenInstant
from shoplab.baselines.cpsat.formulation import Hints
from shoplab.models.rules.working_time import WorkingTime


class Option(NamedTuple):
    number: int  # in the `Plant`
    duration: int  # for frozen work, with its pauses
    calendar: WorkingTime | None  # None for frozen work too, and for a duration of 0


class Window(NamedTuple):
    earliest_start: int
    latest_start: int
    earliest_end: int
    latest_end: int


class _OnCalendar(NamedTuple):
    options: set[int]
    first_tick: OpenInstant
    last_tick: OpenInstant


class Operation:
    """`start`, `end` and `interval` are in real time, with any pauses."""

    def __init__(self, model: CpModel, name: str, options: list[Option], window: Window) -> None:
        self._model, self._window = model, window
        self.start = model.new_int_var(window.earliest_start, window.latest_start, name)
        self._chosen: dict[int, IntVar] = {}
        if len(options) > 1:
            self._chosen = {option.number: model.new_bool_var("") for option in options}
            model.add_exactly_one(self._chosen.values())
        self._size_and_end: tuple[IntVar, IntVar] | None = None
        self.end, self.interval = self._new_interval(options)
        by_calendar = defaultdict(list)
        for option in options:
            if option.calendar:
                by_calendar[option.calendar].append(option)
        self._uses: list[tuple[IntVar, set[int]]] = []
        self._calendars = [self._on_calendar(*group, len(options)) for group in by_calendar.items()]

    def when(self, option: int) -> list[IntVar]:
        """The literal that says that this option is taken, unless it always is."""
        return [self._chosen[option]] if self._chosen else []

    def takes(self, option: int) -> IntVar | int:
        return self._chosen.get(option, 1)

    def interval_if_taken(self, option: int) -> IntervalVar:
        """In real time, and optional where there is a choice."""
        if not self._chosen:
            return self.interval
        size: Any = self.interval.size_expr()
        return self._model.new_optional_interval_var(
            self.start, size, self.end, self._chosen[option], ""
        )

    def working_start(self, option: int) -> IntVar:
        """The start in the working time of the option's machine, if that option is taken."""
        for options, first_tick, _ in self._calendars:
            if option in options:
                return first_tick.worked
        return self.start

    def hints(self, option: int, start: int, end: int) -> Hints:
        yield self.start, start
        yield from ((chosen, int(other == option)) for other, chosen in self._chosen.items())
        yield from ((uses, int(option in options)) for uses, options in self._uses)
        if self._size_and_end:
            yield from zip(self._size_and_end, (end - start, end), strict=True)
        for options, first_tick, last_tick in self._calendars:
            yield from first_tick.hints(start if option in options else None)
            yield from last_tick.hints(end - 1 if option in options else None)

    def _new_interval(self, options: list[Option]) -> tuple[LinearExpr, IntervalVar]:
        model, window = self._model, self._window
        durations = sorted({option.duration for option in options})
        steady = [item for item in options if not (item.calendar and item.calendar.resumable)]
        if len(durations) == 1 and steady == options:
            size = durations[0]
            return self.start + size, model.new_fixed_size_interval_var(self.start, size, "")
        longest = window.latest_end - window.earliest_start
        sizes = (
            Domain.from_values(durations) if steady == options else Domain(durations[0], longest)
        )
        span = model.new_int_var_from_domain(sizes, "")
        end = model.new_int_var(window.earliest_end, window.latest_end, "")
        self._size_and_end = span, end
        for option in options:
            fits = span == option.duration if option in steady else span >= option.duration
            model.add(fits).only_enforce_if(self.when(option.number))
        return end, model.new_interval_var(self.start, span, end, "")

    def _on_calendar(self, calendar: WorkingTime, options: list[Option], of: int) -> _OnCalendar:
        model, window = self._model, self._window
        numbers = {option.number for option in options}
        when: list[LiteralT] = []
        if len(options) == 1:
            when += self.when(options[0].number)
        elif len(options) < of:
            when.append(uses := model.new_bool_var(""))
            model.add(uses == sum(map(self.takes, numbers)))
            self._uses.append((uses, numbers))
        first_tick = OpenInstant(model, calendar, self.start, window[:2], when)
        last_ticks = window.earliest_end - 1, window.latest_end - 1
        last_tick = OpenInstant(model, calendar, self.end - 1, last_ticks, when)
        work = last_tick.worked + 1 - first_tick.worked
        durations = [option.duration for option in options]
        model.add_linear_constraint(work, min(durations), max(durations)).only_enforce_if(when)
        if min(durations) < max(durations):
            for option in options:
                model.add(work == option.duration).only_enforce_if(self.when(option.number))
        return _OnCalendar(numbers, first_tick, last_tick)
