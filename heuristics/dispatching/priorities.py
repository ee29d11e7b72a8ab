"""What a dispatching rule comes down to."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from shoplab.models.instance import Instance
from shoplab.models.problem import Rule
from shoplab.models.ticks import Ints


class Priorities(NamedTuple):
    """At time t, the operation with the least `base + slope * max(latest_start - t, 0)` goes.

    Each tick that it would waste adds `price`: in a setup, in waiting for an open stretch that it
    fits in, or on a machine that is slower than its fastest.
    """

    base: NDArray[Any]
    latest_start: Ints
    slope: float = 0
    price: float = 0
    overdue: float = 0  # added from `latest_start` on, if there is a slope
    shortlist: int = 16  # the most operations whose waste is weighed; more make longer runs
    # In the choice of a machine, a tick of work counts as this many ticks of delay besides its
    # own. More spares a crowded shop's capacity; less serves the one job.
    thrift: int = 2


def may_waste(instance: Instance) -> bool:
    return not instance.rules.isdisjoint({Rule.ALTERNATIVES, Rule.SETUPS, Rule.CALENDARS})


def give_up_late_jobs(priorities: Priorities) -> Priorities:
    """Where only the number of late jobs counts, one that cannot be on time goes last."""
    finite = priorities.base[np.isfinite(priorities.base)]
    most_slack = priorities.slope * max(int(priorities.latest_start.max()), 0)
    overdue = (float(np.ptp(finite)) if len(finite) else 0) + most_slack + 1
    return priorities._replace(latest_start=priorities.latest_start + 1, overdue=overdue)
