"""A dispatching rule fitted to the shop. In a large one it gains more than any local move."""

from typing import NamedTuple, Self

import numpy as np

from shoplab.heuristics.dispatching.compiled_non_delay import compiled_dispatch
from shoplab.heuristics.dispatching.opening import opening_of
from shoplab.heuristics.dispatching.outline import outline_of
from shoplab.heuristics.dispatching.priorities import Priorities, give_up_late_jobs, may_waste
from shoplab.models.instance import Instance
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run

_OPERATIONS_A_SECOND = 2e6  # a rough figure, so that the clock plays no part
_SLOWER_WITH_WASTE = 3
_MOST_TRIALS = 400  # per worker
_SHORTLIST = 48


class Rule(NamedTuple):
    """Apparent tardiness cost, with work priced by machine load (Morton and Pentico, 1993)."""

    reach: float = 0.7  # 0 weighs an operation by its own duration, 1 by its job's remaining work
    lead: float = 1.5  # a job is expected to need this multiple of its remaining time
    look_ahead: float = 4.0  # slack is measured in this many mean durations
    focus: float = 3.0  # a machine's price is its share of the highest load, to this power
    price: float = 5.0  # of wasting a mean duration
    thrift: float = 3.0  # see `Priorities`

    def varied(self, rng: np.random.Generator) -> Self:
        factors = np.exp(rng.normal(0, (0.25, 0.25, 0.5, 0.5, 0.4, 0.6)))
        reach, *others = np.array(self) * factors
        return type(self)(min(reach, 1.0), *np.clip(others, 0.1, 100))


class Dispatcher:
    def __init__(self, instance: Instance) -> None:
        self._instance, self._outline = instance, outline_of(instance.plant, instance.criterion)
        self._opening = opening_of(instance.plant, instance.working_times)

    def schedule(self, rule: Rule) -> Solution:
        instance = self._instance
        starts, options = compiled_dispatch(instance.plant, self._opening, self._priorities(rule))
        return Solution(starts, instance.cost(starts, options), options)

    def _priorities(self, rule: Rule) -> Priorities:
        ticks, criterion = self._outline.ticks, self._instance.criterion
        mean = max(float(ticks.duration.mean()), 1e-9)
        latest_start = (ticks.due[ticks.job] - rule.lead * self._outline.lead).astype(np.int64)
        price = rule.price / mean * may_waste(self._instance)
        settings = {"price": price, "shortlist": _SHORTLIST, "thrift": round(rule.thrift)}
        if criterion.takes_maximum:
            return Priorities(latest_start / (4 * mean), latest_start)._replace(**settings)
        duration = ticks.duration / mean
        load = np.bincount(ticks.machine, duration) + 1e-9
        priced = ticks.remaining(duration * (load[ticks.machine] / load.max()) ** rule.focus)
        effort = duration ** (1 - rule.reach) * np.maximum(priced, 1e-6) ** rule.reach
        with np.errstate(divide="ignore"):
            base = np.log(np.maximum(effort, 1e-9) / ticks.weight[ticks.job])
        slope = 1 / (rule.look_ahead * mean)
        priorities = Priorities(base, latest_start, slope)._replace(**settings)
        return give_up_late_jobs(priorities) if criterion.counts_jobs else priorities


def fit_rule(run: Run, seconds: float) -> None:
    """Climb through the rule's parameters for about this long, and offer each schedule."""
    instance = run.instance
    affordable = seconds * _OPERATIONS_A_SECOND / instance.n_operations
    affordable /= _SLOWER_WITH_WASTE if may_waste(instance) else 1
    useful = instance.n_jobs**2 / 100  # with few jobs, annealing forgets its start at once
    if not (trials := int(min(affordable, useful, _MOST_TRIALS))):
        return
    dispatcher = Dispatcher(instance)
    tried: list[tuple[int, Rule]] = []  # by all workers

    def climb(worker: int) -> None:
        rng = np.random.default_rng([run.seed, worker])
        for trial in range(trials):
            if not run.proceed():
                return
            rule = min(tried)[1] if tried else Rule()
            if trial or worker:
                rule = rule.varied(rng)
            starts, value, options = dispatcher.schedule(rule)
            tried.append((value, rule))
            run.offer(starts, value, None if instance.is_plain else options)
            run.count(evaluations=1)

    run.on_all_workers(climb)
