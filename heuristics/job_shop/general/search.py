"""What the methods `tabu` and `memetic` do in job shops that have no search of their own.

Every late job has a critical path, so the neighbourhood is too large to scan at each step. Both
searches sample it by annealing instead. An iteration is one move tried.
"""

from functools import partial

import numpy as np

from shoplab.heuristics.job_shop.general.annealer import Annealer
from shoplab.heuristics.job_shop.general.effort import effort_left, heat_for, seconds_left
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.population import Population
from shoplab.heuristics.job_shop.general.priority_rule import fit_rule
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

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
        run.on_all_workers(partial(_reanneal, run, model))


def memetic_search(run: Run, size: int | None) -> None:
    """Annealed schedules are crossed job by job. A shop too large for that is only annealed."""
    if (model := _begin(run)) is None:
        return
    smallest, largest = _POPULATION_SIZES
    while run.proceed():
        founders = _FOUNDERS_SHARE * run.workers * effort_left(run, model) / _FOUNDER_EFFORT
        if size is None and founders < smallest:
            return run.on_all_workers(partial(_reanneal, run, model))
        _evolve(run, model, Population(size or min(int(founders), largest)))


def _begin(run: Run) -> Model | None:
    """Fit a dispatching rule, and return the model unless the run is over."""
    if not run.proceed():
        return None
    model = Model(run)
    if not model.size or not len(model.goal.node):
        return None
    share = 0.1 if effort_left(run, model) > 0.2 else 0.4
    fit_rule(run, share * seconds_left(run, model))
    return model if run.proceed() else None


def _best_of(run: Run) -> tuple[Ints, Ints | None]:
    best = run.best
    assert best is not None
    return best.starts, best.options


def _reanneal(run: Run, model: Model, worker: int) -> None:
    annealer, effort = Annealer(model, worker), _FIRST_EFFORT
    while run.proceed():
        left, start = effort_left(run, model), _best_of(run)
        if left < 3 * effort:
            # The last cooling is paced by the end of the run; `left` is only an estimate.
            annealer.cool(*start, heat_for(left), 3 * left)
        else:
            annealer.cool(*start, heat_for(effort), effort)
            effort *= 2


def _evolve(run: Run, model: Model, population: Population) -> None:
    epoch = run.iterations

    def work(worker: int) -> None:
        annealer = Annealer(model, epoch + worker)
        rng = np.random.default_rng([run.seed, epoch + worker])
        start = _best_of(run)
        while run.proceed() and not population.is_spent:
            if population.is_full:
                child = annealer.cool(
                    *population.cross(model.plant, rng), _CHILD_HEAT, _CHILD_EFFORT
                )
            else:
                child = annealer.cool(*start, heat_for(_FOUNDER_EFFORT), _FOUNDER_EFFORT)
            population.admit(child, _SEPARATION * (1 - run.progress))

    run.on_all_workers(work)
