"""The positional model: jobs are assigned to positions, and the positions are timed."""

import numpy as np
from ortools.sat.python.cp_model import IntVar, LinearExpr

from shoplab.baselines.cpsat.formulation import Formulation, Hints
from shoplab.models import timing
from shoplab.models.problem import Objective
from shoplab.models.ticks import Ints


class Positions(Formulation):
    """For plain flow shops and one machine (Wagner, 1959). It has a flow shop's best LP bound."""

    at: list[list[IntVar]]  # [position][job]
    ends: list[list[IntVar]]  # [position][machine] when that job is through that step
    # By (position, machine), only for machines that some job skips:
    visits: dict[tuple[int, int], IntVar]
    free: dict[tuple[int, int], IntVar]  # when the machine has done all up to that position
    # By (position, weight): the job's tardiness if it has that weight, else 0.
    tardiness: dict[tuple[int, int], IntVar]

    def operation_order(self, solution: Ints) -> list[int]:
        chosen = solution[[[job.index for job in position] for position in self.at]]
        return timing.operations_of_jobs(self.instance.ticks, chosen.argmax(axis=1).tolist())

    def _build(self) -> None:
        jobs = self.instance.n_jobs
        self._duration = self.instance.ticks.duration.reshape(jobs, -1)
        self._horizon = int(self.scope.latest_end.max())
        self.at, self.ends, self.visits, self.free, self.tardiness = [], [], {}, {}, {}
        for position in self._watched(range(jobs)):
            self.at.append([self.model.new_bool_var("") for _ in range(jobs)])
            self.model.add_exactly_one(self.at[position])
            self._add_route(position)
        for positions in self._watched(zip(*self.at, strict=True)):
            self.model.add_exactly_one(positions)
        if self.instance.objective is Objective.MAKESPAN:
            self.model.add_max_equality(self.objective, [ends[-1] for ends in self.ends])
        else:
            self._add_tardiness()

    def _of_job_at(self, position: int, values: Ints) -> LinearExpr:
        return LinearExpr.weighted_sum(self.at[position], values.tolist())

    def _add_route(self, position: int) -> None:
        model = self.model
        self.ends.append([])
        ready = self._of_job_at(position, self.instance.ticks.release)
        for machine, durations in self._watched(enumerate(self._duration.T)):
            end = model.new_int_var(0, self._horizon, "")
            duration = self._of_job_at(position, durations)
            model.add(end >= ready + duration)
            if not durations.all():
                self._add_optional_visit(position, machine, end, duration)
            elif position:
                model.add(end >= self.ends[position - 1][machine] + duration)
            self.ends[position].append(end)
            ready = end

    def _add_optional_visit(
        self, position: int, machine: int, end: IntVar, duration: LinearExpr
    ) -> None:
        """A job that skips the machine neither waits for it nor holds it."""
        model = self.model
        visits = self.visits[position, machine] = model.new_bool_var("")
        free = self.free[position, machine] = model.new_int_var(0, self._horizon, "")
        model.add(visits == self._of_job_at(position, np.sign(self._duration[:, machine])))
        model.add(free >= self.free.get((position - 1, machine), 0) + duration)
        model.add(free == end).only_enforce_if(visits)

    def _add_tardiness(self) -> None:
        ticks = self.instance.ticks
        due = np.minimum(ticks.due, self._horizon)
        for weight in np.unique(ticks.weight[ticks.weight > 0]).tolist():
            # A job of another weight counts as never late here, which keeps the model linear.
            dates = np.where(ticks.weight == weight, due, self._horizon)
            most = min(self._horizon - int(dates.min()), self.scope.cap // weight)
            for position, ends in self._watched(enumerate(self.ends)):
                late = self.tardiness[position, weight] = self.model.new_int_var(0, most, "")
                self.model.add(late >= ends[-1] - self._of_job_at(position, dates))
        weights = [weight for _, weight in self.tardiness]
        total = LinearExpr.weighted_sum(list(self.tardiness.values()), weights)
        self.model.add(self.objective == total)

    def _hints(self, starts: Ints, options: Ints) -> Hints:
        yield self.objective, self.instance.cost(starts)
        ticks = self.instance.ticks
        order = timing.job_order_of_starts(ticks, starts)
        ends = (starts.reshape(self._duration.shape) + self._duration)[order]
        visits = np.sign(self._duration[order])
        free = np.maximum.accumulate(ends * visits)
        for position, job in enumerate(order):
            yield from ((at, int(other == job)) for other, at in enumerate(self.at[position]))
            yield from zip(self.ends[position], ends[position].tolist(), strict=True)
        for cell, variable in self.visits.items():
            yield variable, int(visits[cell])
            yield self.free[cell], int(free[cell])
        for (position, weight), late in self.tardiness.items():
            job = order[position]
            lateness = int(ends[position, -1] - ticks.due[job])
            yield late, max(lateness, 0) if ticks.weight[job] == weight else 0
