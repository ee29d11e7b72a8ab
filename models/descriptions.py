"""Text that travels from a user's tables to the plan, and plays no part in the problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from shoplab.models.support.exact_numbers import Exact


class StepRecord(NamedTuple):
    label: str | None
    family: str | None
    lag: Exact


@dataclass(frozen=True)
class Descriptions:
    """Columns by heading. Operations are numbered job by job, in route order."""

    step_labels: tuple[str, ...] | None = None  # one per operation, such as "10", "20", "30"
    of_jobs: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    of_operations: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    # The whole routes of the jobs with completed steps, by name. Replanning looks them up.
    worked_routes: Mapping[str, tuple[StepRecord, ...]] | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return bool(self.step_labels or self.of_jobs or self.of_operations)
