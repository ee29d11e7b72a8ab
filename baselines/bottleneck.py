"""A bound on tardiness from the queue at one machine of a shop, or at one set of them, at any size.

Without the other machines, a job is released at its head and is due its tail before its due date.
That is a one-machine problem, and its fluid bound holds even if a job's visits count as one. A set
of machines counts as one faster machine, whose clock is their total open time.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

import numpy as np

from shoplab.baselines.plant.free_work import FreeWork
from shoplab.baselines.plant.queue_bounds import Visits, route_bound, visits_of
from shoplab.baselines.plant.queues import Queue, queues_of
from shoplab.baselines.single_machine.fluid import raise_fluid_bound
from shoplab.baselines.single_machine.jobs import Jobs
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.running.run import Run

_QUEUES = 3


def raise_bottleneck_bound(run: Run, seconds: float) -> None:
    """Try the busiest machines in turn. A run that counts iterations is not cut by the clock."""
    with run.phase(seconds if run.budget.max_iterations is None else math.inf) as phase:
        _try_queues(phase)


def _try_queues(run: Run) -> None:
    work, best = FreeWork(run.instance), run.best
    assert best is not None
    for queue in islice(queues_of(work), _QUEUES):
        if not run.proceed():
            return
        if len((visits := visits_of(work, queue)).jobs):
            order = np.argsort(best.starts[visits.last])
            for jobs, speed in _on_one_machine(queue, visits):
                proof = Proof(run, jobs.only(order), elsewhere=route_bound(work), speed=speed)
                if proof.proceed():
                    raise_fluid_bound(proof)


def _on_one_machine(queue: Queue, visits: Visits) -> Iterator[tuple[Jobs, Fraction]]:
    """Jobs, and how many of their ticks pass in a real one at most."""
    capacity = queue.capacity
    # Setups help only if they outweigh those that may have been done beforehand.
    with_setups = (visits.work - visits.duration).sum() > 2 * queue.spared
    amounts, spared = (visits.work, queue.spared) if with_setups else (visits.duration, 0)
    release, (rate, lead) = capacity.between(0, visits.head), capacity.long_run_rate()
    if rate < capacity.machines:  # closed time counts as lateness too, which this line sees
        dates = np.minimum(visits.due, capacity.horizon).tolist()
        due = np.array([math.ceil(rate * date + lead) for date in dates], np.int64)
        yield Jobs(amounts, release, due + spared, visits.weight), rate
    due = capacity.between(0, visits.due)
    yield Jobs(amounts, release, due + spared, visits.weight), Fraction(capacity.machines)
