"""Seeded random instances of the three shops."""

from dataclasses import replace

import numpy as np

from shoplab.instances.generator_steps import makespan_bound, random_due_dates, random_source
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_TICKS
from shoplab.models.problem import Objective, Shop
from shoplab.models.support.arguments import require_whole

_DEFAULT_MACHINES = 4
_HEAVIEST = 10


def generate(
    shop: str,
    jobs: int = 6,
    machines: int | None = None,
    *,
    seed: int = 0,
    objective: str | None = None,
    max_duration: int = 99,
    tau: float = 0.4,
    due_range: float = 0.6,
    weighted: bool = True,
    release: bool = False,
) -> Instance:
    """A random job shop, flow shop or single machine; the same arguments give the same one.

    Durations are uniform from 1 to `max_duration`, and a job shop's routes are random orders of
    all machines (4 by default). The objective defaults to makespan, and to tardiness on one
    machine. For tardiness, due dates are uniform within P x (1 - tau +- due_range / 2), where P
    is a bound on the makespan, and weights are from 1 to 10 if `weighted`. With `release`, jobs
    are released between 0 and P / 2, and their due dates move by as much.
    """
    kind = read_shop(shop)
    single = kind is Shop.SINGLE_MACHINE
    if machines is None:
        machines = 1 if single else _DEFAULT_MACHINES
    random = random_source(jobs, machines, seed)
    if single and machines != 1:
        raise InputError(f"machines is {machines}, but a single machine shop has 1")
    if require_whole("max_duration", max_duration, 1) * jobs * machines > MAX_TICKS:
        raise InputError(f"max_duration is {max_duration}: too large to compute exactly")

    durations = random.integers(1, max_duration, (jobs, machines), endpoint=True)
    routes = np.tile(np.arange(machines), (jobs, 1))
    if kind is Shop.JOB_SHOP:
        routes = random.permuted(routes, axis=1)
    bound = makespan_bound(durations, routes)
    # Everything is drawn every time, so that one option does not change the other data.
    releases = random.integers(0, bound // 2, jobs, endpoint=True) * bool(release)
    weights = random.integers(1, _HEAVIEST, jobs, endpoint=True)
    due = releases + np.maximum(random_due_dates(random, jobs, bound, tau, due_range), 0)

    objective = objective or (Objective.TARDINESS if single else Objective.MAKESPAN)
    dated = objective == Objective.TARDINESS
    instance = Instance.job_shop(
        np.stack([routes, durations], axis=2).tolist(),
        due=due if dated else None,
        weights=weights if dated and weighted else None,
        release=releases,
        objective=objective,
        name=f"{kind.replace('_', '-')}-{jobs}x{machines}-{seed}",
    )
    return replace(instance, shop=kind)


def read_shop(name: str) -> Shop:
    try:
        return Shop(str(name).lower().replace("-", "_").replace(" ", "_"))
    except ValueError:
        expected = ", ".join(shop.replace("_", "-") for shop in Shop)
        raise InputError(f"the shop is {name!r}; expected one of {expected}") from None
