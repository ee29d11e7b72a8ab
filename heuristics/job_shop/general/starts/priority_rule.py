"""Dispatching rules fitted to the shop. In a large one they gain more than any local move."""

from typing import NamedTuple, Self

import numpy as np

from shoplab.heuristics.dispatching.compiled_non_delay import compiled_dispatch
from shoplab.heuristics.dispatching.priorities import Priorities, give_up_late_jobs, may_waste
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.starts.targets import target_starts
from shoplab.models.running.incumbent import Solution

_OPERATIONS_PER_SECOND = 2e6  # a rough figure, so that the clock plays no part
_SLOWER_WITH_WASTE = 4
_MOST_TRIALS = 400  # per worker
_SHORTLIST = 48
_UNDERDOG = 0.25  # the share of trials for the rule that is behind


class ApparentCost(NamedTuple):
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

    def priorities(self, model: Model) -> Priorities:
        ticks, criterion = model.outline.ticks, model.run.instance.criterion
        mean = max(float(ticks.duration.mean()), 1e-9)
        latest_start = (ticks.due[ticks.job] - self.lead * model.outline.lead).astype(np.int64)
        if criterion.takes_maximum:  # where only slack counts
            return Priorities(latest_start, latest_start, price=self.price * self.look_ahead)
        duration = ticks.duration / mean
        load = np.bincount(ticks.machine, duration) + 1e-9
        priced = ticks.remaining(duration * (load[ticks.machine] / load.max()) ** self.focus)
        effort = duration ** (1 - self.reach) * np.maximum(priced, 1e-6) ** self.reach
        with np.errstate(divide="ignore"):
            base = np.log(np.maximum(effort, 1e-9) / ticks.weight[ticks.job])
        priorities = Priorities(base, latest_start, 1 / (self.look_ahead * mean), self.price / mean)
        return give_up_late_jobs(priorities) if criterion.counts_jobs else priorities


class EarliestTarget(NamedTuple):
    """By the targets of targets.py, which foresee the crowding of due dates."""

    lead: float = 2.0
    price: float = 3.0  # the delay that outweighs a tick of waste, for each job per machine
    thrift: float = 6.0

    def varied(self, rng: np.random.Generator) -> Self:
        return type(self)(*np.clip(np.array(self) * np.exp(rng.normal(0, 0.4, 3)), 0.01, 100))

    def priorities(self, model: Model) -> Priorities:
        starts = target_starts(model.plant, model.outline, model.targets, self.lead).astype(
            np.int64
        )
        return Priorities(starts, starts, price=self.price * model.n_jobs / model.n_machines)


Rule = ApparentCost | EarliestTarget


def schedule_by(rule: Rule, model: Model) -> Solution:
    instance, priorities = model.run.instance, rule.priorities(model)
    price = priorities.price * may_waste(instance)
    priorities = priorities._replace(price=price, shortlist=_SHORTLIST, thrift=round(rule.thrift))
    starts, options, completions = compiled_dispatch(model.plant, model.opening, priorities)
    value = instance.criterion.cost(completions)
    return Solution(starts, value, None if instance.is_plain else options)


def fit_rule(model: Model, seconds: float) -> None:
    """Climb through both rules' parameters for about this long, and offer each schedule."""
    run = model.run
    affordable = seconds * _OPERATIONS_PER_SECOND / len(model.plant.job)
    affordable /= _SLOWER_WITH_WASTE if may_waste(run.instance) else 1
    useful = model.n_jobs**2 / 100  # with few jobs, annealing forgets its start at once
    firsts = ApparentCost(), EarliestTarget()
    best: dict[type, tuple[int, Rule]] = {}  # of each rule, by all workers

    def climb(worker: int) -> None:
        rng = np.random.default_rng([run.seed, worker])
        for trial in range(int(min(affordable, useful, _MOST_TRIALS))):
            if not run.proceed():
                return
            if trial < len(firsts):
                rule = firsts[trial].varied(rng) if worker else firsts[trial]
            else:
                ranked = sorted(best.values())
                rule = ranked[int(rng.random() < _UNDERDOG)][1].varied(rng)
            solution = schedule_by(rule, model)
            tried = solution.value, rule
            best[type(rule)] = min(best.get(type(rule), tried), tried)
            run.offer(*solution)
            run.count(evaluations=1)

    run.on_all_workers(climb)
