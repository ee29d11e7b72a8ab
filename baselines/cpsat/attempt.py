"""One call of CP-SAT on behalf of a run, which gets every schedule and bound that it finds."""

from typing import Any

from shoplab.baselines.cpsat.choosing import Name, build
from shoplab.baselines.cpsat.formulation import AbandonedError
from shoplab.baselines.cpsat.running import Listener, call_cpsat
from shoplab.baselines.cpsat.scope import Scope
from shoplab.models.errors import DisagreementError
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints


class Attempt(Listener):
    """A search for the best schedule in a scope. If there is none, the scope's cap is too low."""

    def __init__(self, run: Run, name: Name, scope: Scope) -> None:
        self._run, self._name, self._scope = run, name, scope
        self.status = "UNKNOWN"
        self.value: int | None = None  # CP-SAT's own best, whatever the run has from elsewhere
        self.bound = 0
        self.conflicts = 0

    def solve(self, settings: list[str], hint: Solution | None = None) -> None:
        if self._scope.is_empty:
            self.status = "INFEASIBLE"
        elif not self._run.stopped():
            try:
                self._formulation = build(
                    self._run.instance, self._name, self._scope, self._run.stopped
                )
                if hint is not None:
                    self._formulation.hint(self._formulation.admitted(hint.starts), hint.options)
            except AbandonedError:
                return
            outcome = call_cpsat(self._run, self._formulation.model, settings, self)
            self.status, self.conflicts = outcome.status, outcome.conflicts
        if self.status == "INFEASIBLE":
            self.on_bound(self._scope.cap + 1)

    def on_solution(self, solution: Ints) -> None:
        self.value = int(solution[self._formulation.objective.index])
        if self.value < self._run.best_value:
            order = self._formulation.operation_order(solution)
            self._run.offer_operation_order(order, options=self._formulation.options_in(solution))
        if self.value < self._run.best_value:
            raise DisagreementError(f"CP-SAT's schedule of {self.value} ticks is worse than that")

    def on_bound(self, bound: int) -> None:
        # The model knows nothing of the schedules above its cap.
        self.bound = max(self.bound, min(bound, self._scope.cap + 1))
        self._run.raise_bound(self.bound)

    def summary(self) -> dict[str, Any]:
        """CP-SAT's own account, in the instance's units."""
        to_value = self._run.instance.to_value
        return {
            "formulation": self._name,
            "status": self.status,
            "value": None if self.value is None else to_value(self.value),
            "lower_bound": to_value(self.bound),
            "conflicts": self.conflicts,
        }


class Challenge(Attempt):
    """An attempt under a cap below the run's best, while other searches go on."""

    def has_heard_enough(self) -> bool:
        # Once they are ahead, starting anew under their value is quicker than catching up.
        return self._run.best_value < (self._scope.cap + 1 if self.value is None else self.value)
