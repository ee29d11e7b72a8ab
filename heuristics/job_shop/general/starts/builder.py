"""Builds varied schedules by beam search, within a budget."""

import numpy as np

from shoplab.heuristics.job_shop.general.effort import seconds_left
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.heuristics.job_shop.general.starts.beam import new_beam, search_beam
from shoplab.heuristics.job_shop.general.starts.branching import Guide
from shoplab.heuristics.job_shop.general.starts.grid import Grid, grid_of
from shoplab.heuristics.job_shop.general.starts.prices import adjust_prices, new_prices
from shoplab.models.kernels.binding import bind
from shoplab.models.ticks import Ints

_CELLS_PER_DURATION = 3
_CELLS = 30, 300
_MOST_ENTRIES = 4_000_000  # options times cells: 64 MB for each worker
_FIRST_STEPS, _LATER_STEPS = 160, 20  # of the prices, for a worker's first beam and for the others
_PRICES_SHARE = 0.2  # of the budget, at most
_LONGEST_SETUPS = 0.15  # in mean durations; longer ones want runs, which the prices do not foresee
_STEP = 0.2  # of a price, with three jobs per machine; larger ones oscillate
_MARGIN = 6  # in mean durations; less saves rating the children that have no chance
_JOBS_AHEAD = 20  # more give idle machines work, and take time in every node
# Each beam draws from these ranges, so that the schedules differ.
_SOFTNESSES = 0.35, 1.05  # in mean durations
_CAPACITIES = 0.83, 0.95  # a real machine cannot be busy all the time
_DELAYS = 0.6, 1.0
_MOST_NODES = 4_000_000  # of one search: 32 MB
_SECONDS_PER_ENTRY = 8e-9  # rough figures, so that the clock plays no part
_SECONDS_PER_JOB = 1.2e-8  # in a node


def affordable_grid(model: Model) -> Grid | None:
    """None where there is no time for prices, or where the beam does not suit the shop."""
    plant, listed = model.plant, model.problem.listed
    if model.run.instance.cap or not plant.least_duration[listed].all():
        return None
    if model.outline.setups.mean() > _LONGEST_SETUPS * model.mean_duration:
        return None
    seconds = _PRICES_SHARE * seconds_left(model)
    entries = min(seconds / _FIRST_STEPS / _SECONDS_PER_ENTRY, _MOST_ENTRIES)
    fewest, most = _CELLS
    if entries < fewest * len(plant.option_machine):
        return None
    useful = min(max(_CELLS_PER_DURATION * model.length / model.mean_duration, fewest), most)
    return grid_of(model, int(min(entries / len(plant.option_machine), useful)))


class Builder:
    def __init__(self, model: Model, grid: Grid, rng: np.random.Generator) -> None:
        self._model, self._grid, self._rng, self._steps = model, grid, rng, _FIRST_STEPS
        self._prices = new_prices(model.problem, grid)
        jobs = np.argsort(model.plant.job_rank)
        self._adjust = bind(adjust_prices, model.plant, model.problem, grid, self._prices, jobs)
        self._duration = model.mean_duration * grid.per_tick

    def build(self, seconds: float) -> Start | None:
        """A list found in about this long, unless the run ends first."""
        model, rng = self._model, self._rng
        if not self._adjust_prices():
            return None
        arrivals, joins_at, present = self._arrivals()
        options = len(model.plant.option_machine) / len(model.plant.job)
        per_node = _SECONDS_PER_JOB * (present * options + model.problem.n_machines)
        per_node *= 1 if model.rules is None else 2
        width = max(int(min(seconds / per_node, _MOST_NODES) / max(model.size, model.n_jobs)), 1)
        delay = rng.uniform(*_DELAYS)
        margin = _MARGIN * self._duration * (1 + float(self._prices.price.mean()) / 2)
        guide = Guide(self._grid, self._prices, model.plant.job, delay, margin)
        beam, path = new_beam(model, width, arrivals, joins_at, rng), np.zeros(model.size, np.int64)
        if not search_beam(model.problem, model.rules, guide, beam, path, model.run.stop_flag):
            return None
        model.run.count(evaluations=1)
        turns, chosen = np.zeros_like(model.plant.job), model.plant.default_options
        turns[beam.operation[path]], chosen[beam.operation[path]] = np.arange(len(path)), path
        return turns, chosen

    def _adjust_prices(self) -> bool:
        model, rng = self._model, self._rng
        crowd = max(model.n_jobs / model.n_machines / 3, 1)
        softness = self._duration * rng.uniform(*_SOFTNESSES)
        capacity = rng.uniform(*_CAPACITIES)
        step = _STEP * crowd * (self._steps / _FIRST_STEPS) ** 0.3
        for share in np.linspace(1, 0.02, self._steps).tolist():
            if not model.run.proceed():
                return False
            self._adjust(step * share, softness, capacity)
        self._steps = _LATER_STEPS
        return True

    def _arrivals(self) -> tuple[Ints, Ints, float]:
        """The jobs by planned start, the level at which each joins, and how many are present."""
        model, prices = self._model, self._prices
        steps = np.bincount(model.plant.job[model.problem.listed], minlength=model.n_jobs)
        arrivals = np.lexsort((model.plant.job_rank, prices.begins))
        finishers = np.argsort(prices.completes)
        completed = np.searchsorted(prices.completes[finishers], prices.begins[arrivals])
        # A job joins some jobs before the plan has completed those that end before it begins.
        ahead = model.n_machines + _JOBS_AHEAD
        done = np.append(0, np.cumsum(steps[finishers]))[np.maximum(completed - ahead, 0)]
        joined = np.cumsum(steps[arrivals]) - steps[arrivals]
        present = float(np.mean(np.arange(model.n_jobs) - completed)) + ahead
        return arrivals, np.minimum(done, joined), min(present, model.n_jobs)
