"""Simulated annealing of one job order, under any rules and for any objective."""

from dataclasses import dataclass

from shoplab.heuristics.job_orders.annealer import Annealer, SharedOrder
from shoplab.heuristics.job_orders.annealing import MOVES
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run

_FIRST_WIDTH = 40  # jobs in a window
_FIRST_MOVES = 150  # per job of a window
_FEWEST_ITERATIONS, _MOST_ITERATIONS = 10, 2_000_000  # of a walk
# From pass to pass. Faster growth reaches long walks sooner, but loses more when time cuts one off.
_MORE_MOVES, _MORE_WIDTH = 1.3, 1.12
_HEAT_VARIATION = 0.7  # of its logarithm, from walk to walk
_LEAST_SHARE = 0.05  # of the work, for windows and for descents of the whole order


@dataclass(frozen=True, kw_only=True)
class Annealing(Method):
    """Inserts and swaps blocks of jobs, in ever longer walks over ever wider windows."""

    heat: float = parameter(1.0, "scales the temperature at the start of a walk", high=1e6)

    def search(self, run: Run) -> None:
        work, shared = FreeWork(run.instance), SharedOrder()
        if len(work.jobs) < 2:
            run.raise_bound(run.best_value)  # there is no other order
            return
        run.on_all_workers(
            lambda worker: self._work(run, Annealer(run, worker, work, shared), len(work.jobs))
        )

    def _work(self, run: Run, annealer: Annealer, jobs: int) -> None:
        """Windows cannot take a job far, so descents of the whole order take turns with them."""
        rng, passes = annealer.rng, 0.0
        windows, descents = _Yield(), _Yield()
        while run.proceed():
            width = int(_FIRST_WIDTH * _MORE_WIDTH ** int(passes))
            width = jobs if 3 * width > 2 * jobs else width
            if width < jobs and descents.is_due(windows):
                descents.add(*annealer.improve(0, jobs, _FEWEST_ITERATIONS, 0.0))
                continue
            moves = width * _FIRST_MOVES * _MORE_MOVES**passes
            iterations = int(min(max(moves / MOVES, _FEWEST_ITERATIONS), _MOST_ITERATIONS))
            begin = min(max(int(rng.integers(-width // 2, jobs - width // 2)), 0), jobs - width)
            heat = self.heat * rng.lognormal(0, _HEAT_VARIATION)
            windows.add(*annealer.improve(begin, begin + width, iterations, heat))
            passes += width / jobs * (iterations < _MOST_ITERATIONS)


class _Yield:
    """What one kind of step has lately gained for its work."""

    def __init__(self) -> None:
        self.work, self._recent_gain, self._recent_work = 0, 0.0, 1.0

    @property
    def rate(self) -> float:
        return self._recent_gain / self._recent_work

    def add(self, gain: float, work: int) -> None:
        self.work += work
        self._recent_gain = 0.8 * self._recent_gain + gain
        self._recent_work = 0.8 * self._recent_work + work

    def is_due(self, other: "_Yield") -> bool:
        if min(self.work, other.work) < _LEAST_SHARE * (self.work + other.work):
            return self.work < other.work
        return self.rate > other.rate
