"""The plain tabu search: long walks, each from near the best schedule so far."""

import numpy as np

from shoplab.heuristics.job_shop.makespan.crossover import blend
from shoplab.heuristics.job_shop.makespan.graph import new_graph
from shoplab.heuristics.job_shop.makespan.recorder import Recorder
from shoplab.heuristics.job_shop.makespan.starts import Starts
from shoplab.heuristics.job_shop.makespan.walker import Walker
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run

_WALK_LENGTH = 30_000
_MOST_DISTURBANCE = 0.5  # the weight of a fresh schedule in the start of a walk


def walk_and_restart(run: Run, walk_length: int | None, tenure: int) -> None:
    recorder = Recorder(run)
    starts = Starts(recorder)

    def work(worker: int) -> None:
        rng, random = np.random.default_rng([run.seed, worker]), random_state(run.seed, worker)
        walker = Walker(new_graph(recorder.shop), random, tenure, recorder.offer)
        order = starts.best(run, rng)
        while run.proceed():
            record = run.best_value
            gained = walker.walk(run, order, walk_length or _WALK_LENGTH) < record
            order = recorder.best_order()
            if not gained and run.proceed():
                fresh = np.argsort(starts.varied(run, rng))
                order = blend(fresh, np.argsort(order), rng.uniform(0, _MOST_DISTURBANCE))

    run.on_all_workers(work)
