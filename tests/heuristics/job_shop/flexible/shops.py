"""Seeded flexible shops, and a way to run a search on them."""

import numpy as np

import shoplab as sl
from shoplab.heuristics.job_shop.flexible.shop import Translation
from tests.support import naive_job_shop as naive


def random_instance(seed, jobs=6, machines=4, unit=1, **keywords):
    """With ragged routes, one to three options per step, many ties, and release dates."""
    rng = np.random.default_rng(seed)

    def step():
        options = rng.permutation(machines)[: rng.integers(1, 4)].tolist()
        return {machine: int(rng.integers(1, 9)) * unit for machine in options}

    routes = [[step() for _ in range(rng.integers(1, 7))] for _ in range(jobs)]
    release = rng.integers(0, 9, jobs) * unit * (seed % 2)
    return sl.Instance.job_shop(routes, release=release.tolist(), **keywords)


def shop_of(instance):
    return Translation(instance).shop


def random_schedule(shop, seed):
    first = shop.option_first
    options = np.random.default_rng(seed).integers(first[:-1], first[1:]).astype(np.uint32)
    return options[naive.random_order(shop, seed)]


def makespan_of(shop, schedule):
    return naive.makespan_of(shop.assigned(np.sort(schedule)), shop.operation[schedule])


def solve(instance, method, iterations, workers=1, **options):
    return sl.solve(instance, method, None, workers=workers, max_iterations=iterations, **options)
