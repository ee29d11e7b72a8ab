"""What each objective means, in ticks."""

from collections.abc import Sequence

import numpy as np

from shoplab.models.criterion import Criterion
from shoplab.models.errors import InputError
from shoplab.models.problem import Objective
from shoplab.models.support.wording import did_you_mean
from shoplab.models.ticks import Ticks

WEIGHTED = frozenset({Objective.TARDINESS, Objective.FLOW_TIME, Objective.LATE_JOBS})


def read_objectives(
    first: str | None, then: str | None, due_dates: Sequence[int | None]
) -> tuple[Objective, Objective | None]:
    if first is None:
        dated = any(date is not None for date in due_dates)
        first = Objective.TARDINESS if dated else Objective.MAKESPAN
    objective = _objective(first, "the objective")
    second = None if then is None else _objective(then, "`then`")
    if second is objective:
        raise InputError(f"`then` is {second}, which is the first objective already")
    return objective, second


def criterion_of(
    objective: Objective, ticks: Ticks, due_dates: Sequence[int | None], weights: Sequence[int]
) -> Criterion:
    if objective is Objective.MAKESPAN:
        criterion = Criterion(np.zeros_like(ticks.due), np.ones_like(ticks.due), takes_maximum=True)
    elif objective is Objective.FLOW_TIME:
        criterion = Criterion(ticks.release, np.array(weights, np.int64))
    elif objective is Objective.MAX_TARDINESS:
        dated = np.array([date is not None for date in due_dates], np.int64)
        criterion = Criterion(ticks.due, dated, takes_maximum=True)
    else:
        criterion = Criterion(ticks.due, ticks.weight, objective is Objective.LATE_JOBS)
    criterion.due.flags.writeable = criterion.weight.flags.writeable = False
    return criterion


def worst_value(criterion: Criterion, horizon: int) -> float:
    """The value if every job is completed at the horizon. It may exceed 64 bits."""
    lateness = np.maximum(float(horizon) - criterion.due, 0)
    costs = criterion.weight * (np.minimum(lateness, 1) if criterion.counts_jobs else lateness)
    return float(costs.max() if criterion.takes_maximum else costs.sum())


def _objective(given: str, what: str) -> Objective:
    name = given.replace("_", "-") if isinstance(given, str) else None
    if name is None or name not in list(Objective):
        *others, last = Objective
        raise InputError(
            f"{what} is {given!r}; expected {', '.join(others)} or {last}."
            f"{did_you_mean(str(given), map(str, Objective))}"
        )
    return Objective(name)
