"""A scheduling problem."""

import hashlib
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, Self, TypedDict, Unpack

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.problem import Objective, Shop
from shoplab.models.routes import Name, Routes, flow_shop_routes, job_shop_routes
from shoplab.models.scaling import scale
from shoplab.models.support.exact_numbers import Exact, Number, as_list, unscaled
from shoplab.models.ticks import Ints, Ticks
from shoplab.models.timeline import Timeline


class Options(TypedDict, total=False):
    """The keywords of the three constructors. Lists have one entry a job."""

    due: Any
    weights: Any
    release: Any
    objective: str | None
    name: str | None
    job_names: Any
    machine_names: Any
    timeline: Timeline | None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Instance:
    """Jobs, machines and an objective. Build one with `job_shop`, `flow_shop` or `single_machine`.

    They all take `due` (None or NaN: never late), `weights` (default 1), `release` (default 0),
    `objective` (default: tardiness if there are due dates, else makespan), `name`, `job_names`,
    `machine_names` and `timeline`. Decimal numbers are kept exactly. Instances are equal when
    they pose the same problem, whatever their names.

    `ticks`, `weight_scale`, `cost`, `to_time` and `to_value` are internal to shoplab.
    """

    shop: Shop
    objective: Objective
    name: str | None
    job_names: tuple[Name, ...]
    machine_names: tuple[Name, ...]
    timeline: Timeline | None
    ticks: Ticks
    time_scale: int  # ticks in one of the user's time units
    weight_scale: int
    notes: tuple[str, ...] = ()  # how a file was read
    _due_dates: tuple[int | None, ...] = field()
    _weights: tuple[int, ...] = field()

    def __post_init__(self) -> None:
        for array in self.ticks:
            array.flags.writeable = False

    @classmethod
    def job_shop(cls, routes: Any, **options: Unpack[Options]) -> Self:
        """Each job has its own route: a list of (machine, duration), machines by number or name."""
        names = options.get("job_names"), options.get("machine_names")
        return cls._build(Shop.JOB_SHOP, job_shop_routes(routes, *names), options)

    @classmethod
    def flow_shop(cls, durations: Any, **options: Unpack[Options]) -> Self:
        """One route and one job order. `durations` is jobs x machines; 0 skips a machine."""
        names = options.get("job_names"), options.get("machine_names")
        return cls._build(Shop.FLOW_SHOP, flow_shop_routes(durations, *names), options)

    @classmethod
    def single_machine(cls, durations: Any, **options: Unpack[Options]) -> Self:
        """One machine, and one duration a job."""
        rows = [[duration] for duration in as_list(durations, "durations")]
        names = options.get("job_names"), options.get("machine_names")
        return cls._build(Shop.SINGLE_MACHINE, flow_shop_routes(rows, *names), options)

    @classmethod
    def _build(cls, shop: Shop, routes: Routes, options: Options) -> Self:
        if unknown := sorted(options.keys() - Options.__annotations__.keys()):
            expected = ", ".join(Options.__annotations__)
            raise TypeError(f"{unknown[0]!r} is not supported; the keywords are {expected}")
        for key, kind, expected in (("name", str, "text"), ("timeline", Timeline, "a Timeline")):
            if not isinstance(given := options.get(key), kind | None):
                raise InputError(f"the {key} is {given!r}; expected {expected}")
        numbers = scale(routes, options.get("due"), options.get("weights"), options.get("release"))
        return cls(
            shop=shop,
            objective=_objective(options.get("objective"), numbers.due_dates),
            name=options.get("name"),
            job_names=routes.job_names,
            machine_names=routes.machine_names,
            timeline=options.get("timeline"),
            ticks=numbers.ticks,
            time_scale=numbers.time_scale,
            weight_scale=numbers.weight_scale,
            _due_dates=numbers.due_dates,
            _weights=numbers.weights,
        )

    def with_objective(self, objective: str) -> Self:
        return replace(self, objective=_objective(objective, self._due_dates))

    def with_due_dates(self, due: Any, weights: Any = None) -> Self:
        """The same jobs under new due dates, to be solved for tardiness."""
        routes = Routes(
            self.ticks.first.tolist(),
            self.ticks.machine.tolist(),
            [Fraction(ticks, self.time_scale) for ticks in self.ticks.duration.tolist()],
            self.job_names,
            self.machine_names,
        )
        release = [Fraction(ticks, self.time_scale) for ticks in self.ticks.release.tolist()]
        if weights is None:
            weights = [Fraction(ticks, self.weight_scale) for ticks in self._weights]
        options = Options(due=due, weights=weights, release=release, timeline=self.timeline)
        return self._build(self.shop, routes, options | {"objective": Objective.TARDINESS})

    @property
    def n_jobs(self) -> int:
        return len(self.job_names)

    @property
    def n_machines(self) -> int:
        return len(self.machine_names)

    @property
    def n_operations(self) -> int:
        return len(self.ticks.duration)

    @cached_property
    def routes(self) -> tuple[tuple[tuple[int, Number], ...], ...]:
        """`routes[job][step]` is (the machine's position, the duration)."""
        durations = map(self.to_time, self.ticks.duration.tolist())
        steps = tuple(zip(self.ticks.machine.tolist(), durations, strict=True))
        return tuple(steps[begin:end] for begin, end in pairwise(self.ticks.first.tolist()))

    @cached_property
    def due(self) -> tuple[Number | None, ...]:
        return tuple(None if date is None else self.to_time(date) for date in self._due_dates)

    @cached_property
    def release(self) -> tuple[Number, ...]:
        return tuple(map(self.to_time, self.ticks.release.tolist()))

    @cached_property
    def weights(self) -> tuple[Number, ...]:
        return tuple(unscaled(weight, self.weight_scale) for weight in self._weights)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of the problem's content; names play no part in it."""
        digest = hashlib.sha256()
        for array in self.ticks:
            digest.update(array.astype("<i8").tobytes())
        scalars = (self.n_jobs, self.n_machines, self.time_scale, self.weight_scale)
        digest.update(f"{self.shop} {self.objective} {scalars}".encode())
        return digest.hexdigest()

    @property
    def value_scale(self) -> int:
        """Ticks in one of the user's units of the objective."""
        return self.time_scale * (1 if self.objective is Objective.MAKESPAN else self.weight_scale)

    def to_time(self, ticks: Exact) -> Number:
        """A time in ticks, in the user's units."""
        return unscaled(ticks, self.time_scale)

    def to_value(self, ticks: Exact) -> Number:
        """An objective value in ticks, in the user's units."""
        return unscaled(ticks, self.value_scale)

    def cost(self, starts: Ints) -> int:
        """The objective in ticks, given the start of every operation in ticks."""
        last = self.ticks.last
        completion = starts[last] + self.ticks.duration[last]
        if self.objective is Objective.MAKESPAN:
            return int(completion.max())
        return int(self.ticks.weight @ np.maximum(completion - self.ticks.due, 0))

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
        self.__post_init__()

    def __repr__(self) -> str:
        name = f"{self.name!r}, " if self.name else ""
        size = f"{self.n_jobs} jobs x {self.n_machines} machines"
        return f"Instance({name}{self.shop.label}, {size}, {self.objective})"


def _objective(given: str | None, due_dates: tuple[int | None, ...]) -> Objective:
    if given is None:
        dated = any(date is not None for date in due_dates)
        return Objective.TARDINESS if dated else Objective.MAKESPAN
    if given not in list(Objective):
        raise InputError(f"the objective is {given!r}; expected {' or '.join(Objective)}")
    return Objective(given)


def require_instance(given: object) -> Instance:
    if not isinstance(given, Instance):
        raise InputError(f"expected an Instance, got {type(given).__name__}; see shoplab.load")
    return given
