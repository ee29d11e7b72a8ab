"""Any method as a source of schedules: one of shoplab's, or a user's function or program."""

import logging
import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from shoplab import methods
from shoplab.baselines.bounds import lower_bound
from shoplab.heuristics.job_shop.papers.problem import Indices
from shoplab.landscape.neighbourhoods import Neighbourhood
from shoplab.landscape.short_runs import SHORT_RUNS, short_runs
from shoplab.landscape.space import Space
from shoplab.landscape.tasks import Crew, Outcome, Task
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.result import StopReason
from shoplab.models.running.budget import Budget
from shoplab.models.running.method import Method
from shoplab.models.running.run import Run
from shoplab.models.running.supervision import supervise
from shoplab.models.schedule import schedule_of_ticks
from shoplab.models.support.arguments import require_amount
from shoplab.models.ticks import Ints
from shoplab.second_objective import SecondObjective
from shoplab.verification.attempt import Attempt, attempt, default_timeout, open_parameters
from shoplab.verification.naming import Function, parse_heuristic
from shoplab.verification.programs.program import Program

AnyMethod: TypeAlias = str | Method | Function

TIME_PER_RUN = 0.1  # seconds, for a run that has no other limit
_SEEDS = 2**31  # which a program in any language can read


class Search(ABC):
    takes_start: bool  # whether a run goes on from the schedule that it is given
    is_users = False

    @abstractmethod
    def run(self, start: Indices, task: Task) -> Indices | None:
        """The genome at which one run ends; None if it was stopped before it had one."""

    def gather(
        self, crew: Crew, work: Callable[[Task], Outcome | None], tasks: int, what: str
    ) -> list[Outcome]:
        # A user's code may not be safe on threads, and only the calling one hears Ctrl-C.
        gather = crew.gather_in_turn if self.is_users else crew.gather
        with _each_warning_once():
            return gather(work, tasks, what)


def search_of(
    space: Space, method: AnyMethod, max_iterations: int | None, time_per_run: float | None
) -> Search:
    if time_per_run is not None:
        require_amount("time_per_run", time_per_run)
    has_limit = max_iterations is not None or time_per_run is not None
    budget = Budget(time_per_run if has_limit else TIME_PER_RUN, max_iterations)
    if isinstance(method, str) and method == SHORT_RUNS:
        _, usual, iterations = short_runs(space.instance)
        return _OwnSearch(space, usual, budget if has_limit else Budget(None, iterations))
    entry = parse_heuristic(method) if isinstance(method, str) else method
    if isinstance(entry, type) and issubclass(entry, Method):
        entry = entry()
    if isinstance(entry, Method):
        return _OwnSearch(space, entry, budget)
    if not isinstance(entry, Program) and not callable(entry):
        expected = "a name, a parameter object or a function"
        raise InputError(f"the method is {method!r}; expected {expected}")
    return _UsersSearch(space, entry, label_of(method), budget)


def require_no_limits(max_iterations: int | None, time_per_run: float | None) -> None:
    if max_iterations is not None or time_per_run is not None:
        raise InputError("max_iterations and time_per_run limit a method, but none is given")


def label_of(method: Any) -> str:
    if isinstance(method, str):
        return method
    if isinstance(method, Method):
        row = methods.find(method)
        return row.name if method == row.parameters() else repr(method)
    function = getattr(method, "func", method)  # of a partial
    return getattr(function, "__name__", type(function).__name__)


def runs_label(instance: Instance, method: AnyMethod) -> str:
    is_usual = isinstance(method, str) and method == SHORT_RUNS
    return short_runs(instance).label if is_usual else f"runs of {label_of(method)}"


class Descent(Search):
    takes_start = True

    def __init__(self, space: Space, neighbourhood: Neighbourhood) -> None:
        self._space, self._neighbourhood = space, neighbourhood

    def run(self, start: Indices, task: Task) -> Indices:
        self._space.moves(task, self._neighbourhood).descend(start)
        return start


class _TaskRun(Run):
    """A run that ends when its task is stopped."""

    task_flag: Ints

    def _reason_to_stop(self) -> StopReason | None:
        return "time_limit" if self.task_flag[0] else super()._reason_to_stop()


class _OwnSearch(Search):
    """`solve` without its checks and bounds, which would take longer than a short run."""

    def __init__(self, space: Space, method: Method, budget: Budget) -> None:
        row, instance = methods.find(method), space.instance
        row.require_support(instance)
        self._space, self._method, self._budget = space, method, budget
        self._posed = instance.posed_for(instance.objective)
        method.prepare(self._posed)
        self._bound, self.takes_start = lower_bound(self._posed), row.seeded

    def run(self, start: Indices, task: Task) -> Indices | None:
        space, instance = self._space, self._space.instance
        run = _TaskRun(self._posed, self._budget, int(task.rng.integers(_SEEDS)), workers=1)
        run.task_flag = task.stop_flag
        run.raise_bound(self._bound)
        if self.takes_start or instance.then:
            starts, options = space.timed(start)
            run.offer(starts, options=options)
        if instance.then:
            second = SecondObjective(instance, run)
            second.search(self._method, None)
            best = second.best()
        else:
            supervise(run, self._method.search)
            if run.best is None:
                return None
            best = run.best
        return space.genome(best.starts, best.options)


class _UsersSearch(Search):
    is_users = True

    def __init__(self, space: Space, code: Function | Program, label: str, budget: Budget) -> None:
        self._space, self._code, self._label = space, code, label
        self._limits = {"time_limit": budget.time_limit, "max_iterations": budget.max_iterations}
        if isinstance(code, Program):
            code.require_runnable("the instance", space.instance, self._settings(0))
        self.takes_start = not isinstance(code, Program) and "warm_start" in open_parameters(code)

    def run(self, start: Indices, task: Task) -> Indices:
        seed = int(task.rng.integers(_SEEDS))
        made = self._attempt(start, seed)
        if made.schedule is None:
            raise InputError(f"{self._label} failed with seed {seed}: {made.error}")
        schedule = made.schedule.left_shifted()
        return self._space.genome(np.array(schedule.start_ticks), schedule.options)

    def _attempt(self, start: Indices, seed: int) -> Attempt:
        instance = self._space.instance
        if isinstance(self._code, Program):
            timeout = default_timeout(instance, self._limits["time_limit"])
            return self._code.attempt(instance, self._settings(seed), timeout)
        # A limit that is not set leaves the function its own default, if it has one.
        required = open_parameters(self._code)
        offered: dict[str, Any] = {
            name: limit
            for name, limit in self._limits.items()
            if limit is not None or required.get(name)
        }
        if self.takes_start:
            offered["warm_start"] = schedule_of_ticks(instance, *self._space.timed(start))
        with _seeded(seed):
            return attempt(self._code, instance, seed=seed, workers=1, **offered)

    def _settings(self, seed: int) -> dict[str, object]:
        return {**self._limits, "seed": seed, "threads": 1}


@contextmanager
def _each_warning_once() -> Iterator[None]:
    """Hundreds of runs would all give the same ones."""
    logger, seen = logging.getLogger("shoplab"), dict[tuple[str, int], logging.LogRecord]()

    def is_new(record: logging.LogRecord) -> bool:
        return seen.setdefault((record.pathname, record.lineno), record) is record

    logger.addFilter(is_new)
    try:
        yield
    finally:
        logger.removeFilter(is_new)


@contextmanager
def _seeded(seed: int) -> Iterator[None]:
    """Make a function that draws from `random` or `numpy.random` repeat, and restore both."""
    python_state, numpy_state = random.getstate(), np.random.get_state()  # noqa: NPY002
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)  # noqa: NPY002
