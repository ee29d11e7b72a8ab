"""A bound on tardiness from the queue at one machine of a shop, at any size.

Without the other machines, a job is released at its head and is due its tail before its due date.
That is a one-machine problem, and its fluid bound holds even if a job's visits count as one.
"""

import math

import numpy as np

from shoplab.baselines.bounds import heads_and_tails, operations_by_machine
from shoplab.baselines.single_machine.fluid import raise_fluid_bound
from shoplab.baselines.single_machine.jobs import Jobs
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.running.run import Run

_MACHINES = 3


def raise_bottleneck_bound(run: Run, seconds: float) -> None:
    """Try the busiest machines in turn. A run that counts iterations is not cut by the clock."""
    with run.phase(seconds if run.budget.max_iterations is None else math.inf) as phase:
        _try_machines(phase)


def _try_machines(run: Run) -> None:
    ticks, best = run.instance.ticks, run.best
    assert best is not None
    heads, tails = heads_and_tails(ticks)
    least = ticks.least_tardiness
    due, unavoidable = ticks.due + least, int(ticks.weight @ least)
    for operations in operations_by_machine(ticks)[:_MACHINES]:
        operations = operations[ticks.weight[ticks.job[operations]] > 0]
        if not len(operations) or not run.proceed():
            continue
        jobs, first = np.unique(ticks.job[operations], return_index=True)
        last = operations[np.append(first[1:], len(operations)) - 1]
        work = np.add.reduceat(ticks.duration[operations], first)
        queue = Jobs(work, heads[operations[first]], due[jobs] - tails[last], ticks.weight[jobs])
        proof = Proof(run, queue.only(np.argsort(best.starts[last])), elsewhere=unavoidable)
        if proof.proceed():
            raise_fluid_bound(proof)
