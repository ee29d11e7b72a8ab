"""What became of one run, in plain values: the same whether fresh or read from a file."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Literal, Self

from shoplab.experiments.runs import environment
from shoplab.experiments.runs.trial import Trial
from shoplab.models.result import Progress, Record, Result, StopReason
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Number

_OPTIONAL = ("machines", "then_value", "then_lower_bound")


@dataclass(frozen=True, kw_only=True)
class Outcome:
    status: Literal["optimal", "feasible", "failed"]
    runtime: float
    error: str | None = None
    value: Number | None = None
    lower_bound: Number | None = None
    stopped_by: StopReason | None = None
    iterations: int = 0
    evaluations: int = 0
    trace: list[list[Number]] = field(default_factory=list)  # seconds, value, lower bound
    details: dict[str, Any] = field(default_factory=dict)
    # Job by job, in route order. A start between two ticks is a fraction, as text.
    start_ticks: list[int | str] = field(default_factory=list)
    # In the same order, the position of each chosen machine. None: each step takes its default.
    machines: list[int] | None = None
    then_value: Number | None = None
    then_lower_bound: Number | None = None
    versions: dict[str, str] = field(default_factory=environment.versions)
    hardware: dict[str, Any] = field(default_factory=environment.hardware)

    @classmethod
    def of_failure(cls, error: str, runtime: float) -> Self:
        return cls(status="failed", error=error, runtime=runtime)

    @property
    def values(self) -> tuple[float, float]:
        """Orders runs from best to failed: by the objective, then by the second one."""
        return math.inf if self.value is None else self.value, self.then_value or 0

    def to_document(self) -> dict[str, Any]:
        """A plain shop's run has none of the later fields, so that shoplab 0.1.0 can read it."""
        stored = vars(self).items()
        return {name: item for name, item in stored if item is not None or name not in _OPTIONAL}

    def time_to(self, value: Number) -> float | None:
        """The seconds until the run first had this value or less."""
        return next((time for time, reached, _ in self.trace if reached <= value), None)

    def to_result(self, trial: Trial) -> Result:
        value, bound, reason = self.value, self.lower_bound, self.stopped_by
        if self.status == "failed" or value is None or bound is None or reason is None:
            raise ValueError(f"a failed run has no result: {self.error}")
        starts = (Fraction(tick) if isinstance(tick, str) else tick for tick in self.start_ticks)
        machines = None if self.machines is None else tuple(self.machines)
        return Result(
            schedule=Schedule(trial.instance, tuple(starts), machine_positions=machines),
            value=value,
            lower_bound=bound,
            status=self.status,
            method=trial.algorithm.name,
            parameters=Record(trial.algorithm.parameters),
            seed=trial.seed,
            workers=trial.threads,
            runtime=self.runtime,
            stopped_by=reason,
            iterations=self.iterations,
            evaluations=self.evaluations,
            trace=tuple(Progress(*point) for point in self.trace),
            details=Record(self.details),
            then_value=self.then_value,
            then_lower_bound=self.then_lower_bound,
        )
