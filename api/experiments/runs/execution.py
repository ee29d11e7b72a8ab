"""Makes one run, inside a worker process."""

import json
import logging
import random
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from shoplab.baselines.bounds import lower_bound
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.result import Result
from shoplab.models.running.budget import Budget
from shoplab.models.running.clock import clock
from shoplab.models.running.method import Method
from shoplab.models.running.threads import await_stragglers
from shoplab.models.schedule import Schedule
from shoplab.models.support.exact_numbers import Number
from shoplab.solving import solve
from shoplab.verification.attempt import Attempt, Heuristic, attempt, describe_error
from shoplab.verification.programs.program import Program, ProgramChangedError

_SECONDS_TO_REHEARSE = 0.3
_rehearsed: set[tuple[object, ...]] = set()


def perform(trial: Trial, timeout: float, on_start: Callable[[], object]) -> Outcome:
    """`on_start` is called once imports and compiling are over. `timeout` is for a program."""
    began = clock.now()
    try:
        entry = trial.algorithm.unpack()
        if not trial.algorithm.is_users:
            _rehearse(entry, trial)
        await_stragglers()
        on_start()
        began = clock.now()
        if isinstance(entry, Program):
            return _of_attempt(entry.attempt(trial.instance, trial.limits, timeout), trial.instance)
        if trial.algorithm.is_users:
            return _of_attempt(_call(entry, trial), trial.instance)
        return _of_result(_solve_without_compiling(entry, trial, on_start))
    except ProgramChangedError:  # as a failed run, it would be held against the old program
        raise
    except (Exception, SystemExit, KeyboardInterrupt) as error:
        return Outcome.of_failure(describe_error(error), clock.now() - began)


def _rehearse(method: Method, trial: Trial) -> None:
    """The first run of its kind in a process loads kernels, which must not be timed."""
    instance = trial.instance
    kind = (trial.algorithm.label, instance.shop, instance.objective, instance.then, instance.rules)
    if kind in _rehearsed:
        return
    logger = logging.getLogger("shoplab")
    logger.addFilter(_announces_compiling)  # other warnings would be about this short limit
    try:
        result = _solve(method, trial, Budget(_SECONDS_TO_REHEARSE, trial.budget.max_iterations))
    finally:
        logger.removeFilter(_announces_compiling)
    if result.iterations or result.stopped_by != "optimal":  # else it may not have searched
        _rehearsed.add(kind)


def _announces_compiling(record: logging.LogRecord) -> bool:
    return record.module == "clock"


def _solve_without_compiling(
    method: Method, trial: Trial, on_start: Callable[[], object]
) -> Result:
    """A kernel that is first needed late stops the clock, but not the other threads: run again."""
    while True:
        untimed = clock.seconds_compiling
        result = _solve(method, trial, trial.budget)
        if clock.seconds_compiling == untimed:
            return result
        await_stragglers()
        on_start()


def _solve(method: Method, trial: Trial, budget: Budget) -> Result:
    return solve(trial.instance, method, seed=trial.seed, workers=trial.threads, **vars(budget))


def _of_result(result: Result) -> Outcome:
    if result.stopped_by == "interrupted":
        return Outcome.of_failure("it was interrupted", result.runtime)
    return Outcome(
        status=result.status,
        runtime=result.runtime,
        value=result.value,
        lower_bound=result.lower_bound,
        stopped_by=result.stopped_by,
        iterations=result.iterations,
        evaluations=result.evaluations,
        trace=[list(point) for point in result.trace],
        details=_as_json(dict(result.details)),
        then_value=result.then_value,
        then_lower_bound=result.then_lower_bound,
        **_stored(result.schedule),
    )


def _call(function: Heuristic, trial: Trial) -> Attempt:
    # The process is the campaign's own, so a heuristic that draws from these repeats too.
    random.seed(trial.seed)
    np.random.seed(trial.seed % 2**32)  # noqa: NPY002
    limits = trial.limits
    return attempt(function, trial.instance, workers=limits.pop("threads"), **limits)


def _of_attempt(made: Attempt, instance: Instance) -> Outcome:
    if made.schedule is None or made.value is None:
        return Outcome.of_failure(str(made.error), made.seconds)

    # A bound that the function reports may hold only under constraints of its own.
    bound = _quick_bound(instance, instance.objective)
    outcome = Outcome(
        status="optimal" if made.value == bound else "feasible",
        runtime=made.seconds,
        value=made.value,
        lower_bound=bound,
        stopped_by="finished",
        trace=[[made.seconds, made.value, bound]],
        then_value=made.then_value,
        then_lower_bound=_quick_bound(instance, instance.then) if instance.then else None,
        **_stored(made.schedule),
    )
    if (result := made.result) is None or result.value != made.value:
        return outcome
    delay = max(made.seconds - result.runtime, 0)
    return replace(
        outcome,
        iterations=result.iterations,
        evaluations=result.evaluations,
        trace=[[time + delay, value, bound] for time, value, _ in result.trace] + outcome.trace,
        details=_as_json({**result.details, "claimed_bound": result.lower_bound}),
    )


def _quick_bound(instance: Instance, objective: Objective) -> Number:
    posed = instance.posed_for(objective)
    return posed.to_value(lower_bound(posed))


def _stored(schedule: Schedule) -> dict[str, Any]:
    starts = [tick if isinstance(tick, int) else str(tick) for tick in schedule.start_ticks]
    machines = schedule.machine_positions
    return {"start_ticks": starts, "machines": None if machines is None else list(machines)}


def _as_json(details: dict[str, Any]) -> dict[str, Any]:
    return json.loads(json.dumps(details, default=lambda array: array.tolist()))
