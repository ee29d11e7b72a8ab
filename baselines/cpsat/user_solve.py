"""One solve of a model that has a user's constraints in it.

Nothing that shoplab knows about schedules can be trusted here: a valid one may break those
constraints, and so may a left shift. Only what CP-SAT has accepted for this model counts.
"""

from dataclasses import replace

from ortools.sat.python.cp_model import CpModel

from shoplab.baselines.bounds import lower_bound
from shoplab.baselines.cpsat import variants
from shoplab.baselines.cpsat.intervals import Intervals
from shoplab.baselines.cpsat.running import Listener, call_cpsat
from shoplab.models.criterion import Cap
from shoplab.models.errors import (
    DisagreementError,
    InputError,
    InvalidScheduleError,
    NoScheduleError,
)
from shoplab.models.problem import Objective
from shoplab.models.result import Result, StopReason
from shoplab.models.running.budget import FIRST_SHARE, SHORTEST_TURN, Budget
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.interrupts import deferred_interrupts
from shoplab.models.running.results import result_of
from shoplab.models.running.run import Run
from shoplab.models.running.supervision import Callback, supervise
from shoplab.models.schedule import schedule_of_ticks
from shoplab.models.ticks import Ints
from shoplab.validation.checking import require_valid

# Trying the warm start and shifting the answer left each get this long, even past the time limit.
_GRACE_SECONDS = 0.35
_CLOSING_SECONDS_PER_OPERATION = 50e-6  # to set up that shift, and for the check
_REPAIR_SHARE = 0.4  # of the time, for retiming a warm start that breaks the constraints
_LONGEST_TRIAL = 60  # seconds
_QUICKLY = "linearization_level: 0 cp_model_probing_level: 0 symmetry_level: 0"


class _Keeper(Listener):
    """Keeps the latest solution, which is the best by the model's objective."""

    solution: Ints | None = None

    def on_solution(self, solution: Ints) -> None:
        self.solution = solution


class _SecondKeeper(_Keeper):
    """Tells a run on the second objective what CP-SAT finds."""

    def __init__(self, base: Intervals, run: Run) -> None:
        self._base, self._run = base, run

    def on_solution(self, solution: Ints) -> None:
        if self._run.offer(self._base.starts_in(solution), None, self._base.options_in(solution)):
            self.solution = solution

    def on_bound(self, bound: int) -> None:
        self._run.raise_bound(bound)


