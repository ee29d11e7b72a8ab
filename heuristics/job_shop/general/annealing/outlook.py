"""How urgent each operation of a schedule is for the jobs that end after it.

Each job sends the slope of its cost back through the schedule. An operation passes its flow to its
job and to its machine, in shares that fall off with their slack.
"""

import math

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.boundary import NO_BOUNDARY, Boundary
from shoplab.heuristics.job_shop.general.annealing.machines import Machines, job_ready, rewind
from shoplab.heuristics.job_shop.general.annealing.plan import UNLISTED, Plan
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.heuristics.job_shop.general.problem import Problem, Rules
from shoplab.heuristics.job_shop.general.stretches import locate
from shoplab.models.kernels.compiling import kernel
from shoplab.models.ticks import Floats, Ints

_CONFIDENCE = 0.6  # the share of a delay that is expected to outlast the later windows
_LEAST_WEIGHT = 0.1  # in mean weights, so that a window spares time even if no job is late
_LEAST_FLOW = 1e-4  # in mean weights


class Outlook:
    def __init__(
        self, model: Model, plan: Plan, machines: Machines, flow: Floats, softness: float
    ) -> None:
        """`plan` lists all operations. `flow` has the slopes, and is used up."""
        self._model, self._order = model, plan.order.copy()
        self._position = np.where(plan.rank == UNLISTED, -1, plan.rank.astype(np.int64))
        self._machine = plan.machine.copy()
        self._column = (
            plan.option.copy() if model.rules is None else model.rules.column[plan.option]
        )
        self._softness = softness
        self._start, by_job = np.zeros((2, len(flow)))
        parents = np.zeros((2, len(flow)), np.int64)
        latest = np.full(len(machines.free), len(flow) - 1)
        arrays = latest, parents, self._start, by_job, flow
        _spread(model.problem, model.rules, plan, machines, self._softness, *arrays)
        self._by_job, self._by_machine = flow * by_job, flow * (1 - by_job)
        least = _LEAST_FLOW * model.mean_weight
        self._latest = self._start - self._softness * np.log(flow + least)
        size = len(self._order)
        keys = plan.machine[self._order].astype(np.int64) * size + np.arange(size)
        self._by_machines = np.append(np.sort(keys), len(latest) * size)
        waits = np.diff(model.plant.predecessor_first)
        self._precedences = (
            model.plant.last[model.plant.predecessors],
            np.repeat(model.plant.first[:-1], waits),
        )

    def boundary(self, window: Plan, stop: int) -> Boundary:
        """For a window after which the operations from position `stop` on have not been touched."""
        problem, size = self._model.problem, len(self._order)
        if stop >= size:
            return NO_BOUNDARY
        earlier, later = self._precedences
        inside = window.rank[earlier] != UNLISTED
        earlier = np.append(window.order, earlier[inside])
        later = np.append(problem.following[window.order], later[inside])
        leaves = (self._position[later] >= stop) & (self._machine[later] < problem.n_machines)
        earlier, later = earlier[leaves], later[leaves]
        machines = np.arange(problem.n_machines)
        keys = self._by_machines[np.searchsorted(self._by_machines, machines * size + stop)]
        heads = self._order[keys[keys // size == machines] % size]
        beyond = np.append(later, heads)
        weight = self._by_job[later].sum() + self._by_machine[heads].sum()
        return Boundary(
            node=earlier.astype(np.uint32),
            machine=self._machine[beyond],
            column=self._column[beyond],
            latest=self._latest[beyond],
            share=np.zeros(len(beyond)),
            weight=float(_CONFIDENCE * weight + _LEAST_WEIGHT * self._model.mean_weight),
            softness=self._softness,
        )


@kernel
def _spread(
    problem: Problem,
    rules: Rules | None,
    plan: Plan,
    machines: Machines,
    softness: float,
    latest: Ints,
    parents: Ints,
    start: Floats,
    by_job: Floats,
    flow: Floats,
) -> None:
    """Find each operation's soft start and its job's share in that, and spread the flow."""
    rewind(rules, plan, machines, 0)
    for operation in plan.order:
        machine, cause = plan.machine[operation], job_ready(problem, rules, plan, operation)
        parents[0, operation], parents[1, operation] = cause, latest[machine]
        by_job[operation] = 1
        if machine == problem.n_machines:
            continue
        ready, set_up = plan.end[cause], machines.free[machine]
        latest[machine], machines.free[machine] = operation, plan.end[operation]
        if rules is not None:
            option = plan.option[operation]
            ready = locate(rules.stretches, machine, ready)[1]
            set_up += rules.setup_times[machines.row[machine] + rules.column[option]]
            machines.free[machine], machines.row[machine] = (
                plan.worked[operation],
                rules.row[option],
            )
        lesser = math.exp(-abs(ready - set_up) / softness)
        start[operation] = max(ready, set_up) + softness * math.log(1 + lesser)
        by_job[operation] = (1 if ready > set_up else lesser) / (1 + lesser)
    for position in range(len(plan.order) - 1, -1, -1):
        operation = plan.order[position]
        flow[parents[0, operation]] += flow[operation] * by_job[operation]
        flow[parents[1, operation]] += flow[operation] * (1 - by_job[operation])
