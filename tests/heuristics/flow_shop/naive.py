"""Flow shops with every awkward feature, and their costs in plain Python."""

from itertools import permutations

import numpy as np

import shoplab as sl


def awkward_shop(seed, jobs, machines, objective="tardiness", unit=1):
    """Skipped machines, release dates and weights come and go with the seed's lowest bits."""
    rng = np.random.default_rng(seed)
    durations = rng.integers(1, 30, (jobs, machines))
    if seed & 1:
        durations *= rng.random(durations.shape) > 0.3
    release = rng.integers(0, 8 * jobs, jobs) * (seed >> 1 & 1)
    due = [
        None if rng.random() < 0.1 else int(date) * unit
        for date in rng.integers(-10, 15 * (jobs + machines), jobs)
    ]
    weights = rng.integers(0, 9, jobs) if seed & 4 else None
    return sl.Instance.flow_shop(
        durations * unit, due=due, weights=weights, release=release * unit, objective=objective
    )


def timed(instance, order):
    """When each machine is free after these jobs, and when each job ends."""
    free, ends = [0] * instance.n_machines, {}
    for job in order:
        ready = instance.release[job]
        for machine, duration in instance.routes[job]:
            if duration:
                free[machine] = ready = max(ready, free[machine]) + duration
        ends[job] = ready
    return free, ends


def cost(instance, order):
    ends = timed(instance, order)[1]
    if instance.objective == "makespan":
        return max(ends.values(), default=0)
    return sum(
        instance.weights[job] * max(end - instance.due[job], 0)
        for job, end in ends.items()
        if instance.due[job] is not None
    )


def least_cost(instance, beginning=()):
    rest = set(range(instance.n_jobs)) - set(beginning)
    return min(cost(instance, (*beginning, *order)) for order in permutations(rest))


def inserted(order, position, job):
    return [*order[:position], job, *order[position:]]


def swapped(order, one, other):
    result = list(order)
    result[one], result[other] = order[other], order[one]
    return result
