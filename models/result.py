"""What a solve returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from shoplab.models.instance import Instance
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Number
from shoplab.models.support.notebook import notebook_html

StopReason = Literal[
    "optimal", "target", "time_limit", "max_iterations", "finished", "callback", "interrupted"
]


class Progress(NamedTuple):
    """The best value and the proven bound, `time` seconds into a run."""

    time: float
    value: Number
    lower_bound: Number

    @property
    def gap(self) -> float:
        """The share of the value that is not proven necessary, from 0 to 1."""
        return (self.value - self.lower_bound) / self.value if self.value else 0.0


class Record(Mapping[str, Any]):
    """A read-only mapping that can be pickled."""

    def __init__(self, items: Mapping[str, Any] | None = None) -> None:
        self._items = dict(items or {})

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True, repr=False, kw_only=True)
class Result:
    """A checked schedule and a proven bound, in the instance's units."""

    schedule: Schedule
    value: Number
    lower_bound: Number
    status: Literal["optimal", "feasible"]
    method: str
    parameters: Mapping[str, Any] = field(hash=False)
    seed: int
    workers: int
    runtime: float
    """Seconds, without compiling."""
    stopped_by: StopReason
    iterations: int
    evaluations: int
    trace: tuple[Progress, ...]
    """One point per improvement of the value or the bound."""
    details: Mapping[str, Any] = field(hash=False)
    """Statistics that are specific to the method, as JSON values."""
    then_value: Number | None = None
    """The value of the second objective, if there is one."""
    then_lower_bound: Number | None = None
    """A bound on the second objective, among schedules whose first is at most `value`."""

    @property
    def instance(self) -> Instance:
        return self.schedule.instance

    @property
    def gap(self) -> float:
        """(value - lower_bound) / value: 0 when optimal, 1 when nothing is proven."""
        return Progress(self.runtime, self.value, self.lower_bound).gap

    def _repr_html_(self) -> str:
        facts = {
            str(self.instance.objective): self.value,
            "lower bound": self.lower_bound,
            "gap": f"{self.gap:.2%}",
            "status": self.status,
            **({f"then {self.instance.then}": self.then_value} if self.instance.then else {}),
            "method": self.method,
            "seconds": f"{self.runtime:.2f}",
        }
        return notebook_html(self.schedule, facts)

    def __repr__(self) -> str:
        then = f"then {self.instance.then}={self.then_value}, " if self.instance.then else ""
        return (
            f"Result({self.instance.objective}={self.value}, lower_bound={self.lower_bound}, "
            f"gap={self.gap:.2%}, {self.status}, {then}"
            f"method={self.method!r}, {self.runtime:.2f} s)"
        )
