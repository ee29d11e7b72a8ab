"""Dispatching rules: an instant schedule.

In a job shop, a machine that falls free takes the best of the operations that wait for it. In a
flow shop, and on one machine without rules, the rule orders whole jobs.
"""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from shoplab.heuristics.dispatching.line import line_of, whole_jobs
from shoplab.heuristics.dispatching.non_delay import dispatch
from shoplab.heuristics.dispatching.outline import Outline, outline_of
from shoplab.heuristics.dispatching.priorities import Priorities, give_up_late_jobs, may_waste
from shoplab.models import problem
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective, Shop
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints, Ticks

# The ticks of slack or of remaining work that outweigh a tick of waste. More makes longer runs of
# one family, and keeps urgent jobs waiting.
_WASTE_IN_SLACK = 12


@dataclass(frozen=True, kw_only=True)
class Rule(Method):
    @abstractmethod
    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        """`latest_start` is when each operation must start for its job to end on time."""

    def search(self, run: Run) -> None:
        instance = run.instance
        outline = outline_of(instance.plant, instance.criterion)
        is_line = instance.shop is Shop.SINGLE_MACHINE and instance.rules <= {problem.Rule.THEN}
        if is_line or instance.shop is Shop.FLOW_SHOP:
            run.offer_job_order(self.job_order(instance, outline))
        else:
            priorities = self._priorities_for(instance, outline)
            starts, options = dispatch(instance.plant, instance.working_times, priorities)
            run.offer(starts, options=None if instance.is_plain else options)
        run.count(evaluations=1)

    def _priorities_for(self, instance: Instance, outline: Outline) -> Priorities:
        priorities = self.priorities(outline.ticks, outline.latest_start)
        if not may_waste(instance):
            priorities = priorities._replace(price=0)
        return give_up_late_jobs(priorities) if instance.criterion.counts_jobs else priorities

    def job_order(self, instance: Instance, outline: Outline) -> Ints:
        priorities = self._priorities_for(instance, whole_jobs(outline))
        turns = priorities.base
        if priorities.slope or priorities.price or self._heeds_arrivals(instance):
            turns, _ = dispatch(line_of(instance.plant, outline), {}, priorities)
        return np.argsort(turns, kind="stable")

    def _heeds_arrivals(self, instance: Instance) -> bool:
        return False


@dataclass(frozen=True, kw_only=True)
class Edd(Rule):
    """Earliest due date first."""

    arrived_only: bool = parameter(
        True, "whether an order of whole jobs takes only those that are released by their turn"
    )

    def _heeds_arrivals(self, instance: Instance) -> bool:
        return self.arrived_only and bool(instance.plant.release.any())

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(ticks.due[ticks.job], latest_start)


@dataclass(frozen=True, kw_only=True)
class Ert(Rule):
    """Earliest release time first."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(ticks.release[ticks.job], latest_start)


@dataclass(frozen=True, kw_only=True)
class Spt(Rule):
    """Shortest processing time first."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(ticks.duration, latest_start, price=1)


@dataclass(frozen=True, kw_only=True)
class Mwkr(Rule):
    """Most work remaining first."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(-ticks.remaining(ticks.duration), latest_start, price=_WASTE_IN_SLACK)


@dataclass(frozen=True, kw_only=True)
class Mdd(Rule):
    """Modified due date: the later of the due date and the earliest end (Baker and Bertrand)."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(ticks.remaining(ticks.duration), latest_start, slope=1, price=1)


@dataclass(frozen=True, kw_only=True)
class Atc(Rule):
    """Apparent tardiness cost: weight over duration, damped by slack (Vepsalainen and Morton)."""

    look_ahead: float = parameter(2.0, "slack is measured in this many mean durations", low=0.001)

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        # The negated logarithm of the usual index, which is linear in the slack.
        with np.errstate(divide="ignore"):
            base = np.log(np.maximum(ticks.duration, 1) / ticks.weight[ticks.job])
        scale = self.look_ahead * max(float(ticks.duration.mean()), 1)
        price = _WASTE_IN_SLACK / (2 * max(float(ticks.duration.mean()), 1))
        return Priorities(base, latest_start, slope=1 / scale, price=price)


@dataclass(frozen=True, kw_only=True)
class LeastSlack(Rule):
    """For makespan, this is the most time remaining, with lags and the jobs that wait."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(latest_start, latest_start, price=_WASTE_IN_SLACK)


def default_rule(instance: Instance) -> Rule:
    """The rule that gives a run its first schedule."""
    if not instance.criterion.takes_maximum:
        return Atc()
    if instance.objective is Objective.MAKESPAN and instance.rules <= {problem.Rule.THEN}:
        return Mwkr() if instance.shop is Shop.JOB_SHOP else Ert()
    return LeastSlack()