class UserSolve(_Keeper):
    def __init__(self, base: Intervals, run: Run, settings: list[str]) -> None:
        self._base, self._run, self._settings = base, run, settings
        self._status, self._then_bound = "UNKNOWN", 0
        # If the user has replaced the objective, CP-SAT's bounds say nothing about the instance's.
        self._own_objective = _minimises(base.model, base.objective.index)

    def result(self, start: Solution | None, callback: Callback | None) -> tuple[Result, Ints]:
        """The result, and the value of every variable in it."""
        run, base = self._run, self._base
        if fault := base.model.validate():
            raise InputError(f"CP-SAT refuses the model: {fault}")
        run.reserve(_CLOSING_SECONDS_PER_OPERATION * run.instance.n_operations)
        with deferred_interrupts() as interruption:
            if self._own_objective:
                run.raise_bound(lower_bound(run.instance))
            run.details["warm_start"] = None if start is None else self._try_start(start)
            if run.instance.then and self._own_objective:
                self._search_both(run.instance.then, callback)
            else:
                supervise(run, self._search, callback)
            if (solution := self.solution) is None:
                raise KeyboardInterrupt if interruption.requested else self._failure()
            if self._own_objective and run.stopped_by != "interrupted":
                shifted = self._briefly(variants.shifting_left(base, solution), _GRACE_SECONDS)
                solution = solution if shifted is None else shifted
            result = self._checked(solution)
        stopped_by = "interrupted" if interruption.requested else result.stopped_by
        return replace(result, stopped_by=stopped_by), solution

    def on_solution(self, solution: Ints) -> None:
        value = int(solution[self._base.objective.index])
        if not self._own_objective:
            self.solution = solution
        elif value < self._run.best_value:
            self.solution = solution
            self._run.offer(self._base.starts_in(solution), value, self._base.options_in(solution))

    def on_bound(self, bound: int) -> None:
        if self._own_objective:
            self._run.raise_bound(bound)

    def _try_start(self, start: Solution) -> str:
        """Make a complete solution of the start, or else of its machine orders."""
        base, run = self._base, self._run
        seconds = min(max(run.remaining / 2, _GRACE_SECONDS), _LONGEST_TRIAL)
        starts, _, options = start
        assert options is not None
        model = variants.with_starts(base, starts, options)
        verdict, solution = "accepted", self._briefly(model, seconds)
        if solution is None and not run.stopped():
            seconds = min(_REPAIR_SHARE * run.remaining, _LONGEST_TRIAL)
            model = variants.with_machine_orders(base, starts, options)
            verdict, solution = "retimed", self._briefly(model, seconds)
        if solution is None:
            return "hint only"
        self.on_solution(solution)
        return verdict

    def _briefly(self, model: CpModel, seconds: float) -> Ints | None:
        keeper, aside = _Keeper(), Run(self._run.instance, Budget(seconds), self._run.seed, 1)
        model.clear_hints()
        supervise(aside, lambda run: call_cpsat(run, model, [_QUICKLY], keeper))
        return keeper.solution

    def _search(self, run: Run) -> None:
        model = self._base.model
        if self.solution is not None:
            model = variants.hinted(self._base, self.solution)
            if self._own_objective:
                model.add(self._base.objective <= run.best_value)
        if not run.stopped():
            self._status = call_cpsat(run, model, self._settings, self).status
        if self._status == "INFEASIBLE" and self.solution is not None:
            raise DisagreementError("CP-SAT accepted the warm start, then found no schedule")

    def _search_both(self, then: Objective, callback: Callback | None) -> None:
        """Take turns on the two objectives, as `solve` does."""
        run, reported = self._run, 0
        while True:
            with run.phase(FIRST_SHARE * run.remaining) as turn:
                supervise(turn, self._search, callback, reported=reported)
            reported, reason = len(run.incumbent.trace), turn.stopped_by
            if self.solution is not None and reason not in ("callback", "interrupted"):
                second = self._search_second(then, self.solution)
                reason = reason if second == "optimal" else second
            is_proven = run.best_value == run.lower_bound
            if reason != "time_limit" or is_proven or run.remaining < SHORTEST_TURN:
                run.stopped_by = reason
                return

    def _search_second(self, then: Objective, start: Ints) -> StopReason | None:
        run, base = self._run, self._base
        capped = run.instance.posed_for(then, Cap(run.instance.criterion, run.best_value))
        second = Run(capped, Budget(run.remaining), run.seed, run.workers)
        second.raise_bound(max(self._then_bound, lower_bound(capped)))
        keeper = _SecondKeeper(base, second)
        keeper.on_solution(start)
        model, total = variants.hinted(base, start), base.costs[1].total
        model.add(base.objective <= run.best_value)
        model.add(total <= second.best_value)
        model.minimize(total)
        if not second.stopped():
            supervise(second, lambda turn: call_cpsat(turn, model, self._settings, keeper))
        run.count(second.iterations)
        self._then_bound, best = second.lower_bound, keeper.solution
        assert best is not None
        self.on_solution(best)  # which may be better under the first objective too
        self.solution = best
        return second.stopped_by

    def _failure(self) -> NoScheduleError:
        if self._status == "INFEASIBLE":
            scope = self._base.scope
            horizon = self._run.instance.to_time(int((scope.latest_end + scope.work.tails).max()))
            return NoScheduleError(
                "the model is infeasible: no schedule meets the added constraints "
                f"and ends by the horizon, {horizon}"
            )
        return NoScheduleError(
            f"no schedule that meets the added constraints was found in {self._run.elapsed:.1f} s; "
            "allow more time, or give a warm start that meets them"
        )

    def _checked(self, solution: Ints) -> Result:
        run, instance = self._run, self._run.instance
        starts, value = self._base.starts_in(solution), int(solution[self._base.objective.index])
        options = self._base.options_in(solution)
        schedule = schedule_of_ticks(instance, starts, options)
        try:
            report = require_valid(schedule, "CP-SAT's schedule")
        except InvalidScheduleError as error:
            raise DisagreementError(str(error)) from None
        if (judged := report.value) != (claimed := instance.to_value(value)):
            raise DisagreementError(f"CP-SAT claims {claimed}, but the validator says {judged}")
        run.offer(starts, value, options)
        run.raise_bound(lower_bound(instance))
        proven = self._own_objective and value == run.lower_bound
        run.details["cpsat"] = {
            "status": "OPTIMAL" if proven or self._status == "OPTIMAL" else "FEASIBLE"
        }
        result = result_of(run, schedule, value, "cpsat", {"parameters": self._settings[-1]})
        if instance.then is None:
            return result
        bound = instance.to_value(self._then_bound, instance.then)
        return replace(result, then_value=report.then_value, then_lower_bound=bound)


def _minimises(model: CpModel, variable: int) -> bool:
    if not model.proto.has_objective():
        return False
    objective = model.proto.objective
    terms = list(zip(objective.vars, objective.coeffs, strict=True))
    return terms == [(variable, 1)] and not objective.offset and objective.scaling_factor in (0, 1)
