"""One solve in progress: all that a method sees of the outside."""

import copy
import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Self

import numpy as np

from shoplab.models import timing
from shoplab.models.errors import DisagreementError
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule, Shop
from shoplab.models.result import StopReason
from shoplab.models.running.budget import Budget
from shoplab.models.running.clock import clock
from shoplab.models.running.incumbent import Incumbent, Solution
from shoplab.models.running.threads import require_workers, together
from shoplab.models.support.arguments import require_whole
from shoplab.models.support.exact_numbers import to_exact
from shoplab.models.ticks import NO_VALUE, Ints

_MANY_JOBS = 50  # from here on, numpy times a job order sooner than Python does
TICK = 0.005  # seconds between looks at the clock by a thread that waits


@dataclass
class _Shared:
    """What a run has in common with its phases."""

    lock: threading.Lock = field(default_factory=threading.Lock)
    phases: list["Run"] = field(default_factory=list)
    iterations: int = 0
    evaluations: int = 0
    cores_lent: int = 0
    threads_parked: int = 0


class Run:
    """The budget, the best schedule and the best bound, safe to use from any thread.

    Values and times of operations are in ticks. A method loops `while run.proceed()`, calls
    kernels that return every few milliseconds or that watch `stop_flag`, and reports with
    `offer`, `raise_bound` and `count`. With one worker and `max_iterations`, what it does may
    depend on `seed` and `progress`, but not on the clock.
    """

    def __init__(
        self, instance: Instance, budget: Budget, seed: int = 0, workers: int | None = None
    ) -> None:
        self.instance = instance
        self.budget = budget
        self.seed = require_whole("seed", seed, minimum=0)
        self.workers = require_workers(workers)
        self.incumbent = Incumbent(instance)
        self.details: dict[str, Any] = {}  # becomes `Result.details`
        self.stop_flag = np.zeros(1, np.int64)
        self.stopped_by: StopReason | None = None
        self._shared = _Shared()
        self._parent: Run | None = None
        self._original: Run | None = None  # the run of which this one solves a relaxation
        self._borrows = False
        self._began = self.incumbent.began
        self._deadline = self._began + (
            math.inf if budget.time_limit is None else budget.time_limit
        )
        target = to_exact(budget.target)
        self._target = -1 if target is None else math.floor(target * instance.value_scale)

    @property
    def best(self) -> Solution | None:
        """The best schedule from any source, the warm start included. It is left-shifted."""
        return self.incumbent.best

    @property
    def best_value(self) -> int:
        best = self.best
        return NO_VALUE if best is None else best.value

    @property
    def lower_bound(self) -> int:
        return self.incumbent.lower_bound

    @property
    def goal(self) -> int:
        """A value that ends the run: a kernel that reaches it should return at once."""
        return min(max(self.lower_bound, self._target), NO_VALUE - 1)

    @property
    def has_reached_target(self) -> bool:
        return self.best_value <= self._target

    def best_job_order(self) -> Ints | None:
        """The job order of `best`, in a flow shop or on one machine."""
        if (best := self.best) is None:
            return None
        return np.array(timing.job_order_under_rules(self.instance.plant, best.starts), np.int64)

    def offer(self, starts: Ints, value: int | None = None, options: Ints | None = None) -> bool:
        """Keep a left-shifted schedule if it is the best so far, and say whether it was.

        `value` is what the method takes it to cost, which is checked. `options` are those of the
        `Plant`, one per operation. A schedule that exceeds the instance's cap is not kept.
        """
        if value is not None and value >= self.best_value:
            return False
        kept = np.array(starts, np.int64)
        chosen = None if options is None else np.array(options, np.int64)
        completions = self.instance.completions(kept, chosen)
        cost = self.instance.criterion.cost(completions)
        if value not in (None, cost):
            raise DisagreementError(f"a schedule of {cost} ticks was offered as one of {value}")
        if (cap := self.instance.cap) and cap.criterion.cost(completions) > cap.limit:
            return False
        improved = self.incumbent.improve(Solution(kept, cost, chosen))
        if improved and self._original is not None:
            self._original._offer_relaxed(self.instance, kept, chosen)
        self.refresh_flags()
        return improved

    def offer_operation_order(
        self, order: Iterable[int], value: int | None = None, options: Ints | None = None
    ) -> bool:
        """Offer the left-shifted schedule of operations, each after all that it waits for."""
        chosen = self.instance.plant.default_options if options is None else options
        return self.offer(
            np.array(timing.starts_under_rules(self.instance, order, chosen)), value, options
        )

    def offer_job_order(self, order: Sequence[int] | Ints, value: int | None = None) -> bool:
        """Offer the schedule in which every machine follows this order, after its frozen work."""
        if value is not None and value >= self.best_value:
            return False
        instance = self.instance
        if instance.is_plain and instance.shop is not Shop.JOB_SHOP and len(order) >= _MANY_JOBS:
            return self.offer(timing.starts_of_job_order(instance.ticks, np.asarray(order)), value)
        return self.offer_operation_order(
            timing.operations_in_job_order(instance.plant, order), value
        )

    def _offer_relaxed(self, relaxed: Instance, starts: Ints, options: Ints | None) -> None:
        dropped = self.instance.rules - relaxed.rules
        if dropped <= {Rule.THEN}:
            self.offer(starts, options=options)
        elif dropped.isdisjoint({Rule.PRECEDENCES, Rule.FROZEN}):  # which rule out some orders
            self.offer_operation_order(
                relaxed.plant.order_by_start(starts).tolist(), options=options
            )

    def raise_bound(self, bound: int) -> None:
        """Record a proof that no schedule is better than `bound`."""
        self.incumbent.raise_bound(int(bound))
        if self._original is not None:
            self._original.raise_bound(bound)
        self.refresh_flags()

    def count(self, iterations: int = 0, evaluations: int = 0) -> None:
        with self._shared.lock:
            self._shared.iterations += int(iterations)
            self._shared.evaluations += int(evaluations)

    @property
    def iterations(self) -> int:
        return self._shared.iterations

    @property
    def evaluations(self) -> int:
        return self._shared.evaluations

    @property
    def iterations_left(self) -> int:
        limit = self.budget.max_iterations
        return NO_VALUE if limit is None else min(max(limit - self.iterations, 0), NO_VALUE)

    @property
    def elapsed(self) -> float:
        return clock.now() - self._began

    @property
    def remaining(self) -> float:
        """Seconds left; infinite without a time limit."""
        return max(self._deadline - clock.now(), 0.0)

    @property
    def stalled_for(self) -> float:
        """Seconds since the best schedule last improved."""
        return clock.now() - self.incumbent.improved_at

    @property
    def progress(self) -> float:
        """The share of the budget spent. Iterations, where limited, decide: that is repeatable."""
        if self.budget.max_iterations is not None:
            return min(self.iterations / max(self.budget.max_iterations, 1), 1.0)
        return min(self.elapsed / max(self._deadline - self._began, TICK), 1.0)

    def reserve(self, seconds: float) -> None:
        """End this much earlier, to leave time for what follows the search."""
        self._deadline -= seconds

    def stop(self, reason: StopReason) -> None:
        self.stopped_by = self.stopped_by or reason
        self.stop_flag[0] = 1

    def stopped(self) -> bool:
        """Whether the work is over. Once it is, `stop_flag[0]` is 1."""
        if self.stopped_by is None and (reason := self._reason_to_stop()):
            self.stop(reason)
        return self.stopped_by is not None

    def proceed(self) -> bool:
        """Whether to go on. A search thread waits in here while its core is lent to a phase."""
        if not self._borrows and self._shared.cores_lent:
            self._park()
        return not self.stopped()

    def wait(self, seconds: float) -> bool:
        """Leave the cores to others for a while; then say whether to go on."""
        until = clock.now() + seconds
        while not self.stopped() and clock.now() < until:
            time.sleep(TICK)
        return not self.stopped()

    def refresh_flags(self) -> None:
        """Set the stop flags of the run and its phases, where their time has come."""
        for run in (self, *self._shared.phases):
            run.stopped()

    @contextmanager
    def phase(
        self, seconds: float = math.inf, *, iterations: int | None = None, borrow: int = 0
    ) -> Iterator[Self]:
        """A part of this run with an earlier end, which shares its schedule and bound.

        With `borrow`, the phase gets that many workers, and as many search threads pause.
        """
        phase = copy.copy(self)
        phase._parent, phase._began = self, clock.now()
        phase._deadline = min(self._deadline, phase._began + seconds)
        phase.stop_flag, phase.stopped_by = np.zeros(1, np.int64), None
        if iterations is not None:
            limit = self.iterations + min(iterations, self.iterations_left)
            phase.budget = replace(self.budget, max_iterations=limit)
        if borrow:
            phase.workers, phase._borrows = borrow, True
        with self._shared.lock:
            self._shared.phases.append(phase)
            self._shared.cores_lent += borrow
        try:
            phase.stopped()
            yield phase
        finally:
            phase.stop("finished")
            with self._shared.lock:
                self._shared.phases.remove(phase)
                self._shared.cores_lent -= borrow

    @contextmanager
    def relaxation(self, *rules: Rule, seconds: float = math.inf) -> Iterator[Self]:
        """A phase that solves the instance without these rules, from the best schedule so far.

        Its bounds count for this run, and its schedules are timed again and offered to it.
        """
        with self.phase(seconds) as phase:
            phase.instance = self.instance.without(*rules)
            phase.incumbent, phase._original, phase._target = Incumbent(phase.instance), None, -1
            if best := self.best:
                order = self.instance.plant.order_by_start(best.starts).tolist()
                phase.offer_operation_order(order, options=best.options)
            phase._original = self
            yield phase

    def on_all_workers(self, work: Callable[[int], object]) -> None:
        """Call `work(worker)` on a thread for each worker, and wait for them all."""
        self.together(*(partial(work, worker) for worker in range(self.workers)))

    def together(self, *tasks: Callable[[], object]) -> None:
        """Run the tasks at once and wait for them all. An error in one stops the others."""
        together(tasks, on_error=lambda: self.stop("finished"))

    def _reason_to_stop(self) -> StopReason | None:
        if self._parent is not None and self._parent.stopped():
            return self._parent.stopped_by
        if self.best_value <= self.goal:
            return "optimal" if self.best_value <= self.lower_bound else "target"
        if clock.now() >= self._deadline:
            return "time_limit"
        return None if self.iterations_left else "max_iterations"

    def _park(self) -> None:
        shared = self._shared
        with shared.lock:
            if shared.threads_parked >= shared.cores_lent:
                return
            shared.threads_parked += 1
        while True:
            time.sleep(TICK)
            with shared.lock:
                if shared.threads_parked > shared.cores_lent or self.stopped():
                    shared.threads_parked -= 1
                    return
