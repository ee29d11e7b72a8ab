"""Short runs of each shop's usual search, from a given schedule."""

from dataclasses import dataclass
from typing import NamedTuple

from shoplab import methods
from shoplab.heuristics.job_shop.flexible.scope import is_flexible_makespan
from shoplab.heuristics.job_shop.makespan.engine import Engine
from shoplab.heuristics.job_shop.tabu import Tabu
from shoplab.models.instance import Instance
from shoplab.models.kernels.random import random_state
from shoplab.models.problem import Objective, Rule, Shop
from shoplab.models.running.method import Method
from shoplab.models.running.run import Run

SHORT_RUNS = "short-runs"

# Iterations, which differ in cost from search to search. More take a run nearer the optimum; these
# give a page some hundreds of runs on a shop of 100 operations.
_TABU_MOVES_PER_OPERATION, _FLEXIBLE_MOVES_PER_OPERATION, _MOST_TABU_MOVES = 50, 15, 30_000
_ANNEALING_MOVES_PER_OPERATION_AND_JOB = 10
_ORDER_ITERATIONS_PER_JOB = 4
_DESCENTS = 10


class ShortRuns(NamedTuple):
    label: str
    method: Method
    iterations: int


@dataclass(frozen=True, kw_only=True)
class _OneWalk(Tabu):
    """`tabu` would leave a poor start for a dispatched one, the same in every run."""

    def _shorten(self, run: Run, engine: Engine) -> None:
        walker = engine.walker(random_state(run.seed))
        walker.walk(run, engine.recorder.best_order(), run.iterations_left)


def short_runs(instance: Instance) -> ShortRuns:
    posed = instance.posed_for(instance.objective).without(Rule.THEN)
    operations, jobs = instance.n_operations, instance.n_jobs
    if instance.shop is Shop.JOB_SHOP:
        if is_flexible_makespan(posed):
            moves = _FLEXIBLE_MOVES_PER_OPERATION * operations
        elif posed.is_plain and posed.objective is Objective.MAKESPAN:
            moves = _TABU_MOVES_PER_OPERATION * operations
        else:
            moves = _ANNEALING_MOVES_PER_OPERATION_AND_JOB * operations * jobs
            return ShortRuns("short annealing runs", _OneWalk(), moves)
        return ShortRuns("short tabu runs", _OneWalk(), min(moves, _MOST_TABU_MOVES))
    if instance.rules or not posed.is_plain:
        return ShortRuns(
            "short annealing runs", methods.Annealing(), _ORDER_ITERATIONS_PER_JOB * jobs
        )
    if instance.shop is Shop.FLOW_SHOP:
        return ShortRuns(
            "short iterated greedy runs", methods.IteratedGreedy(beams=False), _DESCENTS
        )
    return ShortRuns("short dynasearch runs", methods.Dynasearch(), _DESCENTS)
