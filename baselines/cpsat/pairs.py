"""The order model: intervals, and one Boolean for each pair of jobs that says which is first."""

from itertools import combinations

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr, LiteralT

from shoplab.baselines.cpsat.dominance import precedences, respecting
from shoplab.baselines.cpsat.formulation import Hints
from shoplab.baselines.cpsat.intervals import Intervals
from shoplab.models import timing
from shoplab.models.ticks import Ints


class Pairs(Intervals):
    """For flow shops and one machine (Manne, 1960)."""

    before: dict[tuple[int, int], IntVar]  # for jobs that meet on a machine, the lower one first
    ranks: list[IntVar]

    def admitted(self, starts: Ints) -> Ints:
        if not self._precedes.any():
            return starts
        ticks = self.instance.ticks
        order = respecting(self._precedes, np.argsort(starts, kind="stable"))
        return np.array(timing.starts_of_operation_order(ticks, order.tolist()), np.int64)

    def _add_job_order(self) -> None:
        jobs = self.instance.n_jobs
        self._holds = self.instance.plant.option_duration.reshape(jobs, -1) > 0
        self._precedes = np.zeros((jobs, jobs), bool)
        if self.scope.one_optimum and self.instance.is_plain:
            self._precedes = precedences(self.instance)
        self._add_ranks()
        self.before = {}
        for job, other in self._watched(combinations(range(jobs), 2)):
            self._add_pair(job, other)
        if self.instance.n_machines == 1:
            self._add_waiting_times()

    def _goes_before(self, operation: int, other: int) -> LiteralT:
        width = self.instance.n_machines
        return self.before[operation // width, other // width]

    def _add_ranks(self) -> None:
        # A machine that every job visits makes the order transitive. Without one, three jobs that
        # meet two at a time on different machines could overtake each other in a circle.
        jobs = self.instance.n_jobs
        needed = self.instance.n_machines > 1 and not self._holds.all(axis=0).any()
        self.ranks = [self.model.new_int_var(0, jobs - 1, "") for _ in range(jobs) if needed]

    def _add_pair(self, job: int, other: int) -> None:
        machines = np.flatnonzero(self._holds[job] & self._holds[other]).tolist()
        if not machines:
            return
        width = self.instance.n_machines
        low, high = int(self._precedes[job, other]), int(not self._precedes[other, job])
        before = self.before[job, other] = self.model.new_int_var(low, high, "")
        for first, second, chosen in ((job, other, before), (other, job, ~before)):
            for machine in machines:
                end, start = (
                    self.end(first * width + machine),
                    self.starts[second * width + machine],
                )
                self.model.add(end <= start).only_enforce_if(chosen)
            if self.ranks:
                self.model.add(self.ranks[first] < self.ranks[second]).only_enforce_if(chosen)

    def _add_waiting_times(self) -> None:
        """A job waits for all the work before it. This is what gives the LP a useful bound."""
        plant = self.instance.plant
        jobs = np.flatnonzero(plant.option_duration).tolist()
        never_idle = self.scope.one_optimum and self.instance.is_plain and not np.ptp(plant.release)
        # The first job's setup may be done before any job is released.
        spans, head_start = plant.option_duration, int(plant.release.min())
        if self.scope.work.setups:
            spans, head_start = spans + self.scope.work.least_setup, 0
        for job in self._watched(jobs):
            others = [other for other in jobs if other != job]
            earlier = [
                self.before[other, job] if other < job else ~self.before[job, other]
                for other in others
            ]
            work = LinearExpr.weighted_sum(earlier, spans[others].tolist())
            ready = head_start + work + int(self.scope.work.least_setup[job])
            self.model.add(self.starts[job] == ready if never_idle else self.starts[job] >= ready)

    def _hints(self, starts: Ints, options: Ints) -> Hints:
        yield from super()._hints(starts, options)
        rank = np.argsort(timing.job_order_under_rules(self.instance.plant, starts)).tolist()
        for job, variable in enumerate(self.ranks):
            yield variable, rank[job]
        for (job, other), before in self.before.items():
            yield before, int(rank[job] < rank[other])
