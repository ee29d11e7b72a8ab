"""The random flow shops of the two tabu search papers."""

from collections.abc import Callable

import numpy as np

from shoplab.instances.generators.steps import makespan_bound, random_due_dates, random_source
from shoplab.models.data_measures import COOPERATIVE_ABOVE, cooperation, variation
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.support.arguments import require_amount
from shoplab.models.ticks import Ints

_MEAN_DURATION = 50
_NEAR = 0.2
_BISECTIONS = 40
_TOLERANCE = 0.02


def classed_flow_shop(
    jobs: int = 50,
    machines: int = 5,
    *,
    f_coop: float = 0.6,
    f_div: float = 0.2,
    seed: int = 0,
    near_equal: bool | None = None,
) -> Instance:
    """A flow shop with due dates whose `data_measures` are within 0.02 of the given ones.

    The defaults are cooperative-homogeneous; f_coop=0.35, f_div=0.6 is repulsive-heterogeneous.
    Tian, Sannomiya and Xu (2000) adjust random data to 0.25 < f_coop < 0.75 and 0.1 < f_div < 0.8,
    and do not say how. In this reading, durations are log-uniform around a mean of 50. With
    `near_equal`, which is the default for repulsive data as in the paper's section 4, due dates lie
    within 20% of their mean; otherwise a job is due a uniform slack after its work. The spread of
    the durations and the level of the due dates are found by bisection.
    """
    random = random_source(jobs, machines, seed)
    require_amount("f_coop", f_coop, most=1)
    require_amount("f_div", f_div, most=2)
    levels, slacks = random.random((jobs, machines)), random.random(jobs)

    def durations_at(spread: float) -> Ints:
        sizes = np.exp(spread * levels)
        return np.maximum(np.rint(_MEAN_DURATION * sizes / sizes.mean()), 1).astype(np.int64)

    durations = _fitted("f_div", f_div, durations_at, variation, widest=32)
    work = durations.sum(axis=1)
    if near_equal is None:
        near_equal = f_coop <= COOPERATIVE_ABOVE

    def due_dates_at(level: float) -> Ints:
        dates = (
            level * (1 + _NEAR * (2 * slacks - 1)) if near_equal else work + np.rint(level * slacks)
        )
        return np.maximum(np.rint(dates), 1).astype(np.int64)

    due = _fitted(
        "f_coop",
        f_coop,
        due_dates_at,
        lambda due: cooperation(due, work),
        widest=1000 * float(work.mean()),
    )
    name = f"classed-{jobs}x{machines}-{f_coop:g}-{f_div:g}-{seed}"
    return Instance.flow_shop(durations, due=due, name=name)


def three_stage_flow_shop(
    jobs: int = 200,
    machines: int = 3,
    *,
    tau: float = 0.4,
    due_range: float = 1.2,
    release: bool = False,
    seed: int = 0,
) -> Instance:
    """A flow shop of Xu, Tian and Sannomiya's "Three-Stage Tabu Search", section 6.1.

    Durations are uniform from 1 to 100, and due dates within ML x (1 - tau +- due_range / 2).
    The paper's cases 1 to 4 have (tau, due_range) = (0.2, 0.6), (0.2, 1.2), (0.4, 0.6) and
    (0.4, 1.2). With `release`, a job is released between 0 and its due date less its work.
    """
    random = random_source(jobs, machines, seed)
    durations = random.integers(1, 100, (jobs, machines), endpoint=True)
    bound = makespan_bound(durations)
    due = random_due_dates(random, jobs, bound, tau, due_range)
    slack = np.maximum(due - durations.sum(axis=1), 0)
    releases = random.integers(0, slack, endpoint=True) if release else None
    name = f"three-stage-{jobs}x{machines}-{tau:g}-{due_range:g}{'-r' if release else ''}-{seed}"
    return Instance.flow_shop(durations, due=due, release=releases, name=name)


def _fitted(
    name: str,
    wanted: float,
    data_at: Callable[[float], Ints],
    measure: Callable[[Ints], float],
    widest: float,
) -> Ints:
    """The data at the spread for which the measure, which grows with the spread, is as wanted."""
    narrow, wide = 0.0, widest
    for _ in range(_BISECTIONS):
        middle = (narrow + wide) / 2
        narrow, wide = (middle, wide) if measure(data_at(middle)) < wanted else (narrow, middle)
    data = data_at(wide)
    if abs(measure(data) - wanted) > _TOLERANCE:
        raise InputError(
            f"{name} is {wanted}, but these jobs come no nearer than {measure(data):.2f}; "
            "ask for a value nearer to that, or for more jobs"
        )
    return data
