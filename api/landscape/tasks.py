"""Runs independent tasks on threads, under a time limit and with an ear for Ctrl-C."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from itertools import count
from typing import NamedTuple, Self, TypedDict, TypeVar

import numpy as np

from shoplab.models.errors import InputError
from shoplab.models.kernels.random import RandomState, random_state
from shoplab.models.running.clock import clock
from shoplab.models.running.run import TICK
from shoplab.models.running.threads import THREAD_NAME, require_workers
from shoplab.models.support.arguments import require_time_limit, require_whole
from shoplab.models.ticks import Ints

Outcome = TypeVar("Outcome")


class TooLittleTimeError(InputError):
    """Not one task ended within the time limit."""


class Effort(TypedDict, total=False):
    """The keywords of every function that samples: `seed` (0), `time_limit` in seconds (none) and
    `workers` (all cores). At the time limit it goes on with the samples that are complete."""

    seed: int
    time_limit: float | None
    workers: int | None


class Task(NamedTuple):
    """Its random numbers depend on the seed and its number, never on the thread that takes it."""

    number: int
    random: RandomState  # for kernels
    rng: np.random.Generator
    stop_flag: Ints


@dataclass(frozen=True, kw_only=True)
class Crew:
    seed: int = 0
    time_limit: float | None = None
    workers: int | None = None

    def __post_init__(self) -> None:
        require_whole("seed", self.seed, minimum=0)
        require_time_limit(self.time_limit)
        require_workers(self.workers)

    def gather(
        self, work: Callable[[Task], Outcome | None], tasks: int, what: str
    ) -> list[Outcome]:
        """The outcomes of the tasks that end in time, in order. `what` names one, for the error."""
        stop_flag, numbers, deadline = np.zeros(1, np.int64), count(), self._deadline()
        outcomes: dict[int, Outcome | None] = {}

        def serve() -> None:
            while not stop_flag[0] and (number := next(numbers)) < tasks:
                outcome = work(new_task(self.seed, number, stop_flag, what))
                if not stop_flag[0]:
                    outcomes[number] = outcome

        threads = min(require_workers(self.workers), tasks)
        with ThreadPoolExecutor(threads, THREAD_NAME) as pool:
            try:
                servers = [pool.submit(serve) for _ in range(threads)]
                while wait(servers, TICK).not_done and clock.now() < deadline:
                    for server in filter(lambda server: server.done(), servers):
                        server.result()
            finally:
                stop_flag[0] = 1
        for server in servers:
            server.result()
        return self._complete([outcomes[number] for number in sorted(outcomes)], what)

    def gather_in_turn(
        self, work: Callable[[Task], Outcome | None], tasks: int, what: str
    ) -> list[Outcome]:
        """`gather` on the calling thread. A task that ends late counts, unless it gives None."""
        stop_flag, deadline, ended = np.zeros(1, np.int64), self._deadline(), threading.Event()
        outcomes: list[Outcome | None] = []

        def keep_time() -> None:
            while not ended.wait(TICK):
                stop_flag[0] = clock.now() >= deadline

        threading.Thread(target=keep_time, daemon=True).start()
        try:
            while len(outcomes) < tasks and not (outcomes and stop_flag[0]):
                outcomes.append(work(new_task(self.seed, len(outcomes), stop_flag, what)))
        finally:
            ended.set()
        return self._complete(outcomes, what)

    def share(self, share: float, began: float) -> Self:
        """With the time that is left until this share of the limit, counted from `began`."""
        if self.time_limit is None:
            return self
        return replace(self, time_limit=max(began + share * self.time_limit - clock.now(), 0))

    def _deadline(self) -> float:
        return clock.now() + (math.inf if self.time_limit is None else self.time_limit)

    def _complete(self, outcomes: list[Outcome | None], what: str) -> list[Outcome]:
        if complete := [outcome for outcome in outcomes if outcome is not None]:
            return complete
        limit = "the limit" if outcomes or self.time_limit is None else f"{self.time_limit:.3g} s"
        raise TooLittleTimeError(f"{limit} is too little time for {what}")


def lone_task(seed: int = 0, purpose: str = "") -> Task:
    """A task that nothing stops."""
    return new_task(seed, 0, np.zeros(1, np.int64), purpose)


def new_task(seed: int, number: int, stop_flag: Ints, purpose: str) -> Task:
    """The purpose enters the seed, so that samples of different kinds are independent."""
    rng = np.random.default_rng([seed, number, *purpose.encode()])
    return Task(number, random_state(int(rng.integers(2**63))), rng, stop_flag)
