"""A scheduling problem."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any, Self, Unpack

from shoplab.models.building import Options as Options
from shoplab.models.building import build, require_room
from shoplab.models.criterion import Cap, Criterion
from shoplab.models.descriptions import Descriptions
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.fingerprint import fingerprint_of
from shoplab.models.names import Name
from shoplab.models.objectives import WEIGHTED, criterion_of, read_objectives
from shoplab.models.plant import Plant
from shoplab.models.problem import Objective, Rule, Shop, listed
from shoplab.models.restating import arguments_of
from shoplab.models.rules import arrays
from shoplab.models.rules.calendar import Calendar
from shoplab.models.rules.frozen import begun_work, require_known_work
from shoplab.models.rules.reading import Frozen, Rules
from shoplab.models.rules.working_time import WorkingTime, ends_of
from shoplab.models.scaling import Alternatives
from shoplab.models.support.exact_numbers import Exact, Number, unscaled
from shoplab.models.ticks import Ints, Ticks
from shoplab.models.timeline import Timeline

if TYPE_CHECKING:
    from shoplab.models.schedule import Schedule

_TEXTBOOK_OBJECTIVES = (Objective.MAKESPAN, Objective.TARDINESS)
_NO_RULES = Rules()


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """Jobs, machines and an objective. Build one with `job_shop`, `flow_shop` or `single_machine`.

    They all take `due` (None or NaN: never late), `weights` (default 1), `release` (default 0),
    `objective` (default: tardiness if there are due dates, else makespan), `name`, `job_names`,
    `machine_names` and `timeline`, and the rules of a real shop:

    - `families`: one per job, or a list with one per step. By default each job is its own.
    - `setups`: by machine, `{(from, to): time}`, a square array or a DataFrame. None is the state
      before the first operation.
    - `calendars`: by machine, a `Calendar`.
    - `lags`: per job and step, the least time from its end to the start of the next.
    - `precedences`: pairs of jobs; the first is complete before the second begins.
    - `then`: a second objective, minimised without worsening the first.

    Decimal numbers are kept exactly. Instances are equal when they pose the same problem, whatever
    their names. Members that docs/api.md does not list are internal to shoplab.
    """

    shop: Shop
    objective: Objective
    name: str | None
    job_names: tuple[Name, ...]
    machine_names: tuple[Name, ...]
    timeline: Timeline | None
    time_scale: int
    """Ticks, the integer unit in which shoplab computes, per unit of the user's time."""
    weight_scale: int
    notes: tuple[str, ...] = ()
    """How the file was read, and what was left out."""
    _ticks: Ticks = field()
    _due_dates: tuple[int | None, ...] = field()
    _weights: tuple[int, ...] = field()
    # These have defaults in the class, which serve pickles that were written without them.
    then: Objective | None = None
    descriptions: Descriptions = Descriptions()  # noqa: RUF009 (frozen)
    cap: Cap | None = None
    _alternatives: Alternatives | None = None
    stated_rules: Rules = _NO_RULES
    _in_effect: frozenset[Rule] = frozenset()

    def __post_init__(self) -> None:
        for array in (*self._ticks, *(self._alternatives or ())):
            array.flags.writeable = False

    @classmethod
    def job_shop(cls, routes: Any, **options: Unpack[Options]) -> Self:
        """Each job has its own route: a list of steps, each (machine, duration) or, where there
        is a choice, {machine: duration}. Machines go by number or by name.
        """
        return build(cls, Shop.JOB_SHOP, routes, options)

    @classmethod
    def flow_shop(cls, durations: Any, **options: Unpack[Options]) -> Self:
        """One route and one job order. `durations` is jobs x machines; 0 skips a machine."""
        return build(cls, Shop.FLOW_SHOP, durations, options)

    @classmethod
    def single_machine(cls, durations: Any, **options: Unpack[Options]) -> Self:
        """One machine, and one duration per job."""
        return build(cls, Shop.SINGLE_MACHINE, durations, options)

    def with_objective(self, objective: str, then: str | None = None) -> Self:
        """The same jobs and rules under this objective and, if given, a second one."""
        first, second = read_objectives(objective, then, self._due_dates)
        instance = replace(self, objective=first, then=second)
        require_room(instance)
        return instance

    def with_due_dates(self, due: Any, weights: Any = None) -> Self:
        """The same jobs and rules under new due dates, to be solved for tardiness."""
        then = None if self.then is Objective.TARDINESS else self.then
        changes = {"due": due, "objective": Objective.TARDINESS, "then": then, "name": None}
        changes |= {} if weights is None else {"weights": weights}
        return replace(self._rebuilt(changes, self.stated_rules.frozen), notes=())

    def with_frozen(self, schedule: "Schedule", until: Any) -> Self:
        """The operations that start before `until` in an earlier schedule keep their machine and
        start; all others start at `until` or later. Jobs and machines are matched by name, and
        steps by position. With a timeline, `until` may be a datetime.
        """
        from shoplab.models.schedule import require_schedule

        require_schedule(schedule)
        return self.freezing(begun_work(self, schedule, until))

    def freezing(self, frozen: Frozen) -> Self:
        """With this frozen work in place of any other. It may start after `frozen.until`."""
        require_known_work(self, frozen)
        return self._rebuilt({}, frozen if frozen.until or frozen.operations else None)

    def arguments(self) -> tuple[list[Any], dict[str, Any]]:
        """The first argument and the keywords that build this instance, but for its frozen work.

        Numbers are exact, and each machine's setups are a `SetupTable`.
        """
        return arguments_of(self)

    def _rebuilt(self, changes: dict[str, Any], frozen: Frozen | None) -> Self:
        jobs, keywords = self.arguments()
        instance = build(type(self), self.shop, jobs, keywords | changes, frozen)
        return replace(instance, notes=self.notes, descriptions=self.descriptions)

    def without(self, *rules: Rule) -> Self:
        """A relaxation, with the same ticks and options: its bounds hold for this instance too."""
        assert Rule.ALTERNATIVES not in rules, "taking the first machine is no relaxation"
        relaxed = replace(
            self,
            stated_rules=self.stated_rules.without(rules),
            _in_effect=self._in_effect - {*rules},
        )
        return replace(relaxed, then=None, cap=None) if Rule.THEN in rules else relaxed

    def posed_for(self, objective: Objective, cap: Cap | None = None) -> Self:
        """The problem that a method is given: one objective, and flow time as tardiness."""
        posed = self
        if objective is not self.objective or self.then or self.cap or cap:
            posed = replace(self, objective=objective, then=None, cap=cap)
        if objective is not Objective.FLOW_TIME:
            return posed
        due, weight, *_ = self.criterion_of(objective)
        ticks, dates = self._ticks._replace(due=due, weight=weight), tuple(due.tolist())
        return replace(posed, objective=Objective.TARDINESS, _ticks=ticks, _due_dates=dates)

    @property
    def n_jobs(self) -> int:
        return len(self.job_names)

    @property
    def n_machines(self) -> int:
        return len(self.machine_names)

    @property
    def n_operations(self) -> int:
        return len(self._ticks.duration)

    @cached_property
    def routes(self) -> tuple[tuple[tuple[int, Number], ...], ...]:
        """`routes[job][step]` is (the machine's position, the duration) of the first option."""
        durations = map(self.to_time, self._ticks.duration.tolist())
        return self.by_job(zip(self._ticks.machine.tolist(), durations, strict=True))

    @cached_property
    def options(self) -> tuple[tuple[tuple[tuple[int, Number], ...], ...], ...]:
        """`options[job][step]` lists each (machine's position, duration) that the step may take."""
        plant = self.plant
        durations = map(self.to_time, plant.option_duration.tolist())
        pairs = tuple(zip(plant.option_machine.tolist(), durations, strict=True))
        return self.by_job(pairs[a:b] for a, b in pairwise(plant.option_first.tolist()))

    @cached_property
    def due(self) -> tuple[Number | None, ...]:
        """Each job's due date, or None if it is never late."""
        return tuple(None if date is None else self.to_time(date) for date in self._due_dates)

    @cached_property
    def release(self) -> tuple[Number, ...]:
        """Each job's release date."""
        return tuple(map(self.to_time, self._ticks.release.tolist()))

    @cached_property
    def weights(self) -> tuple[Number, ...]:
        """Each job's weight."""
        return tuple(unscaled(weight, self.weight_scale) for weight in self._weights)

    @cached_property
    def families(self) -> tuple[Name | tuple[Name, ...], ...]:
        """Each job's family or, where its steps differ, one per step."""
        if (given := self.stated_rules.families) is None:
            return self.job_names
        rows = self.by_job(given.names[family] for family in given.of_operation.tolist())
        return tuple(row if len(set(row)) > 1 else row[0] for row in rows)

    @cached_property
    def setups(self) -> dict[Name, dict[tuple[Name | None, Name], Number]]:
        """The setup times above 0, by machine name."""
        return {
            self.machine_names[machine]: {
                key: unscaled(time, 1) for key, time in table.pairs().items()
            }
            for machine, table in self.stated_rules.setups.items()
        }

    @property
    def calendars(self) -> dict[Name, Calendar]:
        """The calendars by machine name. A machine that is always open has none."""
        return {self.machine_names[key]: item for key, item in self.stated_rules.calendars.items()}

    @cached_property
    def lags(self) -> tuple[tuple[Number, ...], ...]:
        """`lags[job][step]` is the least time from that step's end to the next one's start."""
        return self.by_job(map(self.to_time, self.plant.lag.tolist()))

    @property
    def precedences(self) -> tuple[tuple[int, int], ...]:
        """Pairs of jobs' positions."""
        return self.stated_rules.precedences

    @property
    def frozen(self) -> Frozen | None:
        return self.stated_rules.frozen

    @property
    def rules(self) -> frozenset[Rule]:
        """The rules of real shops that have an effect here, such as setups."""
        return self._in_effect | {Rule.THEN} if self.then or self.cap else self._in_effect

    @property
    def is_plain(self) -> bool:
        """Whether `ticks` tells the whole problem: no rules, and makespan or tardiness."""
        return self.objective in _TEXTBOOK_OBJECTIVES and not self.rules

    @property
    def ticks(self) -> Ticks:
        """The arrays of a plain instance. Any other is refused, so no rule is ignored by omission.

        Code that honours rules reads `plant` and `criterion`.
        """
        self.require_only((), "this function", _TEXTBOOK_OBJECTIVES)
        return self._ticks

    def require_only(
        self, rules: Iterable[Rule], who: str, objectives: Container[Objective] = tuple(Objective)
    ) -> None:
        """Refuse, by name, any rule or objective beyond those that `who` honours."""
        if others := self.rules.difference(rules):
            raise UnsupportedError(f"{who} does not support {listed(others)}")
        if self.objective not in objectives:
            raise UnsupportedError(f"{who} does not support the objective {self.objective}")

    @cached_property
    def plant(self) -> Plant:
        parts = self._ticks, self._alternatives, self.stated_rules, self.working_times
        return arrays.plant_of(*parts, self.time_scale, self.n_machines)

    @cached_property
    def working_times(self) -> dict[int, WorkingTime]:
        """By machine's position, for those with a calendar."""
        return arrays.working_times_of(self.stated_rules, self.time_scale)

    @cached_property
    def horizon(self) -> int:
        """A time in ticks by which every left-shifted schedule is complete."""
        if not self._in_effect:
            return self._ticks.horizon
        return arrays.horizon_of(self.plant, self.working_times)

    @cached_property
    def criterion(self) -> Criterion:
        return self.criterion_of(self.objective)

    def criterion_of(self, objective: Objective) -> Criterion:
        return criterion_of(objective, self._ticks, self._due_dates, self._weights)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the problem's content; names play no part in it."""
        return fingerprint_of(self)

    @property
    def value_scale(self) -> int:
        """Ticks in one of the user's units of the objective."""
        return self.value_scale_of(self.objective)

    def value_scale_of(self, objective: Objective) -> int:
        time = 1 if objective is Objective.LATE_JOBS else self.time_scale
        return time * (self.weight_scale if objective in WEIGHTED else 1)

    def to_time(self, ticks: Exact) -> Number:
        """A time in ticks, in the user's units."""
        return unscaled(ticks, self.time_scale)

    def to_value(self, ticks: Exact, objective: Objective | None = None) -> Number:
        """A value in ticks of the objective, or of another one, in the user's units."""
        return unscaled(ticks, self.value_scale_of(objective or self.objective))

    def by_job(self, values: Iterable[Any]) -> tuple[tuple[Any, ...], ...]:
        """One value per operation, as `[job][step]`."""
        flat = tuple(values)
        return tuple(flat[begin:end] for begin, end in pairwise(self._ticks.first.tolist()))

    def completions(self, starts: Ints, options: Ints | None = None) -> Ints:
        """In ticks, for a valid schedule. Without `options`, operations take their default ones."""
        if not self._in_effect:
            last = self._ticks.last
            return starts[last] + self._ticks.duration[last]
        plant, last = self.plant, self.plant.last
        chosen = (plant.default_options if options is None else options)[last]
        return ends_of(plant, self.working_times, starts[last], chosen) + plant.lag[last]

    def cost(self, starts: Ints, options: Ints | None = None) -> int:
        """The objective in ticks, given the start of every operation in ticks."""
        return self.criterion.cost(self.completions(starts, options))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return NotImplemented
        return self is other or self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __getstate__(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        if "ticks" in state:  # as release 0.1.0 named it
            self.__dict__["_ticks"] = self.__dict__.pop("ticks")
        self.__post_init__()

    def __repr__(self) -> str:
        name = f"{self.name!r}, " if self.name else ""
        size = f"{self.n_jobs} jobs x {self.n_machines} machines"
        then = f" then {self.then}" if self.then else ""
        rules = f", with {listed(self._in_effect, 'and')}" if self._in_effect else ""
        return f"Instance({name}{self.shop.label}, {size}, {self.objective}{then}{rules})"


def require_instance(given: object) -> Instance:
    if not isinstance(given, Instance):
        raise InputError(f"expected an Instance, got {type(given).__name__}; see shoplab.load")
    return given
