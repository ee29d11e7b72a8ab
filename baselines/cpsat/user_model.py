"""A base model for modellers to add their own constraints to."""

import math

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntervalVar, IntVar, LinearExpr

from shoplab.baselines.cpsat.choosing import choose, obstacle
from shoplab.baselines.cpsat.intervals import Intervals
from shoplab.baselines.cpsat.pairs import Pairs
from shoplab.baselines.cpsat.scope import open_scope, widest_horizon
from shoplab.baselines.cpsat.settings import Settings, as_text, tuned
from shoplab.baselines.cpsat.user_solve import UserSolve
from shoplab.baselines.plant.free_work import FreeWork
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.instance import Instance, require_instance
from shoplab.models.names import NameIndex
from shoplab.models.plant import FREE
from shoplab.models.problem import Shop
from shoplab.models.result import Result
from shoplab.models.rules.working_time import ENDLESS
from shoplab.models.running.budget import Budget
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.running.supervision import Callback
from shoplab.models.schedule import Schedule
from shoplab.models.support.arguments import require_callback
from shoplab.models.support.exact_numbers import to_exact
from shoplab.models.ticks import Ints
from shoplab.validation.checking import require_valid

_SPARE_CYCLES = 50  # CP-SAT may step through cycles one by one, so millions of them would stall it


