"""Splits the jobs at the times when the machine runs out of work, and proves each part alone.

Jobs cost no more without the others, so the bounds of the parts add up. Where the best order of a
part runs into the next, the two become one. Without release dates there is one part.
"""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from shoplab.baselines.single_machine.jobs import Jobs
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_OVERDRAFT = 4  # a part may take this many times its share of the time that is left
_LEAST_SHARE = 0.05


def prove_in_parts(run: Run, settle: Callable[[Proof], None]) -> None:
    """Call `settle` for each part that needs it; offer the orders of all, and the sum of bounds."""
    ticks = run.instance.ticks
    jobs = Jobs(ticks.duration, ticks.release, ticks.due, ticks.weight)
    matters = (ticks.duration > 0) & (ticks.weight > 0)
    alone = ticks.weight * ticks.least_tardiness
    total, jobs_left = int(alone.sum()), int(matters.sum())
    orders: list[Ints] = []
    bound, runs_until = 0, 0  # of the last part
    for members in _busy_periods(jobs, np.flatnonzero(matters)):
        if not run.proceed() or run.best is None:
            return
        jobs_left -= len(members)
        known = int(alone[members].sum())
        if ticks.release[members[0]] < runs_until:
            members, known = np.append(orders.pop(), members), known + bound
        members = members[np.argsort(run.best.starts[members])]
        share = max(_OVERDRAFT * len(members) / (len(members) + jobs_left), _LEAST_SHARE)
        with run.phase(share * run.remaining) as phase:
            proof = Proof(phase, jobs.only(members), known, elsewhere=total - known)
            if proof.proceed():
                settle(proof)
        order, bound = proof.outcome()
        orders.append(members[order])
        total += bound - known
        runs_until = int(jobs.ends(orders[-1])[-1]) if proof.is_complete else 0
    run.raise_bound(total)
    if orders:
        order = np.concatenate(orders)
        value = int(jobs.costs(order).sum() + alone[~matters].sum())
        run.offer_job_order(np.append(order, np.flatnonzero(~matters)), value)


def _busy_periods(jobs: Jobs, chosen: Ints) -> Iterator[Ints]:
    """The chosen jobs by release date, cut wherever all those before can have ended."""
    order = chosen[np.argsort(jobs.release[chosen], kind="stable")]
    begins = np.flatnonzero(jobs.ends(order) - jobs.duration[order] == jobs.release[order])
    return (order[begin:stop] for begin, stop in pairwise([*begins, len(order)]))
