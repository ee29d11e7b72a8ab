"""What the annealing minimises: a sum over the jobs, for every objective and cap.

| Criterion | A job's term |
|---|---|
| a sum of tardiness | its weighted tardiness |
| a maximum | its lateness beyond a threshold a little under the best value, or at the cap |
| late jobs | a step at its due date, which goes on rising ever more slowly |

So a move counts when it brings a job nearer to being on time, or relieves the second worst job,
though the objective itself does not change. The cap's term has a penalty as its factor.
"""

from typing import NamedTuple

import numpy as np

from shoplab.models.criterion import Criterion
from shoplab.models.kernels.compiling import inlined
from shoplab.models.ticks import Floats, Ints

ROUNDING = 1e-9  # of a cost: a smaller difference is none

# Of a late job's term, the part that comes only with more lateness. More draws late jobs toward
# their due dates; too much, and two slightly late jobs look better than one that is given up.
_RISING_SHARE = 0.4
_RISING_JOBS = 3  # half of that part has come after the time that so many jobs take


class Term(NamedTuple):
    due: Ints  # (jobs,)
    weight: Floats  # (jobs,)
    half_rise: float  # the lateness at which a step has risen halfway; 0 for tardiness


class Guide(NamedTuple):
    objective: Term
    cap: Term
    is_capped: bool


def term_of(criterion: Criterion, threshold: int, pace: float, factor: float = 1.0) -> Term:
    """Scaled so that a late job of mean weight costs about `factor`, or that much per `pace`."""
    weights = criterion.weight[criterion.weight > 0]
    weight = criterion.weight.astype(np.float64)
    weight *= factor / (weights.mean() if len(weights) else 1.0)
    if criterion.counts_jobs:
        return Term(criterion.due, weight, _RISING_JOBS * pace)
    due = criterion.due + threshold if criterion.takes_maximum else criterion.due
    return Term(due, weight / pace, 0.0)


@inlined
def guide_cost(guide: Guide, job: int, completion: int) -> float:
    cost = _cost(guide.objective, job, completion)
    return cost + _cost(guide.cap, job, completion) if guide.is_capped else cost


@inlined
def guide_slope(guide: Guide, job: int, completion: int) -> float:
    """What one more tick would cost the job, in the terms that are convex."""
    slope = _slope(guide.objective, job, completion)
    return slope + _slope(guide.cap, job, completion) if guide.is_capped else slope


@inlined
def _cost(term: Term, job: int, completion: int) -> float:
    lateness = max(completion - term.due[job], 0)
    if term.half_rise and lateness:
        to_come = _RISING_SHARE * term.half_rise / (term.half_rise + lateness)
        return term.weight[job] * (1 - to_come)
    return term.weight[job] * lateness


@inlined
def _slope(term: Term, job: int, completion: int) -> float:
    return term.weight[job] * (completion >= term.due[job] and not term.half_rise)
