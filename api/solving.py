"""`solve`: wires a method, the bounds and the validator together."""

import time
from dataclasses import asdict, replace

import numpy as np

from shoplab import methods
from shoplab.baselines.bounds import lower_bound
from shoplab.heuristics.dispatching.rules import default_rule
from shoplab.models.instance import Instance, require_instance
from shoplab.models.problem import Objective
from shoplab.models.result import Result
from shoplab.models.running.budget import Budget
from shoplab.models.running.interrupts import deferred_interrupts
from shoplab.models.running.method import Method
from shoplab.models.running.results import result_of
from shoplab.models.running.run import Run
from shoplab.models.running.supervision import Callback, supervise
from shoplab.models.schedule import Schedule, schedule_of_ticks
from shoplab.models.support.arguments import require_callback
from shoplab.second_objective import SecondObjective
from shoplab.validation.checking import require_agreement, require_valid, seconds_to_check

# Importing a method is not charged to the time limit, as far as the limit's slack can pay for it.
_FREE_IMPORT_SECONDS = 0.4


def solve(
    instance: Instance,
    method: str | Method = "auto",
    time_limit: float | None = 10,
    seed: int = 0,
    workers: int | None = None,
    *,
    warm_start: Schedule | None = None,
    max_iterations: int | None = None,
    target: float | None = None,
    callback: Callback | None = None,
) -> Result:
    """Find a schedule, prove a bound on it, and check it.

    `method` is a name, or a parameter object from `shoplab.methods`. The run ends at a proof of
    optimality, after `time_limit` seconds, after `max_iterations` iterations, at a
    value of `target` or less, or at Ctrl-C. `workers` defaults to all cores. The result is never
    worse than `warm_start`. With a second objective, the run goes on until both are proven.
    `callback(progress)` is called on this thread whenever the value or the bound improves, and
    ends the run by returning True.
    """
    began = time.monotonic()
    require_instance(instance)
    require_callback(callback)
    budget = Budget(time_limit, max_iterations, target)
    row = methods.find(method)
    row.require_support(instance)
    with deferred_interrupts() as interruption:
        parameters = row.parameters() if isinstance(method, str) else method
        posed = instance.posed_for(instance.objective)
        parameters.prepare(posed)
        run = Run(posed, budget, seed, workers)
        run.reserve(max(time.monotonic() - began - _FREE_IMPORT_SECONDS, 0))
        run.reserve(seconds_to_check(instance))
        run.raise_bound(lower_bound(posed))
        if warm_start is not None:
            _offer_warm_start(run, instance, warm_start)
        elif row.seeded:
            _offer_dispatched(run)
        # A method that only builds a schedule has nothing to do for a second objective.
        second = SecondObjective(instance, run) if instance.then and row.seeded else None
        if not interruption.requested:
            if second:
                second.search(parameters, callback)
            else:
                supervise(run, parameters.search, callback)
        if run.best is None:  # the method was stopped before its first schedule
            _offer_dispatched(run)
        if instance.then and second is None:
            second = SecondObjective(instance, run)
        result = _checked_result(instance, run, second, row.name, parameters)
    return replace(result, stopped_by="interrupted") if interruption.requested else result


def _offer_warm_start(run: Run, instance: Instance, warm_start: Schedule) -> None:
    if isinstance(warm_start, Schedule):
        warm_start = warm_start.on(instance)
    if not require_valid(warm_start, "the warm start").left_shifted:
        warm_start = warm_start.left_shifted()
    run.offer(np.array(warm_start.start_ticks, np.int64), options=warm_start.options)


def _offer_dispatched(run: Run) -> None:
    """The rule's schedule is awaited past any limit, but not past Ctrl-C: it may be compiling."""
    instance = run.instance
    aside = Run(instance, Budget(None), workers=1)
    supervise(aside, default_rule(instance).search)
    if aside.best is None:
        by_due_date = np.argsort(instance.criterion_of(Objective.TARDINESS).due)
        run.offer_job_order(
            np.argsort(instance.plant.job_rank) if instance.precedences else by_due_date
        )
    else:
        run.offer(*aside.best)
    run.count(evaluations=1)


def _checked_result(
    instance: Instance, run: Run, second: SecondObjective | None, method: str, parameters: Method
) -> Result:
    best = second.best() if second else run.best
    assert best is not None
    schedule = schedule_of_ticks(instance, best.starts, best.options)
    report = require_agreement(schedule, best.value, f"the schedule of {method}")
    result = result_of(run, schedule, best.value, method, asdict(parameters))
    return second.completed(result, report) if second else result
