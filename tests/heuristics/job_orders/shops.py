"""Naive timing of job orders, tick by tick."""

from tests.support.real_shops import real_shop

SHOPS = ["flow_shop", "single_machine"]


def completions(shop, order):
    """Of all jobs, after the frozen ones and then those of the order."""
    state = shop.first_state()
    for job in order:
        for machine in range(shop.n_machines):
            state, _ = shop.place(state, job, machine)
    return state[1]


def ordered_shop(seed, jobs=None, rules=None, objective=None):
    return real_shop(seed, SHOPS[seed % 2], rules, objective, jobs)
