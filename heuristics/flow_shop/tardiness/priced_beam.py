"""One beam search for tardiness, under prices made for it."""

import numpy as np

from shoplab.heuristics.flow_shop.evaluation import FlowShop
from shoplab.heuristics.flow_shop.levels import Outcome, explore
from shoplab.heuristics.flow_shop.recorder import offer_order
from shoplab.heuristics.flow_shop.tardiness.prices import Relaxation
from shoplab.heuristics.flow_shop.tardiness.tree import ForwardTree
from shoplab.models.running.run import Run

MOST_JOBS = 3000  # prices take memory in their square
_PATH_SOFTNESS, _ASSIGNMENT_SOFTNESS, _CAUTION = 0.5, 0.035, 0.15
_VARIATION = (0.15, 0.4, 0.4)  # of the logarithms of those three, from search to search
_FEWEST_ROUNDS, _MOST_ROUNDS = 40, 150  # of pricing: a wider beam is worth better prices


def search_forward(
    run: Run, shop: FlowShop, width: int, seconds: float, random: np.random.Generator
) -> Outcome | None:
    """Search, and offer the order found to the run. None: the run has ended."""
    began, best = run.elapsed, run.best_job_order()
    settings = np.array([_PATH_SOFTNESS, _ASSIGNMENT_SOFTNESS, _CAUTION])
    path_softness, assignment_softness, caution = settings * random.lognormal(0, _VARIATION)
    reference = np.argsort(shop.due, kind="stable") if best is None else best
    relaxation = Relaxation(shop, reference, path_softness, assignment_softness)
    for _ in range(min(_FEWEST_ROUNDS + width, _MOST_ROUNDS)):
        relaxation.refine()
        if not run.proceed():
            return None
        if run.elapsed - began > seconds / 2:
            break
    if (prices := relaxation.prices(run.proceed)) is None:
        return None
    tree = ForwardTree(shop, prices, width, caution)
    if (paths := explore(run, tree, seconds - (run.elapsed - began))) is None:
        return None
    order = paths.to_leaf(int(tree.leaves.costs[: len(paths.levels[-1])].argmin()))
    offer_order(run, shop, order)
    return Outcome(order, paths.narrowed)
