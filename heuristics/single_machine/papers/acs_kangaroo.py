"""The ant colony system with Kangaroos."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from shoplab.heuristics.single_machine.papers.acs import Acs
from shoplab.heuristics.single_machine.papers.colony import Colony
from shoplab.heuristics.single_machine.papers.kangaroo import (
    ATTEMPTS,
    STRICT,
    begin_walk,
    hop,
    new_walk,
)
from shoplab.models.kernels.random import random_state
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run

_STEPS_PER_CALL = 2**16


@dataclass(frozen=True, kw_only=True)
class AcsKangaroo(Acs):
    """A kangaroo improves each ant's order before the pheromone is reinforced.

    Serbencu, Minzu, Cernega and Serbencu, "A Hybrid Metaheuristic for Solving Single Machine
    Scheduling Problem" (2009), section 3. The kangaroos run in parallel. Each has its own random
    numbers, so the number of workers does not change the result.
    """

    steps: int = parameter(5000, "M: the steps of each kangaroo in an iteration", low=1)
    attempts: int | None = parameter(None, ATTEMPTS, low=1)
    strict: bool = parameter(True, STRICT)

    def improver(self, run: Run, colony: Colony) -> Callable[[int], int]:
        workers = min(run.workers, len(colony.orders))
        walks = [new_walk(colony.shop, self.attempts, self.strict) for _ in range(workers)]
        histories = np.empty((workers, min(self.steps, _STEPS_PER_CALL)), np.int64)
        streams = [random_state(run.seed, 1 + ant) for ant in range(len(colony.orders))]
        taken = np.zeros(len(colony.orders), np.int64)

        def improve_share(worker: int, ants: int) -> None:
            walk = walks[worker]
            for ant in range(worker, ants, workers):
                begin_walk(walk, colony.orders[ant])
                for first in range(0, self.steps, _STEPS_PER_CALL):
                    history = histories[worker, : self.steps - first]
                    steps, _ = hop(walk, streams[ant], run.goal, run.stop_flag, history)
                    taken[ant] += steps
                    if steps < len(history):
                        break
                colony.orders[ant], colony.values[ant] = walk.best_order, walk.best_value[0]

        def improve(ants: int) -> int:
            taken[:] = 0
            run.together(*(partial(improve_share, worker, ants) for worker in range(workers)))
            return int(taken.sum())

        return improve
