"""The schedules from which searches set out."""

from itertools import islice

import numpy as np

from shoplab.heuristics.job_shop.makespan.dispatcher import forward_backward
from shoplab.heuristics.job_shop.makespan.recorder import PlainRecorder
from shoplab.heuristics.job_shop.makespan.shop import Order, Shop, order_by
from shoplab.heuristics.job_shop.makespan.stages import staged_job_order, stages_of
from shoplab.models.kernels.random import drawn_state
from shoplab.models.running.run import Run
from shoplab.models.ticks import NO_VALUE, Ints

_PASSES = 30  # more seldom gain, and delay the first walk
NOISE = 0.5  # on the work that remains, as a share of the mean work of a job


def most_work_remaining(shop: Shop, rng: np.random.Generator, noise: float) -> Ints:
    """Priorities for the dispatcher, each job's shifted at random."""
    spread = noise * shop.duration.sum() / shop.n_jobs
    return rng.normal(0, spread, shop.n_jobs).astype(np.int64)[shop.job] - shop.work_after


class Starts:
    """A dispatched start that is the best schedule so far goes to the recorder at once."""

    def __init__(self, recorder: PlainRecorder) -> None:
        self._recorder, self._shop = recorder, recorder.shop
        self._stages = stages_of(recorder.shop)

    def varied(self, run: Run, rng: np.random.Generator) -> Order:
        """A fair schedule, and another at each call."""
        return self._dispatched(run, self._priority(rng, NOISE))

    def best(self, run: Run, rng: np.random.Generator) -> Order:
        """The run's best schedule, once dispatching without noise has had its try."""
        self._dispatched(run, self._priority(rng, 0))
        return self._recorder.best_order()

    def evenly_paced(self) -> Order:
        """All jobs advance at one pace, in shares of their work. It suits a shop of long jobs."""
        shop = self._shop
        work = np.bincount(shop.job, shop.duration)[shop.job]
        return order_by(-(shop.work_after + shop.duration / 2) / work)

    def _priority(self, rng: np.random.Generator, noise: float) -> Ints:
        shop = self._shop
        if self._stages is not None:
            jobs = staged_job_order(self._stages, drawn_state(rng))
            return np.argsort(jobs)[shop.job]
        return most_work_remaining(shop, rng, noise)

    def _dispatched(self, run: Run, priority: Ints) -> Order:
        lowest = NO_VALUE
        for ends in islice(forward_backward(self._shop, priority), _PASSES):
            if (makespan := int(ends.max())) < lowest:
                best, lowest = order_by(ends), makespan
                self._recorder.offer(best, lowest)
            if lowest <= run.goal or not run.proceed():
                break
        return best
