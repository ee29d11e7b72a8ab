"""Hands job orders to the run, timed by a kernel: in Python that would outlast an iteration."""

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.models.kernels.compiling import kernel
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints


def offer_order(run: Run, shop: FlowShop, order: Ints, value: int | None = None) -> None:
    """`value` is what a search takes the order to cost; the run checks it."""
    if value is None or value < run.best_value:
        run.offer(starts_of(shop, order).ravel(), value)


def starts_of(shop: FlowShop, order: Ints) -> Ints:
    """(jobs, machines) by job, not by position."""
    starts = np.zeros_like(shop.duration)
    _fill_starts(shop, order, np.zeros(starts.shape[1], np.int64), starts)
    return starts


@kernel
def _fill_starts(shop: FlowShop, order: Ints, front: Ints, starts: Ints) -> None:
    for job in order:
        ready = shop.release[job]
        for machine in range(len(front)):
            duration = shop.duration[job, machine]
            starts[job, machine] = max(ready, front[machine]) if duration else ready
            ready = starts[job, machine] + duration
            if duration:
                front[machine] = ready
