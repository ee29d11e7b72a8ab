"""The memetic search: tabu walks from children of a population, on all workers."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from shoplab.heuristics.job_shop.makespan.engine import Engine
from shoplab.heuristics.job_shop.makespan.population import Population
from shoplab.heuristics.job_shop.makespan.shop import Order
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run

# An epoch is the life of one population. Short ones come first, as they give a prover its optimum
# early, and a run without a limit a good schedule at any time.
_FIRST_EPOCH = 20  # iterations, times the square of the number of operations
_EPOCH_GROWTH = 4
_LAST_EPOCH_WITHIN = 12  # an epoch takes all that is left, if that is under so many times its due
# For an epoch of a million iterations:
_POPULATION = 10
_WALK_LENGTH = 2500


@dataclass
class _Epoch:
    population: Population
    walk_length: int
    progress: Callable[[], float]


class Evolution:
    """Workers share the population, and never wait for each other's walks."""

    def __init__(self, run: Run, engine: Engine, size: int | None, walk_length: int | None) -> None:
        self._run, self._size, self._walk_length = run, size, walk_length
        self._engine = engine
        self._lock = threading.Lock()
        workers = range(run.workers)
        self._rngs = [np.random.default_rng([run.seed, worker]) for worker in workers]
        self._randoms = [random_state(run.seed, worker) for worker in workers]
        self._walkers = [engine.walker(random) for random in self._randoms]

    def evolve(self) -> None:
        run, due = self._run, _FIRST_EPOCH * self._engine.size**2
        while run.proceed():
            left = self._iterations_left()
            if left < _LAST_EPOCH_WITHIN * due:
                run.on_all_workers(partial(self._breed, run, self._last_epoch(left)))
            else:
                with run.phase(iterations=due) as phase:
                    phase.on_all_workers(partial(self._breed, phase, self._counted_epoch(due)))
            due *= _EPOCH_GROWTH

    def _breed(self, run: Run, epoch: _Epoch, worker: int) -> None:
        walker = self._walkers[worker]
        while run.proceed():
            makespan = walker.walk(run, self._next_start(run, epoch, worker), epoch.walk_length)
            child = walker.member(makespan)
            with self._lock:
                epoch.population.admit(child, epoch.progress())

    def _next_start(self, run: Run, epoch: _Epoch, worker: int) -> Order:
        random = self._randoms[worker]
        if (news := self._engine.recorder.news()) is not None:
            return news
        with self._lock:
            parents = epoch.population.parents(random) if epoch.population.full else None
        if parents is None:
            return self._engine.varied_start(run, self._rngs[worker])
        return self._engine.child(*parents, random)

    def _iterations_left(self) -> float:
        run = self._run
        if run.budget.max_iterations is not None:
            return run.iterations_left
        return run.remaining * run.workers * self._engine.speed

    def _counted_epoch(self, iterations: int) -> _Epoch:
        run, began = self._run, self._run.iterations
        return self._epoch(iterations, lambda: (run.iterations - began) / iterations)

    def _last_epoch(self, iterations: float) -> _Epoch:
        run, began = self._run, self._run.progress
        return self._epoch(iterations, lambda: (run.progress - began) / max(1 - began, 1e-9))

    def _epoch(self, iterations: float, progress: Callable[[], float]) -> _Epoch:
        """A longer epoch has more members, longer walks and more generations, in like measure."""
        millions = iterations / 1e6
        size = self._size or min(max(round(_POPULATION * millions**0.3), 3), 100)
        length = _WALK_LENGTH * self._engine.walk_scale * millions**0.4
        walk_length = self._walk_length or max(round(length), 200)
        return _Epoch(Population(size), walk_length, progress)
