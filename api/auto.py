"""The two methods that pair a shop's best search with its prover."""

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from shoplab import methods
from shoplab.models.instance import Instance
from shoplab.models.problem import Shop
from shoplab.models.running.method import Method
from shoplab.models.running.run import Run

_SEARCHES = {
    Shop.JOB_SHOP: "memetic",
    Shop.FLOW_SHOP: "iterated-greedy",
    Shop.SINGLE_MACHINE: "dynasearch",
}
# The opening search of `exact`: a proof is far cheaper under a value that is already optimal.
_OPENING_SHARE = 0.15
_OPENING_SECONDS_PER_OPERATION = 0.004


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """The best search for the problem. One worker turns to the proof when that is within reach."""

    def prepare(self, instance: Instance) -> None:
        _search(instance).prepare(instance)

    def search(self, run: Run) -> None:
        search = _search(run.instance)
        if run.budget.max_iterations is not None:
            # A prover is paced by the clock, which would make the run unrepeatable.
            search.search(run)
        else:
            run.together(lambda: search.search(run), lambda: _prover(run.instance).assist(run))


@dataclass(frozen=True, kw_only=True)
class Exact(Auto):
    """A short search, then exact methods. Time that they cannot use goes back to the search."""

    def search(self, run: Run) -> None:
        search = _search(run.instance)
        if run.budget.max_iterations is not None:
            opening = run.phase(iterations=run.budget.max_iterations // 2)
        else:
            seconds = _OPENING_SECONDS_PER_OPERATION * run.instance.n_operations
            opening = run.phase(min(seconds, _OPENING_SHARE * run.remaining))
        with opening as phase:
            search.search(phase)
        if run.proceed():
            _prover(run.instance).prove(run)
        if run.proceed():
            search.search(run)


def _search(instance: Instance) -> Method:
    row = methods.find(_SEARCHES[instance.shop])
    if instance.shop is Shop.SINGLE_MACHINE and row.refusal(instance):
        row = methods.find("annealing")
    return row.parameters()


def _prover(instance: Instance) -> ModuleType:
    """A module with `prove(run)`, which takes all workers, and `assist(run)`, which borrows."""
    folder = instance.shop if instance.is_plain else "plant"
    return import_module(f"shoplab.baselines.{folder}.prover")
