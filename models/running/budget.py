"""How long a search may go on."""

import math
from dataclasses import dataclass

from shoplab.models.errors import InputError
from shoplab.models.support.arguments import is_real, require_time_limit, require_whole

# With two objectives, the first one's turn: a share of what is left, unless it ends in a proof.
# More favours the first, whose last gains are small; the second gains most in its first moments.
FIRST_SHARE = 0.85
SHORTEST_TURN = 0.05  # seconds


@dataclass(frozen=True)
class Budget:
    """A search ends at whichever of these comes first. None lifts one.

    `time_limit` is in seconds. `max_iterations` counts the method's own steps over all workers.
    `target` is a value, in the instance's units, that is good enough.
    """

    time_limit: float | None = 10
    max_iterations: int | None = None
    target: float | None = None

    def __post_init__(self) -> None:
        require_time_limit(self.time_limit)
        if self.max_iterations is not None:
            require_whole("max_iterations", self.max_iterations, minimum=0)
        if self.target is not None and not (is_real(self.target) and math.isfinite(self.target)):
            raise InputError(f"target is {self.target!r}; expected a finite number")
