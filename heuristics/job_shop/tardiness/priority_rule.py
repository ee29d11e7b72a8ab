"""A dispatching rule fitted to the shop. In a large one it gains more than any local move."""

from typing import NamedTuple, Self

import numpy as np

from shoplab.heuristics.dispatching.compiled_non_delay import compiled_dispatch
from shoplab.heuristics.dispatching.opening import opening_of
from shoplab.heuristics.dispatching.priorities import Priorities
from shoplab.models.instance import Instance
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ticks

_OPERATIONS_A_SECOND = 2e6  # a rough figure, so that the clock plays no part
_MOST_TRIALS = 400  # a worker


class Rule(NamedTuple):
    """Apparent tardiness cost, with work priced by machine load (Morton and Pentico, 1993)."""

    reach: float = 0.7  # 0 weighs an operation by its own duration, 1 by its job's remaining work
    lead: float = 1.5  # a job is expected to need this multiple of its remaining work
    look_ahead: float = 4.0  # slack is measured in this many mean durations
    focus: float = 3.0  # a machine's price is its share of the highest load, to this power

    def varied(self, rng: np.random.Generator) -> Self:
        reach, *others = np.array(self) * np.exp(rng.normal(0, (0.25, 0.25, 0.5, 0.5)))
        return type(self)(min(reach, 1.0), *np.clip(others, 0.1, 50))

    def schedule(self, instance: Instance) -> Solution:
        ticks = instance.ticks
        opening = opening_of(instance.plant, {})
        starts, _ = compiled_dispatch(instance.plant, opening, self._priorities(ticks))
        return Solution(starts, instance.cost(starts))

    def _priorities(self, ticks: Ticks) -> Priorities:
        duration = ticks.duration / ticks.duration.mean()
        load = np.bincount(ticks.machine, duration)
        priced = ticks.remaining(duration * (load[ticks.machine] / load.max()) ** self.focus)
        effort = duration ** (1 - self.reach) * np.maximum(priced, 1e-6) ** self.reach
        with np.errstate(divide="ignore"):
            base = np.log(np.maximum(effort, 1e-9) / ticks.weight[ticks.job])
        latest_start = ticks.due[ticks.job] - self.lead * ticks.remaining(ticks.duration)
        slope = 1 / (self.look_ahead * float(ticks.duration.mean()))
        return Priorities(base, latest_start.astype(np.int64), slope)


def fit_rule(run: Run, seconds: float) -> None:
    """Climb through the rule's parameters for about this long, and offer each schedule."""
    affordable = seconds * _OPERATIONS_A_SECOND / run.instance.n_operations
    useful = run.instance.n_jobs**2 / 100  # with few jobs, annealing forgets its start at once
    trials = int(min(affordable, useful, _MOST_TRIALS))
    tried: list[tuple[int, Rule]] = []  # by all workers

    def climb(worker: int) -> None:
        rng = np.random.default_rng([run.seed, worker])
        for trial in range(trials):
            if not run.proceed():
                return
            rule = min(tried)[1] if tried else Rule()
            if trial or worker:
                rule = rule.varied(rng)
            solution = rule.schedule(run.instance)
            tried.append((solution.value, rule))
            run.offer(*solution)
            run.count(evaluations=1)

    run.on_all_workers(climb)