class CpSatModel:
    """An instance as a CP-SAT model, `model`, that is open to further constraints.

    It admits every valid schedule that ends by `horizon`: no dominance rule is applied, since a
    new constraint could make it wrong. The default horizon is 2^31 ticks past the end of any
    left-shifted schedule, where the numbers allow that; with repeating calendars, 50 cycles past.

    Variables are in ticks. These are the instance's own units unless it has decimal times;
    `to_ticks` converts. A job or a machine is given by its position or by its name.

    All the instance's rules are in the model. With a second objective, `solve` minimises that too.
    """

    def __init__(self, instance: Instance, *, horizon: float | None = None) -> None:
        require_instance(instance)
        self._instance = instance
        self._jobs = NameIndex(instance.job_names, "job")
        self._machines = NameIndex(instance.machine_names, "machine")
        self._horizon = self._checked_horizon(horizon)
        name = "pairs" if instance.shop is Shop.FLOW_SHOP else choose(instance)
        scope = open_scope(instance, self._horizon)
        if reason := obstacle(scope, name, math.inf, workers=1):
            raise UnsupportedError(reason)
        kind = Pairs if name == "pairs" else Intervals
        self._base = kind(instance, scope)
        self._name, self._base_variables = name, len(self.model.proto.variables)
        self._start: Solution | None = None
        self._solution: Ints | None = None

    @property
    def model(self) -> CpModel:
        return self._base.model

    @property
    def horizon(self) -> int:
        """In ticks: an upper limit for variables of your own."""
        return self._horizon

    @property
    def objective(self) -> IntVar:
        """The instance's objective, times `instance.value_scale`."""
        return self._base.objective

    def start(self, job: int | str, step: int) -> IntVar:
        """When a step starts. Steps count from 0, or from the end if negative."""
        return self._base.starts[self._operation(job, step)]

    def end(self, job: int | str, step: int) -> LinearExpr:
        """When a step ends. Closed time may lie between its start and its end."""
        return self._base.end(self._operation(job, step))

    def completion(self, job: int | str) -> LinearExpr:
        """When a job is complete: the end of its last step, and the lag after it."""
        return self._base.completions[self._jobs.find(job, "the model")]

    def runs_on(self, job: int | str, step: int, machine: int | str) -> IntVar:
        """A literal that is true if the step runs on this machine; constant without a choice."""
        plant, operation = self._instance.plant, self._operation(job, step)
        position = self._machines.find(machine, "the model")
        for option in range(*plant.option_first[operation : operation + 2]):
            is_possible = plant.frozen_option[operation] in (FREE, option)
            if is_possible and plant.option_machine[option] == position:
                chosen = self._base.operations[operation].when(option)
                return chosen[0] if chosen else self.model.new_constant(1)
        return self.model.new_constant(0)

    def interval(self, job: int | str, step: int) -> IntervalVar:
        return self._base.operations[self._operation(job, step)].interval

    def intervals_on(self, machine: int | str) -> list[IntervalVar]:
        """The intervals that hold a machine, without setups. Steps of duration 0 do not.

        Where a step has a choice of machines, its interval is optional.
        """
        work, position = self._base.scope.work, self._machines.find(machine, "the model")
        holds = (work.plant.option_machine == position) & (work.plant.option_duration > 0)
        frozen = work.plant.frozen_option[work.operation]
        holds &= (frozen == FREE) | (frozen == np.arange(len(frozen)))
        return [
            self._base.operations[work.operation[option]].interval_if_taken(option)
            for option in np.flatnonzero(holds).tolist()
        ]

    def to_ticks(self, time: float) -> int:
        """A time in the instance's units, as the model counts it."""
        exact, scale = to_exact(time), self._instance.time_scale
        if exact is None or (exact * scale).denominator != 1:
            raise InputError(
                f"the time is {time!r}; expected a multiple of {self._instance.to_time(1)}, "
                "the finest step in the instance's own times"
            )
        return int(exact * scale)

    def warm_start(self, schedule: Schedule) -> None:
        """Start from a valid schedule of the instance. It may break the added constraints."""
        if isinstance(schedule, Schedule):
            schedule = schedule.on(self._instance)
        require_valid(schedule, "the warm start")
        # Durations are whole ticks, so rounding all starts down keeps a schedule valid.
        starts = [math.floor(start or 0) for start in schedule.start_ticks]
        if max(starts) > self._horizon:
            starts = [math.floor(start or 0) for start in schedule.left_shifted().start_ticks]
        ticks, options = np.array(starts, np.int64), schedule.options
        self._start = Solution(ticks, self._instance.cost(ticks, options), options)
        hint = self.model.proto.solution_hint
        others = [
            pair
            for pair in zip(hint.vars, hint.values, strict=True)
            if pair[0] >= self._base_variables
        ]
        self._base.hint(ticks, options)
        for index, value in others:
            self.model.add_hint(self.model.get_int_var_from_proto_index(index), value)

    def solve(
        self,
        time_limit: float | None = 10,
        seed: int = 0,
        workers: int | None = None,
        *,
        parameters: Settings = "",
        log: bool = False,
        callback: Callback | None = None,
    ) -> Result:
        """Solve the model as it stands, and leave it unchanged.

        The result is checked, and is never worse than a warm start that meets the constraints. Its
        bound holds for the model with those constraints. `parameters` are CP-SAT's own. Raises
        `NoScheduleError` if the model is infeasible or nothing is found in time.
        """
        require_callback(callback)
        self._solution, given = None, as_text(parameters)
        run = Run(self._instance, Budget(time_limit), seed, workers)
        settings = tuned(self._instance, self._name, run.workers, has_start=self._start is not None)
        solve = UserSolve(self._base, run, [settings, f"log_search_progress: {bool(log)}", given])
        result, self._solution = solve.result(self._start, callback)
        return result

    def value(self, variable: IntVar) -> int:
        """The value of one of the model's variables in the last result."""
        if not isinstance(variable, IntVar):
            raise InputError(f"expected a variable of the model, got {variable!r}")
        if self._solution is not None:
            if variable.index < len(self._solution):
                return int(self._solution[variable.index])
            low, *_, high = variable.proto.domain
            if low == high:  # such as a constant that `runs_on` has made since
                return low
        raise InputError(f"{variable!r} has no value yet; call solve first")

    def __repr__(self) -> str:
        return f"CpSatModel({self._instance!r})"

    def _operation(self, job: int | str, step: int) -> int:
        position, first = self._jobs.find(job, "the model"), self._instance.plant.first
        route, index = range(first[position], first[position + 1]), to_exact(step)
        if not isinstance(index, int) or not -len(route) <= index < len(route):
            raise InputError(f"job {job!r} has no step {step!r}; expected 0 to {len(route) - 1}")
        return route[index]

    def _checked_horizon(self, given: float | None) -> int:
        widest = widest_horizon(self._instance)
        if given is None:
            return min(self._instance.horizon + _room_for_delays(self._instance), widest)
        horizon = self.to_ticks(given)
        least = int(FreeWork(self._instance).earliest.completions.max())
        if not least <= horizon <= widest:
            low, high = map(self._instance.to_time, (least, widest))
            raise InputError(f"the horizon is {given!r}; expected {low} to {high}")
        return horizon


def _room_for_delays(instance: Instance) -> int:
    cycles = [item.every for item in instance.working_times.values() if item.every != ENDLESS]
    return _SPARE_CYCLES * max(cycles) if cycles else 2**31
