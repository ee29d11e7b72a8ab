"""What time on each machine is worth, from a fractional assignment that evens out the loads.

The prices approximate the duals of the linear program that minimises the highest load. An
operation is shared among its options in proportion to (price x duration) ^ -sharpness, and the
price of a machine falls for as long as its load is below that of the dear ones. This is Sinkhorn's
scaling: unlike an exact solution, it keeps some price on a machine that is nearly a bottleneck.
"""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.flexible.shop import FlexibleShop
from shoplab.heuristics.job_shop.makespan.graph import Nodes
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats

_SHARPNESS = 30  # higher is nearer to the linear program, and needs more rounds
_ROUNDS = 200
_LOWEST_PRICE = 0.2  # work on an idle machine still lengthens its job


class Prices(NamedTuple):
    work: Floats  # (options,) the duration times the machine's price, which is at most 1
    share: Floats  # (options,) those of an operation add up to 1

    def draw(self, shop: FlexibleShop, rng: np.random.Generator) -> Nodes:
        """An option for each operation, with its share as the probability."""
        drawn = np.searchsorted(np.cumsum(self.share), np.arange(shop.size) + rng.random(shop.size))
        return drawn.clip(shop.option_first[:-1], shop.option_first[1:] - 1).astype(np.uint32)


def prices_of(shop: FlexibleShop, run: Run) -> Prices:
    first, operation = shop.option_first[:-1].astype(np.intp), shop.operation.astype(np.intp)
    machine, duration = shop.machine.astype(np.intp) - shop.n_jobs, shop.duration.astype(float)
    appeal = (np.minimum.reduceat(duration, first)[operation] / duration) ** _SHARPNESS
    price = np.ones(machine.max() + 1)
    for _ in range(_ROUNDS):
        share = appeal * (price**-_SHARPNESS)[machine]
        share /= np.add.reduceat(share, first)[operation]
        load = np.bincount(machine, share * duration)
        price *= np.maximum(load / load.max(), 0.1) ** (1 / _SHARPNESS)
        price = np.maximum(price / price.max(), _LOWEST_PRICE)
        if run.stopped():
            break
    return Prices(price[machine] * duration, share)
