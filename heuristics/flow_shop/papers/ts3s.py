"""Three-stage tabu search."""

from dataclasses import dataclass

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.papers.tabu import CandidateList, Outcome, TabuMethod
from shoplab.models.kernels.arrays import move_item
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import random_state
from shoplab.models.kernels.stopping import halted
from shoplab.models.running.method import parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints


@dataclass(frozen=True, kw_only=True)
class Ts3s(TabuMethod):
    """Tabu search on random moves, then on random near moves, then on all near moves.

    Xu, Tian and Sannomiya, "Three-Stage Tabu Search for Solving Large-Scale Flow Shop Scheduling
    Problems". How far the moves of the first stage went decides what is near.
    """

    rho: float = parameter(0.8, "the share of first-stage moves that count as near", high=1)

    def search(self, run: Run) -> None:
        shop, random = flow_shop_of(run.instance), random_state(run.seed)
        others = run.instance.n_jobs - 1
        stages = run.details["stages"] = []

        def stage(start: Ints, reach: int, *, exhaustive: bool) -> Outcome:
            iterations, evaluations = run.iterations, run.evaluations
            candidates = CandidateList(reach, exhaustive, swaps=True)
            outcome = self.tabu_search(run, shop, start, candidates, random)
            stages.append(
                {
                    "value": run.instance.to_value(outcome.value),
                    "iterations": run.iterations - iterations,
                    "evaluations": run.evaluations - evaluations,
                }
            )
            return outcome

        start = self.first_order(run)
        first = stage(start, others, exhaustive=False)
        distance = covering_distance(first.move_distances, self.rho)
        reach = min(2 * distance, others)
        run.details["move_distances"] = np.trim_zeros(first.move_distances, "b").tolist()
        run.details |= {"distance": distance, "neighbours": reach}
        if run.stopped():
            return
        restart = pulled_back(first.order, start, distance, run.stop_flag)
        second = stage(restart, reach, exhaustive=False)
        if not run.stopped():
            stage((first if first.value <= second.value else second).order, reach, exhaustive=True)


def covering_distance(move_distances: Ints, rho: float) -> int:
    """K of equation 3: the least distance within which the share `rho` of the moves stayed."""
    share = np.cumsum(move_distances) / max(int(move_distances.sum()), 1)
    return max(int(np.argmax(share >= rho)), 1)


def pulled_back(order: Ints, start: Ints, distance: int, stop_flag: Ints) -> Ints:
    """Algorithm A: `order` with no job further than `distance` from its position in `start`."""
    order = order.copy()
    _send_home(order, np.argsort(start), distance, stop_flag)
    return order


@kernel
def _send_home(order: Ints, home: Ints, distance: int, stop_flag: Ints) -> None:
    while not halted(stop_flag):
        stray, furthest = -1, distance
        for position, job in enumerate(order):
            if abs(position - home[job]) > furthest:
                stray, furthest = position, abs(position - home[job])
        if stray < 0:
            return
        move_item(order, stray, home[order[stray]])
