"""What the end of a window costs the schedule that follows it.

Critical paths merge, so the delay of all later jobs is about the greatest delay of any job or
machine that leaves the window, beyond its slack. A soft maximum of these stands in for the rest of
the schedule. Times are working times of the machine that goes on.
"""

import math
from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.machines import Machines
from shoplab.heuristics.job_shop.general.annealing.plan import Plan
from shoplab.heuristics.job_shop.general.problem import Nodes, Rules
from shoplab.heuristics.job_shop.general.stretches import locate
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Floats

_NEGLIGIBLE = -8.0  # an exponent


class Boundary(NamedTuple):
    """One term per arc that leaves the window: those of jobs first, then those of machines."""

    node: Nodes  # (job arcs,) the operation in the window
    machine: Nodes  # (terms,) of the operation beyond it
    column: Nodes  # (terms,) of that one, in the setup times
    latest: Floats  # (terms,) when that one should start
    share: Floats  # (terms,) in the maximum, as last measured
    weight: float = 0.0  # what a tick's delay of all that follows costs
    softness: float = 1.0  # ticks


NO_BOUNDARY = Boundary(*np.zeros((3, 0), np.uint32), *np.zeros((2, 0)))


@inlined
def boundary_cost(rules: Rules | None, boundary: Boundary, plan: Plan, machines: Machines) -> float:
    """For a plan that has just been timed to its end."""
    share, most, total = boundary.share, -np.inf, 0.0
    for term, machine in enumerate(boundary.machine):
        is_job = term < len(boundary.node)
        time = plan.end[boundary.node[term]] if is_job else machines.free[machine]
        if rules is not None:
            if is_job:
                time = locate(rules.stretches, machine, time)[1]
            else:
                time += rules.setup_times[machines.row[machine] + boundary.column[term]]
        share[term] = (time - boundary.latest[term]) / boundary.softness
        most = max(most, share[term])
    for term in range(len(share)):
        exponent = share[term] - most
        share[term] = math.exp(exponent) if exponent > _NEGLIGIBLE else 0.0
        total += share[term]
    for term in range(len(share)):
        share[term] *= 1 / total
    return boundary.weight * boundary.softness * (most + math.log(total))


@inlined
def add_boundary_slopes(boundary: Boundary, last_on_machine: Nodes, flow: Floats) -> None:
    for term, machine in enumerate(boundary.machine):
        node = boundary.node[term] if term < len(boundary.node) else last_on_machine[machine]
        flow[node] += boundary.weight * boundary.share[term]
