"""What the methods `tabu` and `memetic` do in job shops that have no search of their own.

Every late job has a critical path, so the neighbourhood is too large to scan at each step. Both
searches sample it by annealing instead. An iteration is one move tried.
"""

from functools import partial

import numpy as np

from shoplab.heuristics.job_shop.general.annealer import Annealer
from shoplab.heuristics.job_shop.general.annealing import KNOBS as K
from shoplab.heuristics.job_shop.general.builder import Builder, can_build
from shoplab.heuristics.job_shop.general.effort import (
    effort_left,
    has_windows,
    heat_for,
    seconds_left,
    window_steps_left,
)
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.population import Population
from shoplab.heuristics.job_shop.general.priority_rule import fit_rule
from shoplab.heuristics.job_shop.general.starts import Starts
from shoplab.heuristics.job_shop.general.sweeper import Sweeper
from shoplab.models.running.run import Run

_FIRST_EFFORT = 50  # of a lone walk
_FOUNDER_EFFORT = 12
_FOUNDERS_SHARE = 0.2  # of the budget
_POPULATION_SIZES = 4, 30
_CHILD_EFFORT = 2
_CHILD_HEAT = 0.6  # mends the seams of a crossing, and keeps the rank of the jobs
_SEPARATION = 0.4  # at the start of the run; it falls to 0


def anneal_best(run: Run) -> None:
    """Each worker anneals the best schedule again and again, for twice as long each time."""
    if (model := _begin(run)) is not None:
        _improve_one(model)


def memetic_search(run: Run, size: int | None) -> None:
    """Annealed schedules are crossed job by job. A shop too large for that is only annealed."""
    if (model := _begin(run)) is None:
        return
    smallest, largest = _POPULATION_SIZES
    starts = Starts(model)
    while run.proceed():
        founders = _FOUNDERS_SHARE * run.workers * effort_left(model) / _FOUNDER_EFFORT
        if has_windows(model):
            founders = K[40] * run.workers * window_steps_left(model) / model.size / K[34]
        if can_build(model):
            founders = K[58]
        if size is None and founders < smallest * K[41] and not can_build(model):
            return _improve_one(model)
        _evolve(model, starts, Population(size or min(int(founders), largest)))


def _begin(run: Run) -> Model | None:
    """Fit a dispatching rule, and return the model unless the run is over."""
    if not run.proceed():
        return None
    model = Model(run)
    if not model.size or not len(model.goal.node):
        return None
    if run.instance.cap is None:
        share = 0.06 if window_steps_left(model) > 100 * model.size else 0.4
        fit_rule(run, share * seconds_left(model))
    return model if run.proceed() else None


def _improve_one(model: Model) -> None:
    if has_windows(model):
        model.run.on_all_workers(partial(_resweep, model, Starts(model)))
    else:
        model.run.on_all_workers(partial(_reanneal, model))


def _reanneal(model: Model, worker: int) -> None:
    annealer, effort = Annealer(model, worker), _FIRST_EFFORT
    while model.run.proceed():
        left = effort_left(model)
        if left < 3 * effort:
            # The last cooling is paced by the end of the run; `left` is only an estimate.
            annealer.cool(model.best, heat_for(left), 3 * left)
        else:
            annealer.cool(model.best, heat_for(effort), effort)
            effort *= 2


def _resweep(model: Model, starts: Starts, worker: int) -> None:
    """Give some starts a short trial, and the best of them the rest of the budget."""
    run, sweeper = model.run, Sweeper(model, worker)
    rng, trial = np.random.default_rng([run.seed, worker]), K[34] * model.size
    budget = window_steps_left(model)
    if budget > 200 * model.size:
        trials = max(round(K[35] * budget / trial), 1 if run.workers > 1 else 2)
        for _ in range(trials):
            sweeper.cool(starts.draw(rng), K[36], K[35] * budget / trials, int(K[37]))
    while run.proceed():
        left = window_steps_left(model)
        sweeps = min(max(round(K[38] * (left / model.size) ** 0.5), 1), 60)
        sweeper.cool(model.best, K[39], 3 * left, sweeps, follows=True)


def _evolve(model: Model, starts: Starts, population: Population) -> None:
    run = model.run
    epoch, first = run.iterations, model.best

    builds, each = can_build(model), K[55] * run.workers * seconds_left(model) / population._capacity

    def work(worker: int) -> None:
        annealer, sweeper = Annealer(model, epoch + worker), Sweeper(model, epoch + worker)
        rng = np.random.default_rng([run.seed, epoch + worker])
        builder = Builder(model, rng) if builds else None
        while run.proceed() and not population.is_spent:
            if population.is_full:
                crossed = population.cross(model.plant, rng)
                if not builds and has_windows(model) and rng.random() < K[42]:
                    child = sweeper.cool(crossed, K[43], K[44] * model.size, 3)
                else:
                    child = annealer.cool(crossed, K[45], K[46])
            elif builder:
                child = annealer.cool(builder.build(each) or first, K[56], K[57])
            elif has_windows(model):
                child = sweeper.cool(starts.draw(rng), K[36], K[34] * model.size, int(K[37]))
            else:
                child = annealer.cool(first, heat_for(_FOUNDER_EFFORT), _FOUNDER_EFFORT)
            if run.proceed():
                population.admit(child, _SEPARATION * (1 - run.progress))

    run.on_all_workers(work)
