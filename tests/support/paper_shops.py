"""Small instances in whole numbers, and what a result recorded by iteration."""

import numpy as np

import shoplab as sl


def awkward_flow_shop(seed, jobs=9, machines=3, unit=1, objective="tardiness"):
    """With release dates, zero durations and weights, and negative and missing due dates."""
    random = np.random.default_rng(seed)
    durations = random.integers(1, 12, (jobs, machines)) * (random.random((jobs, machines)) > 0.15)
    due = [int(date) * unit for date in random.integers(-5, 7 * jobs, jobs)]
    return sl.Instance.flow_shop(
        durations * unit,
        due=[None, *due[1:]],
        weights=random.integers(0, 5, jobs),
        release=random.integers(0, 3 * jobs, jobs) * (seed % 2) * unit,
        objective=objective,
    )


def late_single_machine(seed, jobs=12):
    random = np.random.default_rng(seed)
    return sl.Instance.single_machine(
        random.integers(0, 30, jobs),
        due=random.integers(1, 9 * jobs, jobs),
        weights=random.integers(1, 9, jobs),
        release=random.integers(0, 5 * jobs, jobs) * (seed % 2),
    )


def solve(instance, method, seed=0, workers=1, **limits):
    return sl.solve(instance, method, None, seed, workers, **limits)


def assert_follows(result, values):
    """The result had these values by iteration, up to their end or to a proof of optimality."""
    points = dict(map(tuple, result.details["convergence"]))
    ours = [points[0]]
    for iteration in range(1, result.iterations + 1):
        ours.append(points.get(iteration, ours[-1]))
    assert ours[1:] == (values[: result.iterations] if result.status == "optimal" else values)
