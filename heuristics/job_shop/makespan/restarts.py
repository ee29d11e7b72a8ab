"""The plain tabu search: long walks, each from near the best schedule so far."""

import numpy as np

from shoplab.heuristics.job_shop.makespan.engine import Engine
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run

_WALK_LENGTH = 30_000  # longer walks gain little more; shorter ones seldom recover from a restart
_MOST_DISTURBANCE = 0.5  # the weight of a fresh schedule in the start of a walk


def walk_and_restart(run: Run, engine: Engine, walk_length: int | None) -> None:
    def work(worker: int) -> None:
        rng = np.random.default_rng([run.seed, worker])
        walker = engine.walker(random_state(run.seed, worker))
        order = engine.best_start(run, rng)
        while run.proceed():
            record = run.best_value
            gained = walker.walk(run, order, walk_length or _WALK_LENGTH) < record
            order = engine.recorder.best_order()
            if not gained and run.proceed():
                fresh = engine.varied_start(run, rng)
                order = engine.between(fresh, order, rng.uniform(0, _MOST_DISTURBANCE), rng)

    run.on_all_workers(work)
