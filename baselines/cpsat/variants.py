"""Copies of a user's model, narrowed around one schedule. Variables keep their indices."""

from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from shoplab.baselines.cpsat.intervals import Intervals
from shoplab.models.ticks import Ints


def with_starts(base: Intervals, starts: Ints, options: Ints) -> CpModel:
    """Tests a schedule against the user's constraints, and fills in their variables."""
    model = _with_options(base, options)
    for variable, start in zip(base.starts, starts.tolist(), strict=True):
        model.add(variable == start)
    return model


def with_machine_orders(base: Intervals, starts: Ints, options: Ints) -> CpModel:
    """Only the timing is left open."""
    model, work = _with_options(base, options), base.scope.work
    for candidates in work.on_machine.values():
        operations = work.operation[np.intersect1d(candidates, options[work.operation[candidates]])]
        for earlier, later in pairwise(operations[np.argsort(starts[operations])].tolist()):
            model.add(base.end(earlier) <= base.starts[later])
    return model


def shifting_left(base: Intervals, solution: Ints) -> CpModel:
    """Asks for the same orders with as little waiting as the user's constraints allow."""
    starts = base.starts_in(solution)
    model = with_machine_orders(base, starts, base.options_in(solution))
    for variable, start in zip(base.starts, starts.tolist(), strict=True):
        model.add(variable <= start)
    model.minimize(LinearExpr.sum(base.starts))
    return model


def hinted(base: Intervals, solution: Ints) -> CpModel:
    """The whole model, with a hint for every variable."""
    model = base.model.clone()
    model.clear_hints()
    model.proto.solution_hint.vars.extend(range(len(solution)))
    model.proto.solution_hint.values.extend(solution.tolist())
    return model


def _with_options(base: Intervals, options: Ints) -> CpModel:
    model = base.model.clone()
    for operation, option in zip(base.operations, options.tolist(), strict=True):
        if chosen := operation.when(option):
            model.add_bool_and(chosen)
    return model
