"""Setups on one machine, in its working time.

If no operation in between can shorten a setup, it holds between any two operations, and one Boolean
for each pair says which is first. Otherwise only neighbours count, and a circuit tells which they
are.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LiteralT

from shoplab.baselines.cpsat.formulation import Hints
from shoplab.baselines.plant.least_setups import MachineSetups
from shoplab.models.plant import Plant

Watched = Callable[[Iterable[Any]], Iterable[Any]]


class Visit(NamedTuple):
    """An option on the machine."""

    operation: int
    start: IntVar  # in working time
    duration: int
    when: list[IntVar]  # the literal that says that it is taken, unless it always is


def obeys_triangle_inequality(plant: Plant, setups: MachineSetups) -> bool:
    """Whether no setup is longer than a detour through another operation."""
    times, durations = (
        np.vstack([setups.first, setups.times(plant)]),
        plant.option_duration[setups.options],
    )
    return all(
        (times <= times[:, [via]] + durations[setups.family == via].min() + onward).all()
        for via, onward in enumerate(times[1:])
    )


def add_pairwise_setups(
    model: CpModel,
    visits: Sequence[Visit],
    setups: MachineSetups,
    times: list[list[int]],
    goes_before: Callable[[int, int], LiteralT],
    watched: Watched,
) -> None:
    """`no_overlap` has made room for the least setup into each visit, so only the rest is added."""
    family, least = setups.family.tolist(), setups.from_other_options.tolist()
    for a, b in watched(combinations(range(len(visits)), 2)):
        one, other = visits[a], visits[b]
        forth, back = times[family[a]][family[b]], times[family[b]][family[a]]
        if forth > least[b] or back > least[a]:
            before, both = goes_before(one.operation, other.operation), one.when + other.when
            _follows(model, one, other, forth, [before, *both])
            _follows(model, other, one, back, [~before, *both])


class Circuit:
    """The order of some visits. Node 0 stands before the first and after the last."""

    def __init__(self, model: CpModel, visits: Sequence[Visit], watched: Watched) -> None:
        self._model, self._watched = model, watched
        pairs = watched(permutations(range(len(visits) + 1), 2))
        self._arcs: dict[tuple[int, int], IntVar] = {pair: model.new_bool_var("") for pair in pairs}
        skips = [(node, node, ~item) for node, visit in enumerate(visits, 1) for item in visit.when]
        if len(skips) == len(visits):
            self._arcs[0, 0] = model.new_bool_var("")
            for visit in visits:  # else they could form a circuit of their own
                model.add_implication(self._arcs[0, 0], ~visit.when[0])
        model.add_circuit([*((*pair, arc) for pair, arc in self._arcs.items()), *skips])

    def add_setups(
        self, visits: Sequence[Visit], setups: MachineSetups, times: list[list[int]], ready: int
    ) -> LinearExpr:
        """Time the visits of one machine, which is free from `ready`. Returns their total setup."""
        model, family, first = self._model, setups.family.tolist(), setups.first.tolist()
        arcs, amounts = [], []
        for (a, b), arc in self._watched(self._arcs.items()):
            if a and b:
                arcs.append(arc)
                amounts.append(times[family[a - 1]][family[b - 1]])
                _follows(model, visits[a - 1], visits[b - 1], amounts[-1], [arc])
            elif b:
                model.add(visits[b - 1].start >= ready + first[family[b - 1]]).only_enforce_if(arc)
        return LinearExpr.weighted_sum(arcs, amounts)

    def hints(self, order: Iterable[int]) -> Hints:
        """`order` has the positions, among the visits, of those that are taken."""
        taken = set(pairwise([0, *(position + 1 for position in order), 0]))
        for pair, arc in self._arcs.items():
            yield arc, int(pair in taken)


def _follows(model: CpModel, one: Visit, other: Visit, setup: int, when: list[LiteralT]) -> None:
    model.add(other.start >= one.start + (one.duration + setup)).only_enforce_if(when)
