"""Ties a variable to the value of an objective, exactly in every solution, not only the best."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from shoplab.baselines.cpsat.formulation import Hints
from shoplab.models.criterion import Criterion
from shoplab.models.ticks import Ints


class Cost:
    def __init__(
        self,
        model: CpModel,
        criterion: Criterion,
        total: IntVar,
        completions: Sequence[LinearExpr],
        latest: Ints,
    ) -> None:
        """`latest` holds the latest completion of each job."""
        self.criterion, self.total = criterion, total
        self._late: dict[int, IntVar] = {}  # by how much, or whether; for jobs that can cost
        most, due = latest - criterion.due, criterion.due.tolist()
        jobs = np.flatnonzero((most > 0) & (criterion.weight > 0)).tolist()
        lateness = {job: completions[job] - due[job] for job in jobs}
        if criterion.takes_maximum:
            never_early = any(due[job] <= 0 for job in jobs)
            model.add_max_equality(total, [*lateness.values(), *([] if never_early else [0])])
            return
        for job in jobs:
            if criterion.counts_jobs:
                late = self._late[job] = model.new_bool_var(f"late_{job}")
                model.add(lateness[job] > 0).only_enforce_if(late)
                model.add(lateness[job] <= 0).only_enforce_if(~late)
            else:
                late = self._late[job] = model.new_int_var(0, int(most[job]), f"tardiness_{job}")
                model.add_max_equality(late, [lateness[job], 0])
        weights = criterion.weight[jobs].tolist()
        model.add(total == LinearExpr.weighted_sum(list(self._late.values()), weights))

    def hints(self, completions: Ints) -> Hints:
        yield self.total, self.criterion.cost(completions)
        costs = self.criterion.costs(completions)
        for job, late in self._late.items():
            yield late, int(costs[job] // self.criterion.weight[job])
