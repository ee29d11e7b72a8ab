"""A relaxation for makespan and maximum tardiness: operations are assigned, but not sequenced.

Each machine waits for the head of its first operation, does its load, and is followed by the tail
of its last. The linear relaxation is the assignment LP, and CP-SAT adds what whole operations cost.
"""

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from shoplab.baselines.cpsat.running import Listener, call_cpsat
from shoplab.baselines.plant.free_work import NEVER, FreeWork
from shoplab.models.running.run import Run
from shoplab.models.ticks import Ints

_ENDS = 20  # operations per machine that are told apart as its first or last; more slow the LP
_SETTINGS = "linearization_level: 2 cp_model_probing_level: 0 symmetry_level: 0 num_workers: 1"


class _Bounds(Listener):
    def __init__(self, run: Run) -> None:
        self._run, self._is_settled = run, False

    def on_solution(self, solution: Ints) -> None:
        self._is_settled = solution[0] <= self._run.lower_bound

    def on_bound(self, bound: int) -> None:
        self._run.raise_bound(bound)

    def has_heard_enough(self) -> bool:
        return self._is_settled


def raise_load_bound(run: Run, work: FreeWork) -> None:
    model, floor = CpModel(), run.lower_bound
    value = model.new_int_var(floor, run.best_value, "")
    model.minimize(value)
    plant, deliveries = work.plant, work.deliveries(run.instance.criterion)
    counts = work.is_free & (deliveries > -NEVER // 2)
    taken = {
        item: model.new_bool_var("") for item in np.flatnonzero(counts[work.operation]).tolist()
    }
    for operation in np.flatnonzero(counts).tolist():
        choices = range(*plant.option_first[operation : operation + 2])
        model.add_exactly_one(taken[item] for item in choices)
    for candidates in work.on_machine.values():
        if run.stopped():
            return
        if len(options := candidates[counts[work.operation[candidates]]]):
            operations, setups = work.operation[options], work.setup_between[options]
            literals, unused = [taken[item] for item in options.tolist()], model.new_bool_var("")
            load = LinearExpr.weighted_sum(
                literals, (plant.option_duration[options] + setups).tolist()
            )
            head = _at_one_end(model, literals, work.earliest.starts[operations] - setups, unused)
            tail = _at_one_end(model, literals, deliveries[operations], unused)
            model.add(head + load + tail + floor * unused <= value)
    call_cpsat(run, model, [_SETTINGS], _Bounds(run))


def _at_one_end(model: CpModel, taken: list[IntVar], times: Ints, unused: IntVar) -> LinearExpr:
    """The time of the operation that a machine has at one end, or 0 if the machine is unused."""
    cut = np.sort(times)[min(_ENDS, len(times) - 1)]
    sooner = np.flatnonzero(times < cut)
    *at_end, any_other = (model.new_bool_var("") for _ in range(len(sooner) + 1))
    for literal, index in zip(at_end, sooner.tolist(), strict=True):
        model.add_implication(literal, taken[index])
    model.add_exactly_one([*at_end, any_other, unused])
    return LinearExpr.weighted_sum([*at_end, any_other], [*times[sooner].tolist(), int(cut)])
