"""What a dispatching rule comes down to."""

from typing import Any, NamedTuple

from numpy.typing import NDArray

from shoplab.models.ticks import Ints


class Priorities(NamedTuple):
    """At time t, the operation with the least `base + slope * max(latest_start - t, 0)` goes."""

    base: NDArray[Any]
    latest_start: Ints
    slope: float = 0
