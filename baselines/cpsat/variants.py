"""Copies of a user's model, narrowed around one schedule. Variables keep their indices."""

import numpy as np
from ortools.sat.python.cp_model import CpModel, LinearExpr

from shoplab.baselines.cpsat.intervals import Intervals
from shoplab.models import timing
from shoplab.models.ticks import Ints


def with_starts(base: Intervals, starts: Ints) -> CpModel:
    """Tests a schedule against the user's constraints, and fills in their variables."""
    model = base.model.clone()
    for variable, start in zip(base.starts, starts.tolist(), strict=True):
        model.add(variable == start)
    return model


def with_machine_orders(base: Intervals, starts: Ints) -> CpModel:
    """Only the timing is left open."""
    model, neighbours = base.model.clone(), timing.machine_neighbours(base.instance.ticks, starts)
    for earlier, later in np.transpose(neighbours).tolist():
        model.add(base.end(earlier) <= base.starts[later])
    return model


def shifting_left(base: Intervals, solution: Ints) -> CpModel:
    """Asks for the same orders with as little waiting as the user's constraints allow."""
    starts = base.starts_in(solution)
    model = with_machine_orders(base, starts)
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
