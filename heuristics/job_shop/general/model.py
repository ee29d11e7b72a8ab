"""All that the workers share about one instance, and the way back from a list to a schedule."""

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoplab.heuristics.dispatching.appending import append
from shoplab.heuristics.dispatching.opening import Opening, opening_of
from shoplab.heuristics.dispatching.outline import Outline, outline_of
from shoplab.heuristics.job_shop.general.goal import cap_of, goal_of
from shoplab.heuristics.job_shop.general.problem import Nodes, problem_of, rules_of
from shoplab.heuristics.job_shop.general.starts.targets import target_completions
from shoplab.models.kernels.compiling import kernel
from shoplab.models.plant import Plant
from shoplab.models.running.incumbent import Solution
from shoplab.models.running.run import Run
from shoplab.models.ticks import Floats, Ints

# Times to list the operations by, which never fall along a route or a precedence, and options.
Start = tuple[NDArray[Any], Ints | None]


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
        self.origin = int(
            self.problem.ready[self.plant.job[self.problem.listed]].min(initial=length)
        )
        self.length = max(length - self.origin, 1)
        durations = self.plant.least_duration[self.problem.listed]
        self.mean_duration = max(float(durations.sum()) / max(len(durations), 1), 1.0)
        self.goal = goal_of(self.problem, instance.criterion, self.mean_duration)
        self.mean_weight = float(self.goal.weight.sum()) / max(len(self.goal.weight), 1)
        self.cap = cap_of(self.problem, instance.cap, self.mean_duration)
        self._targets: tuple[Solution, Floats] | None = None

    @property
    def size(self) -> int:
        return len(self.problem.listed)

    @property
    def n_jobs(self) -> int:
        return len(self.problem.ready)

    @cached_property
    def n_machines(self) -> int:
        """Those in use."""
        return int(np.count_nonzero(np.bincount(self.plant.option_machine)))

    @property
    def best_solution(self) -> Solution:
        best = self.run.best
        assert best is not None
        return best

    @property
    def best(self) -> Start:
        best = self.best_solution
        return best.starts, best.options

    @cached_property
    def outline(self) -> Outline:
        return outline_of(self.plant, self.run.instance.criterion)

    @property
    def targets(self) -> Floats:
        """When each job should be complete, at the pace of the best schedule."""
        best, known = self.best_solution, self._targets
        if known is None or known[0] is not best:
            known = self._targets = best, target_completions(self.run.instance, self.outline, best)
        return known[1]

    def order_by(self, times: NDArray[np.number]) -> Nodes:
        listed = self.problem.listed
        return listed[np.argsort(times[listed], kind="stable")]

    def offer(self, times: Ints, options: NDArray[Any]) -> Solution:
        """Offer the left-shifted schedule that lists the operations by these times."""
        plant, listed = self.plant, self.problem.listed
        starts, chosen = plant.frozen_start.copy(), plant.default_options
        if self.rules is not None:
            chosen[listed] = options[listed]
        state = self.opening.copied()
        _left_shift(plant, state, self.order_by(times), chosen, starts)
        value = self.run.instance.criterion.cost(state.job_ready)
        self.run.offer(starts, value, None if self.rules is None else chosen)
        return Solution(starts, value, chosen)


@kernel
def _left_shift(plant: Plant, state: Opening, order: Nodes, options: Ints, starts: Ints) -> None:
    """An unlisted operation is timed with the next listed one of its job, or in the end."""
    for turn in range(len(order) + len(plant.release)):
        last = order[turn] if turn < len(order) else plant.first[turn - len(order) + 1] - 1
        job = plant.job[last]
        for operation in range(state.next_operation[job], last + 1):
            starts[operation] = append(plant, state, operation, options[operation])
        state.next_operation[job] = last + 1
