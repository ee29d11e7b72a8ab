"""Makes good schedules that differ, in the way that suits the shop.

| Shop | Start | Then |
|---|---|---|
| many jobs, short setups | a beam search | a short, cool annealing |
| large, with long setups | whole jobs by their targets | a few sweeps |
| any other | the best schedule | a hot annealing |
"""

from collections.abc import Iterator
from itertools import count, islice

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.annealer import Annealer
from shoplab.heuristics.job_shop.general.annealing.sweeper import Sweeper
from shoplab.heuristics.job_shop.general.effort import (
    has_windows,
    heat_for,
    seconds_left,
    steps_for,
    window_steps_left,
    window_steps_per_second,
)
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.heuristics.job_shop.general.starts.builder import Builder, affordable_grid
from shoplab.heuristics.job_shop.general.starts.targets import target_starts
from shoplab.models.running.incumbent import Solution

_JOBS_FOR_BEAMS = 10, 30  # from no founder built by a beam to all; annealing does well on few jobs
_BEAMS_PER_TRIAL = 3
_POLISH_HEAT, _POLISH_EFFORT, _POLISH_STEPS = 0.35, 2, 20_000
_EFFORT = 12  # of a hot annealing
_SWEEPS, _SWEEP_HEAT = 5, 1.0  # the first two only close the gaps of a list of whole jobs
_SWEEP_STEPS = 700  # per operation; fewer tell little about a start
_LEADS = 0.8, 1.8  # less keeps less work in progress; more leaves room for runs of one family
_DISPATCHED_EVERY = 3  # founders; the dispatched schedule is denser, and has more work in progress


class Founders:
    def __init__(self, model: Model) -> None:
        self._model, self._dispatched, self._turns = model, model.best, count()
        self._built_share = float(np.interp(model.n_jobs, _JOBS_FOR_BEAMS, (0, 1)))
        self._grid = affordable_grid(model) if self._built_share else None

    @property
    def are_built(self) -> bool:
        return self._grid is not None

    def try_some(self, stream: int, share: float) -> None:
        """Offer a few, in about this share of the budget."""
        model = self._model
        steps = window_steps_left(model) / model.size
        trials = _BEAMS_PER_TRIAL if self.are_built else int(share * steps / _SWEEP_STEPS)
        if not trials:
            return
        for _ in islice(self.of(stream, share * seconds_left(model) / trials), trials):
            if not model.run.proceed():
                return

    def of(self, stream: int, seconds: float) -> Iterator[Solution]:
        """One thread's founders. Each takes up to about so many seconds."""
        model, rng = self._model, np.random.default_rng([self._model.run.seed, stream, 1])
        own = int(rng.integers(2**62))
        annealer, sweeper = Annealer(model, own), Sweeper(model, own)
        builder = self._grid and Builder(model, self._grid, rng)
        polish = min(_POLISH_EFFORT, _POLISH_STEPS / steps_for(model, 1))
        for turn in self._turns:
            if builder and turn * self._built_share % 1 < self._built_share:
                yield annealer.cool(builder.build(seconds) or model.best, _POLISH_HEAT, polish)
            elif has_windows(model) and not builder:
                steps = min(seconds * window_steps_per_second(model), 2 * _SWEEP_STEPS * model.size)
                # The larger the shop, the more steps it takes to close the gaps of a list.
                lists_first = steps > model.size**2 / 2
                is_listed = turn % _DISPATCHED_EVERY != lists_first
                start = self._by_targets(rng) if is_listed else self._dispatched
                yield sweeper.cool(start, _SWEEP_HEAT, steps, _SWEEPS)
            else:
                yield annealer.cool(self._dispatched, heat_for(_EFFORT), _EFFORT)

    def _by_targets(self, rng: np.random.Generator) -> Start:
        model, best = self._model, self._model.best_solution
        times = target_starts(model.plant, model.outline, model.targets, rng.uniform(*_LEADS))
        return times, best.options
