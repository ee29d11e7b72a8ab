"""Chooses a formulation, and turns down models that are too large. This needs no OR-Tools."""

from collections import defaultdict
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

import numpy as np

from shoplab.baselines.cpsat.calendars import pieces_needed
from shoplab.baselines.cpsat.scope import Scope
from shoplab.baselines.memory import memory_at_hand
from shoplab.models.errors import UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective, Shop

if TYPE_CHECKING:
    from shoplab.baselines.cpsat.formulation import Formulation

Name = Literal["intervals", "pairs", "positions"]

FORMULATIONS: dict[Shop, tuple[Name, ...]] = {
    Shop.JOB_SHOP: ("intervals",),
    Shop.FLOW_SHOP: ("pairs", "positions"),
    Shop.SINGLE_MACHINE: ("intervals", "pairs", "positions"),
}

# What one unit of `size` costs, from building the model until CP-SAT begins to search.
_SECONDS_PER_UNIT = 25e-6
_BYTES_PER_UNIT = 2_000  # for each worker
_TERMS_PER_UNIT = 8
_UNITS_PER_PIECE = 4  # of a calendar
_TEXTBOOK_OBJECTIVES = (Objective.MAKESPAN, Objective.TARDINESS)


def choose(instance: Instance, wish: Name | Literal["auto"] = "auto") -> Name:
    """The formulation that was asked for, or else the one that does best on such instances."""
    if wish != "auto":
        if wish not in (fitting := FORMULATIONS[instance.shop]):
            raise UnsupportedError(
                f"the formulation {wish!r} cannot model a {instance.shop.label}; "
                f"expected {' or '.join(map(repr, fitting))}"
            )
        if wish == "positions":
            instance.require_only((), "the formulation 'positions'", _TEXTBOOK_OBJECTIVES)
        return wish
    if instance.shop is Shop.FLOW_SHOP:
        return "pairs" if instance.n_jobs <= 12 or not instance.is_plain else "positions"
    if instance.shop is Shop.SINGLE_MACHINE and instance.objective is Objective.TARDINESS:
        return "pairs" if instance.n_jobs <= 100 else "intervals"
    return "intervals"


def size(scope: Scope, name: Name) -> int:
    """The weight of a model, in units of one small constraint."""
    instance = scope.work.instance
    jobs, machines = instance.n_jobs, instance.n_machines
    if name == "positions":
        weights = len(np.unique(instance.ticks.weight))
        return jobs * jobs * (2 + (2 * machines + weights) // _TERMS_PER_UNIT) + 4 * jobs * machines
    pairs = jobs * jobs * (machines + 1) if name == "pairs" else 0
    setups = sum(2 * len(item.options) ** 2 for item in scope.work.setups.values())
    return 4 * len(instance.plant.option_machine) + pairs + setups + _size_of_calendars(scope)


def _size_of_calendars(scope: Scope) -> int:
    """An operation's start and end are each tied to the working time of each of its calendars."""
    work, operations = scope.work, defaultdict(list)
    for machine, calendar in work.instance.working_times.items():
        if machine in work.on_machine:
            operations[calendar].append(work.operation[work.on_machine[machine]])
    pieces = 0
    for calendar, groups in operations.items():
        among = np.unique(np.concatenate(groups))
        pieces += pieces_needed(calendar, scope.earliest[among], scope.latest_end[among]).sum()
    return 2 * _UNITS_PER_PIECE * max(int(pieces), 0)


def obstacle(scope: Scope, name: Name, seconds: float, workers: int) -> str | None:
    """Why this model should not be built, given the time and memory at hand; or None."""
    units = size(scope, name)
    if (needed := units * _BYTES_PER_UNIT * workers) > (memory := memory_at_hand()):
        return (
            f"the {name} model would need about {needed / 1e9:.1f} GB, "
            f"and {memory / 1e9:.1f} GB are available"
        )
    if (setup := units * _SECONDS_PER_UNIT) > max(seconds, 0.1):
        return (
            f"the {name} model would take about {setup:.1f} s to set up; {seconds:.1f} s are left"
        )
    return None


def build(
    instance: Instance, name: Name, scope: Scope, stopped: Callable[[], bool] = lambda: False
) -> "Formulation":
    from shoplab.baselines.cpsat.intervals import Intervals
    from shoplab.baselines.cpsat.pairs import Pairs
    from shoplab.baselines.cpsat.positions import Positions

    kinds: dict[Name, type[Formulation]] = {
        "intervals": Intervals,
        "pairs": Pairs,
        "positions": Positions,
    }
    return kinds[name](instance, scope, stopped)
