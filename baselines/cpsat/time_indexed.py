"""Refutes a cap on a flexible shop with a very short horizon, where machines are all but full.

There is a Boolean for each option and each start. Minimising the total work makes the LP weigh the
choice of machines against their idle time, which the interval model learns only by enumeration.
Setups and calendars are left out, so the model is a relaxation.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from shoplab.baselines.cpsat.scope import Scope, capped_scope
from shoplab.models.running.run import Run

_MOST_TERMS = 6_000  # of ticks in all Booleans; beyond, the LP alone takes seconds
_SETTINGS = "linearization_level: 2 stop_after_first_solution: true num_workers: 1"


class _Placement(NamedTuple):
    machine: int
    start: int
    end: int


def refute_by_ticks(run: Run) -> bool:
    """Try to raise the bound by one tick, and say whether that was done."""
    if run.stopped():
        return False
    scope = capped_scope(run.instance, run.lower_bound, run.lower_bound)
    work, room = scope.work, (scope.latest_end - scope.earliest)[scope.work.operation]
    duration = work.plant.option_duration
    if (np.maximum(room - duration + 1, 0) * (duration + 1.0)).sum() > _MOST_TERMS:
        return False
    if is_refuted := scope.is_empty or _is_infeasible(run, scope):
        run.raise_bound(scope.cap + 1)
    return is_refuted


def _is_infeasible(run: Run, scope: Scope) -> bool:
    from ortools.sat.python.cp_model import CpModel, LinearExpr

    from shoplab.baselines.cpsat.running import Listener, call_cpsat

    model, plant, holders = CpModel(), scope.work.plant, defaultdict(list)
    choices = {
        operation: {place: model.new_bool_var("") for place in _placements(scope, operation)}
        for operation in np.flatnonzero(scope.work.is_free).tolist()
    }
    for operation, choice in choices.items():
        model.add_exactly_one(choice.values())
        for (machine, start, end), chosen in choice.items():
            for tick in range(start, end):
                holders[machine, tick].append(chosen)
        if operation - 1 in choices and plant.job[operation] == plant.job[operation - 1]:
            earlier, lag = choices[operation - 1], plant.lag[operation - 1]
            for tick in range(scope.earliest[operation], scope.latest_end[operation - 1] + lag):
                unfinished = [chosen for place, chosen in earlier.items() if place.end + lag > tick]
                begun = [chosen for place, chosen in choice.items() if place.start <= tick]
                model.add_at_most_one(unfinished + begun)
    for rivals in holders.values():
        model.add_at_most_one(rivals)
    model.minimize(LinearExpr.sum([chosen for rivals in holders.values() for chosen in rivals]))
    return call_cpsat(run, model, [_SETTINGS], Listener()).status == "INFEASIBLE"


def _placements(scope: Scope, operation: int) -> list[_Placement]:
    plant = scope.work.plant
    options = slice(*plant.option_first[operation : operation + 2])
    pairs = zip(plant.option_machine[options], plant.option_duration[options], strict=True)
    return [
        _Placement(machine, start, start + duration)
        for machine, duration in pairs
        for start in range(scope.earliest[operation], scope.latest_end[operation] - duration + 1)
    ]
