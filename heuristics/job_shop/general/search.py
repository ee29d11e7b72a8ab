"""What the methods `tabu` and `memetic` do in job shops that have no search of their own.

Every late job has a critical path, so the neighbourhood is too large to scan at each step. Both
searches sample it by annealing instead. An iteration is one move tried.
"""

import math
from functools import partial

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.annealer import Annealer
from shoplab.heuristics.job_shop.general.annealing.sweeper import Sweeper
from shoplab.heuristics.job_shop.general.effort import (
    effort_left,
    has_windows,
    heat_for,
    seconds_left,
    steps_for,
    window_steps_left,
)
from shoplab.heuristics.job_shop.general.founders import Founders
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.population import Population
from shoplab.heuristics.job_shop.general.starts.priority_rule import fit_rule
from shoplab.models.running.run import Run

_FIRST_EFFORT = 50  # of a lone walk
_FEWEST_CHILDREN = 60  # with time for fewer, a population gains less than one schedule does
_POPULATION_SIZES = 4, 30
_CHILD_EFFORT = 2
_FEWEST_CHILD_STEPS = 8_000  # fewer leave much of the time to Python
_MOST_CHILD_STEPS = 50  # per operation; more leave too few generations
_CHILD_HEAT = 0.6  # mends the seams of a crossing, and keeps the rank of the jobs
_SEPARATION = 0.4  # at the start of the run; it falls to 0
_FOUNDERS_SHARE = 0.4  # of the budget, at most
_LISTS_SHARE = 0.15  # the same without beams or a population: such starts gain more from sweeps
_SWEEP_HEAT = 0.6
# Where most jobs are late, heat forms better runs of one family, given the steps to cool again.
# Where few are, it only makes more of them late.
_HEAT_BY_LATE_SHARE = (0.15, 0.7), (0.2, 1.0)
_MOST_HEAT_BY_STEPS = (1000, 2500), (_SWEEP_HEAT, 1.0)  # per operation


def anneal_best(run: Run) -> None:
    """Each worker anneals the best schedule again and again."""
    if (model := _begin(run)) is not None:
        _improve_one(model)


def memetic_search(run: Run, size: int | None) -> None:
    """Annealed schedules are crossed job by job. A shop too large for that is only annealed."""
    if (model := _begin(run)) is None:
        return
    steps = min(steps_for(model, _CHILD_EFFORT), _MOST_CHILD_STEPS * model.size)
    effort = max(steps, _FEWEST_CHILD_STEPS) / steps_for(model, 1)
    while run.proceed():
        children = run.workers * effort_left(model) / effort
        if size is None and children < _FEWEST_CHILDREN:
            return _improve_one(model)
        fitting = int(np.clip(0.8 * math.sqrt(children), *_POPULATION_SIZES))
        _evolve(model, Population(size or fitting, len(model.plant.job)), effort)


def _begin(run: Run) -> Model | None:
    """Fit a dispatching rule, and return the model unless there is no more to do."""
    if not run.proceed():
        return None
    model = Model(run)
    if not model.size or not len(model.goal.node):
        return None
    if run.instance.cap is None:  # which a rule's schedule would hardly meet
        share = 0.08 if window_steps_left(model) > 200 * model.size else 0.4
        fit_rule(model, share * seconds_left(model))
    return model if run.proceed() else None


def _improve_one(model: Model) -> None:
    if has_windows(model):
        model.run.on_all_workers(partial(_resweep, model, Founders(model)))
    else:
        model.run.on_all_workers(partial(_reanneal, model))


def _reanneal(model: Model, worker: int) -> None:
    """For twice as long each time."""
    annealer, effort = Annealer(model, worker), _FIRST_EFFORT
    while model.run.proceed():
        left = effort_left(model)
        if left < 3 * effort:
            # The last cooling is paced by the end of the run; `left` is only an estimate.
            annealer.cool(model.best, heat_for(left), 3 * left)
        else:
            annealer.cool(model.best, heat_for(effort), effort)
            effort *= 2


def _resweep(model: Model, founders: Founders, worker: int) -> None:
    """Try some starts, and give the rest of the budget to the best."""
    founders.try_some(worker, _FOUNDERS_SHARE if founders.are_built else _LISTS_SHARE)
    sweeper = Sweeper(model, worker)
    while model.run.proceed():
        left = window_steps_left(model)
        sweeps = int(np.clip(0.15 * math.sqrt(left / model.size), 1, 60))
        heat = _SWEEP_HEAT / 2 if founders.are_built else _sweep_heat(model, left / model.size)
        sweeper.cool(model.best, heat, 3 * left, sweeps, follows=True)


def _sweep_heat(model: Model, steps_per_operation: float) -> float:
    instance, criterion = model.run.instance, model.run.instance.criterion
    if criterion.takes_maximum or criterion.counts_jobs:
        return _SWEEP_HEAT
    late_share = (criterion.costs(instance.completions(*model.best)) > 0).mean()
    most = np.interp(steps_per_operation, *_MOST_HEAT_BY_STEPS)
    return float(min(np.interp(late_share, *_HEAT_BY_LATE_SHARE), most))


def _evolve(model: Model, population: Population, effort: float) -> None:
    run, founders, epoch = model.run, Founders(model), model.run.iterations
    seconds = _FOUNDERS_SHARE * run.workers * seconds_left(model) / population.capacity

    def work(worker: int) -> None:
        annealer, newcomers = Annealer(model, epoch + worker), founders.of(epoch + worker, seconds)
        rng = np.random.default_rng([run.seed, epoch + worker])
        while run.proceed() and not population.is_spent:
            if population.is_full:
                child = annealer.cool(population.cross(model.plant, rng), _CHILD_HEAT, effort)
            else:
                child = next(newcomers)
            population.admit(child, _SEPARATION * (1 - run.progress))

    run.on_all_workers(work)
