"""The method `cpsat`."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, Self

from shoplab.baselines.cpsat.choosing import choose, obstacle
from shoplab.baselines.cpsat.scope import capped_scope
from shoplab.baselines.cpsat.settings import Settings, as_text, parameter_names, tuned
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run


@dataclass(frozen=True, kw_only=True)
class CpSat(Method):
    """OR-Tools' CP-SAT, started from the warm start or from a dispatching rule.

    An iteration is 0.0001 of CP-SAT's deterministic time. `Result.details["cpsat"]` holds what
    CP-SAT reached by itself. A model that is too large for the time or the memory at hand is not
    built: a warning says so, and the start is returned.
    """

    formulation: Literal["auto", "intervals", "pairs", "positions"] = parameter(
        "auto", "the model; a job shop has only intervals, and positions takes no rules"
    )
    warm: bool = parameter(True, "give CP-SAT the start as a hint, and its value as an upper bound")
    tuned: bool = parameter(True, "use the settings that suit the model, not CP-SAT's defaults")
    log: bool = parameter(False, "print CP-SAT's log on standard error")
    parameters: Settings = parameter(  # noqa: RUF009 (stored as text)
        "", "CP-SAT's own parameters, as a dict or as text; --param also takes each by its name"
    )

    def __post_init__(self) -> None:
        object.__setattr__(self, "parameters", as_text(self.parameters))
        super().__post_init__()

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> Self:
        """As for any method, but a name of CP-SAT's own is passed through to it."""
        own = {item.name for item in fields(cls)}
        given = {key.replace("-", "_"): value for key, value in settings.items()}
        passed = {
            name: given.pop(name)
            for name in list(given)
            if name not in own and name in parameter_names()
        }
        text = f"{as_text(given.get('parameters', ''))} {as_text(passed)}"
        return super().from_settings(given | {"parameters": text.strip()})

    def search(self, run: Run) -> None:
        instance = run.instance
        name = choose(instance, self.formulation)
        if run.stopped():
            return
        start = run.best if self.warm else None
        scope = (
            capped_scope(instance, run.lower_bound, start.value)
            if start
            else capped_scope(instance)
        )
        if reason := obstacle(scope, name, run.remaining, run.workers):
            return _give_up(run, reason)
        from shoplab.baselines.cpsat.attempt import Attempt

        settings = [
            tuned(instance, name, run.workers, has_start=start is not None) if self.tuned else "",
            f"log_search_progress: {self.log}",
            str(self.parameters),
        ]
        attempt = Attempt(run, name, scope)
        attempt.solve(settings, start)
        run.details["cpsat"] = attempt.summary()
        if attempt.status == "MODEL_INVALID":
            _give_up(run, "the sums of these times and weights do not fit in its 64 bits")


def _give_up(run: Run, reason: str) -> None:
    run.details["cpsat"] = {"status": "NOT_RUN", "reason": reason}
    logging.getLogger("shoplab").warning("CP-SAT was not run: %s.", reason)
