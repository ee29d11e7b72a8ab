"""Dispatching rules: an instant schedule.

In a job shop, a machine that falls free takes the best of the operations that wait for it. In a
flow shop and on one machine, the rule orders whole jobs.
"""

from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from shoplab.heuristics.dispatching.non_delay import non_delay_starts
from shoplab.heuristics.dispatching.priorities import Priorities
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective, Shop
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints, Ticks


@dataclass(frozen=True, kw_only=True)
class Rule(Method):
    @abstractmethod
    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        """`latest_start` is when each operation must start for its job to end on time."""

    def search(self, run: Run) -> None:
        ticks = run.instance.ticks
        if run.instance.shop is Shop.JOB_SHOP:
            priorities = self.priorities(
                ticks, ticks.due[ticks.job] - ticks.remaining(ticks.duration)
            )
            run.offer(non_delay_starts(ticks, priorities))
        else:
            run.offer_job_order(self._job_order(run.instance))
        run.count(evaluations=1)

    def _job_order(self, instance: Instance) -> Ints:
        # Each job stands for one operation, which holds the line for its mean duration.
        ticks, jobs = instance.ticks, np.arange(instance.n_jobs)
        line = ticks._replace(
            first=np.arange(instance.n_jobs + 1),
            job=jobs,
            machine=np.zeros_like(jobs),
            duration=ticks.work,
        )
        pace = -(-ticks.work // instance.n_machines)
        priorities = self.priorities(line, ticks.due - ticks.work)
        turns = priorities.base
        if priorities.slope:
            turns = non_delay_starts(line._replace(duration=pace), priorities)
        return np.argsort(turns, kind="stable")


@dataclass(frozen=True, kw_only=True)
class Edd(Rule):
    """Earliest due date first."""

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
        return Priorities(ticks.duration, latest_start)


@dataclass(frozen=True, kw_only=True)
class Mwkr(Rule):
    """Most work remaining first."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(-ticks.remaining(ticks.duration), latest_start)


@dataclass(frozen=True, kw_only=True)
class Mdd(Rule):
    """Modified due date: the later of the due date and the earliest end (Baker and Bertrand)."""

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        return Priorities(ticks.remaining(ticks.duration), latest_start, slope=1)


@dataclass(frozen=True, kw_only=True)
class Atc(Rule):
    """Apparent tardiness cost: weight over duration, damped by slack (Vepsalainen and Morton)."""

    look_ahead: float = parameter(2.0, "slack is measured in this many mean durations", low=0.001)

    def priorities(self, ticks: Ticks, latest_start: Ints) -> Priorities:
        # The negated logarithm of the usual index, which is linear in the slack.
        with np.errstate(divide="ignore"):
            base = np.log(np.maximum(ticks.duration, 1) / ticks.weight[ticks.job])
        scale = self.look_ahead * max(float(ticks.duration.mean()), 1)
        return Priorities(base, latest_start, slope=1 / scale)


def default_rule(instance: Instance) -> Rule:
    """The rule that gives a run its first schedule."""
    if instance.objective is Objective.TARDINESS:
        return Atc()
    return Mwkr() if instance.shop is Shop.JOB_SHOP else Ert()
