"""All that the workers share about one instance, and the way back from a list to a schedule."""

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.dispatching.appending import append
from shoplab.heuristics.dispatching.opening import Opening, opening_of
from shoplab.heuristics.job_shop.general.annealing import Walk, new_walk
from shoplab.heuristics.job_shop.general.goal import cap_of, goal_of
from shoplab.heuristics.job_shop.general.problem import Nodes, problem_of, rules_of
from shoplab.models.kernels.compiling import kernel
from shoplab.models.kernels.random import RandomState
from shoplab.models.plant import Plant
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints


class Model:
    def __init__(self, run: Run) -> None:
        instance, best = run.instance, run.best
        assert best is not None
        self.run, self.plant = run, instance.plant
        self.opening = opening_of(self.plant, instance.working_times)
        self.problem = problem_of(self.plant, self.opening)
        # No schedule worth a look is much longer than the first.
        length = int(instance.completions(best.starts, best.options).max())
        cycle = max((item.every for item in instance.working_times.values()), default=0)
        self.rules = rules_of(instance, min(instance.horizon, 3 * length + min(cycle, 20 * length)))
        durations = self.plant.least_duration[self.problem.listed]
        self.mean_duration = max(float(durations.sum()) / max(len(durations), 1), 1.0)
        self.goal = goal_of(self.problem, instance.criterion, self.mean_duration)
        self.cap = cap_of(self.problem, instance.cap, self.mean_duration)

    @property
    def size(self) -> int:
        return len(self.problem.listed)

    @property
    def n_jobs(self) -> int:
        return len(self.problem.ready)

    def new_walk(self, random: RandomState) -> Walk:
        walk, free = new_walk(self.problem, random), self.opening.machine_free.tolist()
        for machine, calendar in self.run.instance.working_times.items():
            free[machine] = calendar.worked(free[machine])
        walk.machines.first_free[:-1] = free
        walk.machines.first_row[:-1] = self.opening.machine_row
        if self.rules is None:
            walk.plan.machine[: len(self.plant.job)] = self.problem.machine
            walk.trial.machine[:] = walk.plan.machine
        return walk

    def order_by(self, times: NDArray[np.number]) -> Nodes:
        """The list for times that never fall along a route or a precedence."""
        listed = self.problem.listed
        return listed[np.argsort(times[listed], kind="stable")]

    def offer(self, times: Ints, options: Nodes) -> None:
        """Offer the left-shifted schedule that lists the operations by these times."""
        plant, listed = self.plant, self.problem.listed
        starts, chosen = plant.frozen_start.copy(), plant.default_options
        if self.rules is not None:
            chosen[listed] = options[listed]
        state = Opening._make(array.copy() for array in self.opening)
        _left_shift(plant, state, self.order_by(times), chosen, starts)
        self.run.offer(starts, options=None if self.rules is None else chosen)


@kernel
def _left_shift(plant: Plant, state: Opening, order: Nodes, options: Ints, starts: Ints) -> None:
    """An unlisted operation is timed with the next listed one of its job, or in the end."""
    for turn in range(len(order) + len(plant.release)):
        last = order[turn] if turn < len(order) else plant.first[turn - len(order) + 1] - 1
        job = plant.job[last]
        for operation in range(state.next_operation[job], last + 1):
            starts[operation] = append(plant, state, operation, options[operation])
        state.next_operation[job] = last + 1
