"""One thread's state in annealing."""

from typing import NamedTuple

import numpy as np

from shoplab.heuristics.job_shop.general.annealing.critical_tree import (
    CriticalTree,
    new_tree,
)
from shoplab.heuristics.job_shop.general.annealing.machines import (
    Machines,
    new_machines,
)
from shoplab.heuristics.job_shop.general.annealing.moves import Move, new_move
from shoplab.heuristics.job_shop.general.annealing.plan import Plan, new_plan
from shoplab.heuristics.job_shop.general.annealing.shifts import (
    Pending,
    new_pending,
)
from shoplab.heuristics.job_shop.general.model import Model, Start
from shoplab.heuristics.job_shop.general.problem import Nodes
from shoplab.models.kernels.random import RandomState
from shoplab.models.ticks import Floats, Ints


class Walk(NamedTuple):
    """One thread's state. Between steps, `trial` equals `plan`."""

    plan: Plan
    trial: Plan
    tree: CriticalTree
    machines: Machines
    move: Move
    pending: Pending
    penalty: Floats  # (1,) the price of exceeding the cap
    best_start: Ints  # (nodes,)
    best_option: Nodes  # (nodes,)
    random: RandomState


def walk_for(model: Model, random: RandomState) -> Walk:
    problem, machines = model.problem, new_machines(model.problem)
    machines.first_free[:-1], machines.first_row[:-1] = (
        model.opening.machine_free,
        model.opening.machine_row,
    )
    for machine, calendar in model.run.instance.working_times.items():
        machines.first_free[machine] = calendar.worked(machines.first_free.item(machine))
    plan, trial = new_plan(problem), new_plan(problem)
    if model.rules is None:
        plan.machine[: len(problem.machine)] = trial.machine[: len(problem.machine)] = (
            problem.machine
        )
    scratch = new_tree(problem), machines, new_move(), new_pending(problem)
    return Walk(plan, trial, *scratch, np.ones(1), plan.start.copy(), plan.option.copy(), random)


def set_list(model: Model, walk: Walk, start: Start) -> None:
    """Make the next call of `anneal` begin here."""
    times, options = start
    walk.trial.order[:] = model.order_by(times)
    walk.trial.option[: len(times)] = model.plant.default_options if options is None else options
