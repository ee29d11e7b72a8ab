"""The search of one job order, under any rules and for any objective."""

from dataclasses import dataclass

from shoplab.heuristics.job_orders.annealing import MOVES
from shoplab.heuristics.job_orders.population import Population
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.heuristics.job_orders.shared_order import SharedOrder
from shoplab.heuristics.job_orders.shifts import WIDEST
from shoplab.heuristics.job_orders.starts import offer_starts
from shoplab.heuristics.job_orders.walker import Outcome, Walker
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_FIRST_WIDTH = 40  # jobs in a window
_FIRST_MOVES = 150  # of annealing, per job of a window
_FEWEST_ITERATIONS, _MOST_ITERATIONS = 10, 1_000_000  # of a walk
# From pass to pass. Faster growth reaches long walks sooner, but loses more when time cuts one off.
_MORE_MOVES, _MORE_WIDTH = 1.3, 1.12
_HEAT_VARIATION = 0.7  # of its logarithm, from walk to walk
_LEAST_SHARE = 0.05  # of the work, for windows and for cold walks over the whole order
_COLD_OPERATIONS = 20_000  # summed over such a walk's iterations, each of which may time them all
_CHILD_ITERATIONS = 64  # per job: more get further on hard instances, and leave time for fewer


@dataclass(frozen=True, kw_only=True)
class Annealing(Method):
    """Inserts and swaps blocks of jobs, in ever longer walks over ever wider windows."""

    heat: float = parameter(1.0, "scales the temperatures of the walks", high=1e6)

    def search(self, run: Run) -> None:
        work = FreeWork(run.instance)
        if len(work.jobs) < 2:
            run.raise_bound(run.best_value)  # there is no other order
            return
        offer_starts(run, work)
        shared, population = SharedOrder(run, work), Population()

        def on_worker(worker: int) -> None:
            walker = Walker(run, worker, work, shared)
            if walker.can_rate_all_moves and len(work.jobs) <= WIDEST:
                self._breed(run, walker, shared, population, work)
            else:
                self._improve_windows(run, walker, shared, len(work.jobs))

        run.on_all_workers(on_worker)

    def _breed(
        self, run: Run, walker: Walker, shared: SharedOrder, population: Population, work: FreeWork
    ) -> None:
        order: Ints | None = shared.order()
        while run.proceed():
            if order is None:
                order = work.order_by(walker.rng.permutation(len(work.jobs)))
            iterations = _CHILD_ITERATIONS * len(order)
            outcome = walker.improve(order, 0, len(order), iterations, self.heat)
            population.add(outcome.order, outcome.value)
            order = population.child(walker.rng)

    def _improve_windows(self, run: Run, walker: Walker, shared: SharedOrder, jobs: int) -> None:
        """Windows cannot take a job far, so they take turns with cold walks over the order."""
        rng, passes = walker.rng, 0.0
        cold_iterations = min(_COLD_OPERATIONS // run.instance.n_operations + 1, _FEWEST_ITERATIONS)
        windows, whole = _Yield(), _Yield()
        while run.proceed():
            width = int(_FIRST_WIDTH * _MORE_WIDTH ** int(passes))
            width = jobs if 3 * width > 2 * jobs else width
            if width < jobs and whole.is_due(windows):
                whole.add(walker.anneal(shared.order(), 0, jobs, cold_iterations, 0.0))
                continue
            moves = width * _FIRST_MOVES * _MORE_MOVES**passes
            iterations = int(min(max(moves / MOVES, _FEWEST_ITERATIONS), _MOST_ITERATIONS))
            passes += width / jobs * (iterations < _MOST_ITERATIONS)
            begin = min(max(int(rng.integers(-width // 2, jobs - width // 2)), 0), jobs - width)
            heat = self.heat * rng.lognormal(0, _HEAT_VARIATION)
            windows.add(walker.improve(shared.order(), begin, begin + width, iterations, heat))


class _Yield:
    """What one kind of walk has lately gained for its work."""

    _MEMORY = 0.8  # the weight of a walk against the next

    def __init__(self) -> None:
        self.work, self._recent_gain, self._recent_work = 0, 0.0, 1.0

    @property
    def rate(self) -> float:
        return self._recent_gain / self._recent_work

    def add(self, outcome: Outcome) -> None:
        self.work += outcome.work
        self._recent_gain = self._MEMORY * self._recent_gain + outcome.gain
        self._recent_work = self._MEMORY * self._recent_work + outcome.work

    def is_due(self, other: "_Yield") -> bool:
        if min(self.work, other.work) < _LEAST_SHARE * (self.work + other.work):
            return self.work < other.work
        return self.rate > other.rate
