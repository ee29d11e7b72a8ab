"""The assignment LP's bound on a makespan or a maximum tardiness, at any size.

The value is at least any weighted mean, over the machines, of earliest head + load + shortest tail.
That mean is least when each operation takes the machine on which its weighted work is least. The
weights then rise where the loads are high (multiplicative weights).
"""

import math

import numpy as np

from shoplab.baselines.plant.free_work import NEVER, FreeWork
from shoplab.baselines.rounding import ROUNDING
from shoplab.models.running.run import Run

_ROUNDS = 150
_FIRST_STEP, _LAST_STEP = 0.5, 0.005  # the most by which a round changes the logarithm of a weight


def raise_assignment_bound(run: Run, work: FreeWork) -> None:
    plant, deliveries = work.plant, work.deliveries(run.instance.criterion)
    counts = work.is_free & (work.least_duration > 0) & (deliveries > -NEVER // 2)
    if not len(options := np.flatnonzero(counts[work.operation])):
        return
    operation, setup = work.operation[options], work.least_setup[options]
    machines, machine = np.unique(plant.option_machine[options], return_inverse=True)
    _, firsts, owner = np.unique(operation, True, True)
    amount = (plant.option_duration[options] + setup).astype(float)
    head, tail = np.full((2, len(machines)), NEVER)
    np.minimum.at(head, machine, work.earliest.starts[operation] - setup)
    np.minimum.at(tail, machine, deliveries[operation])
    weights = np.full(len(machines), 1 / len(machines))
    for step in np.geomspace(_FIRST_STEP, _LAST_STEP, _ROUNDS):
        if run.stopped():
            return
        price = weights[machine] * amount
        least = np.minimum.reduceat(price, firsts)
        error = ROUNDING * (least.sum() + weights @ np.abs(head + tail))
        run.raise_bound(math.ceil(least.sum() + weights @ (head + tail) - error))
        is_best = price == least[owner]
        shares = is_best / np.add.reduceat(is_best, firsts, dtype=float)[owner]
        ends = head + tail + np.bincount(machine, amount * shares)
        excess = ends - weights @ ends
        weights *= np.exp(step * excess / max(np.abs(excess).max(), 1))
        weights /= weights.sum()
