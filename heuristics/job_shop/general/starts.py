"""Lists to anneal from."""

from itertools import count

import numpy as np

from shoplab.heuristics.dispatching.outline import outline_of
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.heuristics.job_shop.general.targets import target_completions, target_starts

_LEADS = 0.8, 2.0  # less keeps less work in progress; more leaves room for runs of one family


class Starts:
    """The second is the dispatched schedule, and the others list whole jobs by their targets."""

    def __init__(self, model: Model) -> None:
        self._model, self._dispatched, self._turns = model, model.best, count()
        self._outline = outline_of(model.plant, model.run.instance.criterion)

    def draw(self, rng: np.random.Generator) -> Start:
        model, best = self._model, self._model.run.best
        assert best is not None
        if next(self._turns) % 5 == 1:
            return self._dispatched
        completions = target_completions(model.run.instance, self._outline, best)
        times = target_starts(model.plant, self._outline, completions, rng.uniform(*_LEADS))
        return times, best.options
