"""Random routes, with or without alternative machines."""

from typing import Any, NamedTuple

import numpy as np

from shoplab.instances.generators.kinds import Kind, Size
from shoplab.instances.generators.steps import makespan_bound
from shoplab.models.problem import Shop
from shoplab.models.ticks import Ints


class Routes(NamedTuple):
    """Each step's first machine and its duration there. Both tables are jobs x steps."""

    machines: Ints
    durations: Ints
    length: int  # about the least makespan, were there no rules


def random_routes(random: np.random.Generator, kind: Kind, size: Size, longest: int) -> Routes:
    shape = (size.jobs, size.steps)
    durations = random.integers(1, longest, shape, endpoint=True)
    machines = np.tile(np.arange(size.steps), (size.jobs, 1))
    if kind.in_stages:
        machines *= size.alternatives
    elif size.steps != size.machines:  # any machine but that of the step before
        strides = random.integers(1, max(size.machines, 2), shape)
        machines = (
            strides.cumsum(axis=1) + random.integers(size.machines, size=(size.jobs, 1))
        ) % size.machines
    else:
        if kind.shop is Shop.JOB_SHOP:
            machines = random.permuted(machines, axis=1)
        return Routes(machines, durations, makespan_bound(durations, machines))
    length = max(durations.sum() // size.machines, durations.sum(axis=1).max())
    return Routes(machines, durations, int(length))


def with_alternatives(
    random: np.random.Generator, routes: Routes, kind: Kind, size: Size, longest: int
) -> Any:
    """The routes as `Instance.job_shop` takes them."""
    if size.alternatives == 1:
        return np.stack([routes.machines, routes.durations], axis=2).tolist()
    first, shape = routes.machines[..., None], (size.jobs, size.steps, size.alternatives)
    if kind.in_stages:
        machines = first + np.arange(size.alternatives)
        counts = (machines < size.machines).sum(axis=2)
    else:
        # Strides that add up to less than one round keep a step's machines distinct.
        widest = (size.machines - 1) // (size.alternatives - 1)
        strides = random.integers(1, widest, shape, endpoint=True)
        strides[..., 0] = 0
        machines = (first + strides.cumsum(axis=2)) % size.machines
        counts = random.integers(1, size.alternatives, shape[:2], endpoint=True)
    factors = random.uniform(1 - kind.spread, 1 + kind.spread, shape)
    factors[..., 0] = 1
    durations = (routes.durations[..., None] * factors).round().clip(1, longest).astype(np.int64)
    return [
        [dict(zip(on[:count], times, strict=False)) for on, times, count in zip(*job, strict=True)]
        for job in zip(machines.tolist(), durations.tolist(), counts.tolist(), strict=True)
    ]
