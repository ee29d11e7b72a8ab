"""The basic tabu search."""

from dataclasses import dataclass

from shoplab.heuristics.flow_shop.evaluation import flow_shop_of
from shoplab.heuristics.flow_shop.papers.tabu import CandidateList, TabuMethod
from shoplab.models.kernels.random import random_state
from shoplab.models.running.run import Run


@dataclass(frozen=True, kw_only=True)
class Bts(TabuMethod):
    """Tabu search over all insertions, from the due date order.

    Armentano and Ronconi's method, as Xu, Tian and Sannomiya give it in "Three-Stage Tabu Search
    for Solving Large-Scale Flow Shop Scheduling Problems", sections 3 and 6.3.
    """

    def search(self, run: Run) -> None:
        insertions = CandidateList(reach=run.instance.n_jobs - 1, exhaustive=True, swaps=False)
        shop, random = flow_shop_of(run.instance), random_state(run.seed)
        self.tabu_search(run, shop, self.first_order(run), insertions, random)
