"""Builds varied schedules by beam search, for tardiness in a shop without rules."""

import numpy as np

from shoplab.heuristics.job_shop.general.annealing import KNOBS as K
from shoplab.heuristics.job_shop.general.beam import Guide, new_beam, search_beam
from shoplab.heuristics.job_shop.general.effort import seconds_left
from shoplab.heuristics.job_shop.general.goal import SUM
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.heuristics.job_shop.general.prices import adjust_prices, new_prices

_CELLS_PER_DURATION = 3
_MOST_CELLS = 300
_FIRST_STEPS, _LATER_STEPS = 200, 25  # of the prices, for a worker's first beam and for the others
_MOST_NODES = 5_000_000  # of one search: 40 MB
_SECONDS_PER_CELL = 1e-8  # rough figures, so that the clock plays no part
_SECONDS_PER_JOB = 1.2e-8  # in a node


def can_build(model: Model) -> bool:
    """Whether there is a beam search for this shop, and the time for its prices."""
    if model.rules is not None or model.goal.kind != SUM or model.run.instance.cap:
        return False
    cells = min(_CELLS_PER_DURATION * model.length / model.mean_duration, _MOST_CELLS)
    seconds = _FIRST_STEPS * _SECONDS_PER_CELL * cells * model.size
    return seconds + 20 * _seconds_per_width(model) < 0.3 * seconds_left(model) * K[59]


def _seconds_per_width(model: Model) -> float:
    return _SECONDS_PER_JOB * (model.n_jobs + model.problem.n_machines) * model.size


class Builder:
    def __init__(self, model: Model, rng: np.random.Generator) -> None:
        self._model, self._rng, self._steps = model, rng, _FIRST_STEPS
        criterion, horizon = model.run.instance.criterion, 1.15 * model.length
        cell = max(model.mean_duration / _CELLS_PER_DURATION, horizon / _MOST_CELLS)
        weight = criterion.weight / model.mean_weight
        cells = int(horizon / cell) + 3
        self._prices = new_prices(model.problem, criterion.due.astype(float), weight, cell, cells)

    def build(self, seconds: float) -> Start | None:
        """A list found in about this long, unless the run ends first."""
        model, run, rng, prices = self._model, self._model.run, self._rng, self._prices
        duration = model.mean_duration * prices.per_tick
        softness, capacity = duration * K[50] * rng.uniform(0.5, 1.5), K[51] + rng.uniform(-.07, .07)
        step = K[52] * max(model.n_jobs / 30, 1) * (self._steps / _FIRST_STEPS) ** 0.3
        for share in np.linspace(1, 0.02, self._steps):
            if not run.proceed():
                return None
            adjust_prices(model.problem, prices, step * share, softness, capacity)
        self._steps = _LATER_STEPS
        width = int(np.clip(seconds / _seconds_per_width(model), 1, max(_MOST_NODES // model.size, 1)))
        guide = Guide(delay=min(K[53] + rng.uniform(-.2, .2), 1), margin=K[54] * duration)
        beam, turns = new_beam(model.problem, width, rng), np.zeros_like(model.plant.job)
        if not search_beam(model.problem, prices, guide, beam, turns, run.stop_flag):
            return None
        run.count(evaluations=1)
        return turns, None
