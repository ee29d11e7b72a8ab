"""The ant colony system."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from shoplab.heuristics.convergence import due_date_order, iterate, starting_order
from shoplab.heuristics.flow_shop.evaluation import evaluate, flow_shop_of
from shoplab.heuristics.single_machine.papers.colony import Colony, Rules, build_orders, reinforce
from shoplab.models.kernels.random import random_state
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_MOST_TRAILS = 2**22  # a whole pheromone matrix up to 2,048 jobs
_MOST_PLACEMENTS = 2**24  # ants x jobs


@dataclass(frozen=True, kw_only=True)
class Acs(Method):
    """Ants fill positions one by one, led by pheromone and due dates.

    Serbencu, Minzu, Cernega and Serbencu, "A Hybrid Metaheuristic for Solving Single Machine
    Scheduling Problem" (2009), section 4. The paper gives no value for rho, and does not say
    which of its two heuristics it ran. Its global rule touches only the pheromone of the best
    order; if all of it fades at the paper's rate, the first order is locked in.
    """

    ants: int = parameter(10, "N: the orders built in an iteration", low=1, high=10_000)
    iterations: int = parameter(100, "the iterations of the colony", low=1)
    q0: float = parameter(0.9, "the chance that an ant takes the most appealing job", high=1)
    alpha: float = parameter(0.9, "the rate of the global pheromone rule", high=1)
    rho: float = parameter(0.1, "the rate of the local pheromone rule", high=1)
    beta: float = parameter(2.0, "the weight of due dates against pheromone")
    heuristic: Literal["mdd", "edd"] = parameter("mdd", "modified or plain due dates")
    evaporation: Literal["all", "best"] = parameter(
        "best", "what fades under the global rule: only the best order's pheromone, or all of it"
    )
    candidates: int = parameter(20, "the length of the candidate list", low=1)

    def search(self, run: Run) -> None:
        colony = self.colony(run)
        improve = self.improver(run, colony)

        def advance(history: Ints) -> tuple[int, int]:
            done = evaluations = 0
            while done < len(history) and colony.best_value[0] > run.goal and not run.stopped():
                built = build_orders(colony, run.stop_flag)
                evaluations += built + improve(built)
                reinforce(colony, built)
                history[done] = colony.best_value[0]
                done += 1
            return done, evaluations

        steps = colony.orders.size * len(colony.candidates) * 100  # a power costs far more
        iterate(run, advance, colony.best_order, steps=steps, limit=self.iterations)

    def improver(self, run: Run, colony: Colony) -> Callable[[int], int]:
        """What improves the orders of so many ants in place, and returns its evaluations."""
        return lambda ants: 0

    def colony(self, run: Run) -> Colony:
        shop, jobs = flow_shop_of(run.instance), run.instance.n_jobs
        start = starting_order(run)
        tau0 = 1 / max(evaluate(shop, due_date_order(run)), 1)
        ants, listed = min(self.ants, _MOST_PLACEMENTS // jobs), min(self.candidates, jobs)
        run.details["ants"] = ants
        readings = self.heuristic == "mdd", self.evaporation == "all"
        return Colony(
            shop=shop,
            rules=Rules(self.q0, self.alpha, self.beta, self.rho, tau0, *readings),
            pheromone=np.full((jobs, min(jobs, _MOST_TRAILS // jobs)), tau0),
            orders=np.empty((ants, jobs), np.int64),
            values=np.empty(ants, np.int64),
            best_order=start,
            best_value=np.array([run.best_value]),
            candidates=np.empty(listed, np.int64),
            appeal=np.empty(listed),
            front=np.empty(1, np.int64),
            random=random_state(run.seed),
        )
